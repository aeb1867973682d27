/** The text is no certificate. */
export class Malformed extends Error {}

/** A step does not follow. */
export class Rejected extends Error {}

/** A group refutes the floor of its type. */
export class BelowFloor extends Rejected {}

/** The checker cannot do exact work on this instance. */
export class Unfit extends Error {}

/**
 * A number holds every whole number up to 2⁵³ exactly, and so sums and products of whole numbers are exact while
 * they stay below that. Code that does not use BigInt passes a limit on all its results to this first. The spare
 * bits cover the rounding of the limit itself, and sums of a few such results.
 */
export function ruleOutOverflow(limit: number): void {
  if (!(limit <= 2 ** 50)) throw new Rejected('its numbers are too large for exact pricing');
}

/** A result of whole numbers, which is exact if it is small enough to pass. */
export function exactly(value: number | bigint): number {
  ruleOutOverflow(Math.abs(Number(value)));
  return Number(value);
}

/** The whole part of a quotient. The remainder is exact, and so is a division that leaves none. */
export const quotient = (value: number, divisor: number): number => (value - (value % divisor)) / divisor;

/** A number of the instance, as a count of some unit. Only with a unit other than 1 may it carry a rounding error. */
export function whole(value: unknown, what: string, unit = 1): number {
  const share = (value as number) / unit;
  const count = Math.round(share);
  const error = unit === 1 ? 0 : 1e-9 + 1e-14 * Math.abs(count);
  if (typeof value !== 'number' || !Number.isSafeInteger(count) || Math.abs(share - count) > error)
    throw new Unfit(
      `${what} is ${value}, which is no whole ${unit === 1 ? 'number' : `multiple of ${unit}`}`,
    );
  return count;
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** One line of a certificate. Nothing is read from it without a check of its form. */
export class Fields {
  private readonly values: Readonly<Record<string, unknown>>;

  constructor(value: unknown) {
    if (typeof value !== 'object' || value === null) throw new Malformed('it is no JSON object');
    this.values = value as Record<string, unknown>;
  }

  static parse(line: string): Fields {
    let value: unknown;
    try {
      value = JSON.parse(line);
    } catch {
      throw new Malformed('it is no JSON object: the file is damaged, cut short, or no certificate');
    }
    // Readers differ on which of two equal keys counts. The parser has dropped one, with its quotes.
    if (textsIn(line) !== textsIn(JSON.stringify(value))) throw new Malformed('it has a key twice');
    return new Fields(value);
  }

  /** What only the problem reads. */
  unchecked(key: string): unknown {
    return this.values[key];
  }

  has(key: string): boolean {
    return this.values[key] !== undefined && this.values[key] !== null;
  }

  is(key: string, value: unknown): boolean {
    return this.values[key] === value;
  }

  text(key: string): string {
    return this.read(key, 'text', (value) => typeof value === 'string');
  }

  whole(key: string): number {
    return this.read(key, 'a whole number', Number.isSafeInteger);
  }

  /** A list that is left out is empty, here and below. */
  wholes(key: string): readonly number[] {
    return this.has(key) ? this.read(key, 'a list of whole numbers', areWhole) : [];
  }

  rows(key: string): readonly (readonly number[])[] {
    const fits = (value: unknown): boolean => Array.isArray(value) && value.every(areWhole);
    return this.has(key) ? this.read(key, 'a list of lists of whole numbers', fits) : [];
  }

  list(key: string): readonly unknown[] {
    return this.has(key) ? this.read(key, 'a list', Array.isArray) : [];
  }

  object(key: string): Fields {
    return new Fields(this.values[key]);
  }

  objects(key: string): Fields[] {
    return this.list(key).map((entry) => new Fields(entry));
  }

  private read<Value>(key: string, expected: string, fits: (value: unknown) => boolean): Value {
    if (!fits(this.values[key])) throw new Malformed(`"${key}" must be ${expected}`);
    return this.values[key] as Value;
  }
}

function textsIn(json: string): number {
  return json.match(/"(?:[^"\\]|\\.)*"/g)?.length ?? 0;
}

function areWhole(value: unknown): boolean {
  return Array.isArray(value) && value.every(Number.isSafeInteger);
}

/** The entry that a step names. */
export function entryAt<Entry>(list: readonly Entry[], place: number, noun: string): Entry {
  if (!(place >= 0 && place < list.length)) throw new Rejected(`there is no ${noun} ${place}`);
  return list[place];
}

export function expectLength(list: readonly unknown[], length: number, noun: string): void {
  if (list.length !== length) throw new Rejected(`it has ${list.length} ${noun}, and needs ${length}`);
}
