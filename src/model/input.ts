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
  /** One of the problem's formats. Default: told from the content. */
  readonly format?: string;
  /** Whether a table's first row names its columns. Default: told from the content. */
  readonly header?: boolean;
  /** What separates a table's cells: one character, `tab` or `space`. Default: told from the content. */
  readonly delimiter?: string;
  /** The number of the first client in a `.dat` file. Default: told from the edges. */
  readonly clientsFrom?: '1' | 'n+1';
  /** How to combine two different similarities of one pair. Default: they are refused. */
  readonly symmetrize?: 'mean' | 'min' | 'max' | 'sum';
  /** For every problem. Default: told from the bytes. */
  readonly encoding?: string;
  /** For every problem: the decimal mark. Default: told from the numbers. */
  readonly decimal?: 'point' | 'comma';
  /** For every problem: how many lines to drop from the top. Default: a title is recognised. */
  readonly skip?: number;
  /** For every problem: what starts a comment line, or `none`. Default: `#`, `%` and `//`. */
  readonly comment?: string;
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
  /**
   * Field `index` as 1 or 0, which may be spelled TRUE, yes or x, and FALSE, no or as an empty cell;
   * else null.
   */
  truth(index: number): boolean | null;
  /** Field `index` in quotes, shortened and without control characters, for a message. */
  quote(index: number): string;
  fail(cause: string): never;
}

/** A table with a value in every row and column. */
export interface InputGrid {
  readonly width: number;
  /** Distinct, or null if the table has no header. */
  readonly columnLabels: readonly string[] | null;
  /** Each with its distinct label, if rows have labels. Its fields are its values, `width` at most. */
  readonly rows: Iterable<{ readonly label: string | null; readonly line: InputLine }>;
}

/** Cells separated by commas, semicolons, tabs, bars or spaces, as spreadsheets and programs export them. */
export interface InputTable {
  /** Whether the content suggests `grid` rather than `list`. */
  readonly isGrid: boolean;
  /**
   * The rows below the header, if there is one, with one field for each role. The first two roles are labels,
   * which are never empty; further ones are left out if the table lacks them. The option `columns` chooses
   * the columns, or else the header does by naming the roles, or else they are the first ones.
   */
  list(roles: readonly string[]): Iterable<InputLine>;
  grid(): InputGrid;
}

/** A decoded input file, as a problem's `read` gets it. */
export interface InputSource {
  /** The path, for messages. */
  readonly name: string;
  /** Without a byte-order mark, and with `\n` between lines. */
  readonly text: string;
  readonly options: InstanceOptions;
  /**
   * The lines of a plain format, without blank lines, comments and a title. Fields are separated by spaces,
   * tabs or semicolons, and by commas if the first line's are. The title is what precedes the first line of
   * numbers or, if `start` is given, the first line that matches it.
   */
  lines(start?: RegExp): Iterable<InputLine>;
  table(): InputTable;
  /** The parsed text, not yet checked. */
  json(): unknown;
  /**
   * Reads the table of item and value that an option names; null if the option is not given. For each of
   * `labels` comes a line whose one field is the value, or undefined if the table lacks that item.
   */
  itemValues(option: 'weights' | 'categories', labels: readonly string[]): (InputLine | undefined)[] | null;
  /** Adds to the one line that tells the user what was read. */
  note(text: string): void;
  /** Says that the file may mean something else. It shows even with `--quiet`, and is kept in the result. */
  warn(text: string): void;
  fail(cause: string, line?: number): never;
}
