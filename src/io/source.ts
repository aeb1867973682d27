import { InputError } from '../model/errors.js';
import type { InputLine, InputSource, InputTable, InstanceOptions } from '../model/input.js';
import { readBytes } from '../platform/index.js';
import { decode } from './decode.js';
import { readItemValues } from './item-values.js';
import { parseJson } from './json.js';
import type { Reading } from './line.js';
import { printable } from './messages.js';
import { plainLines } from './plain-lines.js';
import { gridOf, looksLikeGrid } from './table/grid.js';
import { listOf } from './table/list.js';
import { Sheet } from './table/sheet.js';

/** A source, with what its reader has said about it so far. */
export interface NotedSource extends InputSource {
  readonly notes: string[];
  /** Whole sentences that name the file. */
  readonly warnings: string[];
  /** The same input with another k. No file is read again: it may have been a pipe. */
  withK(k: number): NotedSource;
}

/** Reads and decodes a file, or standard input for `-`. */
export async function readSource(path: string, options: InstanceOptions = {}): Promise<NotedSource> {
  return openSource(path, options);
}

function openSource(path: string, options: InstanceOptions): Source {
  const name = path === '-' ? 'standard input' : path;
  const fail = (cause: string, line?: number): never => failAt(name, cause, line);
  const { text, encoding } = decode(readBytes(path, fail), options.encoding, fail);
  return new Source(name, text, options, encoding);
}

/** A source for text that is already in memory. */
export function sourceFromText(name: string, text: string, options: InstanceOptions = {}): NotedSource {
  return new Source(name, text, options, 'UTF-8');
}

function failAt(name: string, cause: string, line?: number): never {
  throw new InputError(printable(`${name}${line === undefined ? '' : `, line ${line}`}: ${cause}`));
}

/** One kind of line end, no marks that editors add unseen, and the skipped lines emptied but still counted. */
function normalize(text: string, skip = 0): string {
  const clean = text.replace(/\r\r?\n?/g, (end) => (end === '\r\r' ? '\n\n' : '\n')).replaceAll('\ufeff', '');
  const body = clean.trimEnd().endsWith('\x1a') ? clean.trimEnd().slice(0, -1) : clean;
  let start = 0;
  for (let line = 0; line < skip; line++) {
    start = body.indexOf('\n', start) + 1;
    if (start === 0) return '';
  }
  return '\n'.repeat(skip) + body.slice(start);
}

class Source implements NotedSource, Reading {
  readonly text: string;
  readonly guesses = new Set<string>();
  private readonly said: string[] = [];
  private readonly doubts = new Set<string>();
  private sheet: Sheet | undefined;

  constructor(
    readonly name: string,
    text: string,
    readonly options: InstanceOptions,
    private readonly encoding: string,
    private readonly sideFiles = new Map<string, Source>(),
  ) {
    this.text = normalize(text, options.skip);
  }

  get notes(): string[] {
    const encoding = this.encoding === 'UTF-8' ? [] : [`read as ${this.encoding}`];
    return [...this.said, ...this.guesses, ...encoding].map(printable);
  }

  get warnings(): string[] {
    const own = [...this.doubts].map((text) => printable(`${this.name}: ${text}.`));
    return [...own, ...[...this.sideFiles.values()].flatMap((side) => side.warnings)];
  }

  withK(k: number): NotedSource {
    return new Source(this.name, this.text, { ...this.options, k }, this.encoding, this.sideFiles);
  }

  lines(start?: RegExp): Iterable<InputLine> {
    return plainLines(this, start);
  }

  table(): InputTable {
    const sheet = (this.sheet ??= new Sheet(this));
    this.guesses.clear();
    if (sheet.title) this.guesses.add(sheet.title);
    return { isGrid: looksLikeGrid(sheet), list: (roles) => listOf(sheet, roles), grid: () => gridOf(sheet) };
  }

  json(): unknown {
    return parseJson(this);
  }

  itemValues(option: 'weights' | 'categories', labels: readonly string[]): (InputLine | undefined)[] | null {
    const { [option]: path, encoding, decimal, comment } = this.options;
    if (path === undefined) return null;
    const side = this.sideFiles.get(path) ?? openSource(path, { encoding, decimal, comment });
    this.sideFiles.set(path, side);
    const values = readItemValues(side, option === 'weights' ? 'weight' : 'category', labels, this.name);
    for (const guess of side.notes) this.guesses.add(`${option}: ${guess}`);
    return values;
  }

  note(text: string): void {
    this.said.push(text);
  }

  warn(text: string): void {
    this.doubts.add(text);
  }

  fail(cause: string, line?: number): never {
    return failAt(this.name, cause, line);
  }
}
