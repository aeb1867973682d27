/** A binary heap with the least entry on top. The checker uses no package. */
export class Heap<Entry> {
  private readonly entries: Entry[] = [];

  constructor(private readonly compare: (a: Entry, b: Entry) => number) {}

  get top(): Entry | undefined {
    return this.entries[0];
  }

  push(entry: Entry): void {
    const { entries } = this;
    let at = entries.length;
    for (; at > 0 && this.compare(entry, entries[(at - 1) >> 1]) < 0; at = (at - 1) >> 1)
      entries[at] = entries[(at - 1) >> 1];
    entries[at] = entry;
  }

  pop(): Entry {
    const { entries } = this;
    const [top, last] = [entries[0], entries.pop() as Entry];
    let at = 0;
    for (let child = 1; child < entries.length; child = 2 * at + 1) {
      if (child + 1 < entries.length && this.compare(entries[child + 1], entries[child]) < 0) child++;
      if (!(this.compare(entries[child], last) < 0)) break;
      entries[at] = entries[child];
      at = child;
    }
    if (at < entries.length) entries[at] = last;
    return top;
  }
}
