/** The text is no certificate. */
export class Malformed extends Error {}

/** A step does not follow. */
export class Rejected extends Error {}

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

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** One line of a certificate. Nothing is read from it without a check of its form. */
export class Fields {
  private readonly values: Readonly<Record<string, unknown>>;

  constructor(value: unknown) {
    if (typeof value !== 'object' || value === null) throw new Malformed('it is no JSON object');
    this.values = value as Record<string, unknown>;
  }

  static parse(line: string): Fields {
    try {
      return new Fields(JSON.parse(line));
    } catch {
      throw new Malformed('it is no JSON object: the file is damaged, cut short, or no certificate');
    }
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

  objects(key: string): Fields[] {
    const list = this.has(key) ? this.read<unknown[]>(key, 'a list', Array.isArray) : [];
    return list.map((entry) => new Fields(entry));
  }

  private read<Value>(key: string, expected: string, fits: (value: unknown) => boolean): Value {
    if (!fits(this.values[key])) throw new Malformed(`"${key}" must be ${expected}`);
    return this.values[key] as Value;
  }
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
