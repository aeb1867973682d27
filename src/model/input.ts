/** What the command line's instance flags say. A reader uses those that its problem lists. */
export interface InstanceOptions {
  readonly k?: number;
  readonly sizes?: readonly number[];
  /** Names or 1-based numbers of a table's columns. */
  readonly columns?: readonly string[];
  /** Path of a table of item and weight. */
  readonly weights?: string;
  /** Path of a table of item and category. */
  readonly categories?: string;
}

/** One line that holds data, split into fields. Its methods throw an InputError that names file and line. */
export interface InputLine {
  /** From 1. */
  readonly number: number;
  readonly fields: readonly string[];
  /** Field `index` as a whole number within the limits; `what` names it in an error. */
  integer(index: number, what: string, min?: number, max?: number): number;
  /** Field `index` as a finite number. */
  real(index: number, what: string): number;
  fail(cause: string): never;
}

/** A decoded input file, as a problem's `read` gets it. */
export interface InputSource {
  /** The path, for messages. */
  readonly name: string;
  readonly text: string;
  readonly options: InstanceOptions;
  /** The lines of a plain numeric format, without blank lines, comments and a title. */
  lines(): Iterable<InputLine>;
  /** Adds to the one line that tells the user what was read. */
  note(text: string): void;
  fail(cause: string, line?: number): never;
}
