/** A list of numbers in a typed array that doubles when it is full. */
export class NumberList<Store extends Float64Array | Int32Array> {
  length = 0;
  private store: Store;

  constructor(private readonly create: new (length: number) => Store) {
    this.store = new create(64);
  }

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new this.create(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  add(index: number, amount: number): void {
    this.store[index] += amount;
  }

  /** The numbers, without a copy: valid until the next `push`. */
  view(): Store {
    return this.store.subarray(0, this.length) as Store;
  }
}
