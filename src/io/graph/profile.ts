// What the columns of an edge list hold, over the whole file.
import { firstSpelling, isFlag, isMissing, isMoment, isValue } from '../cells.js';
import { isNumber } from '../numbers.js';
import { hasRowNumbers, LABELS } from '../table/columns.js';
import { isColumnName } from '../table/header.js';
import { type Layout, listRows } from '../table/list.js';
import type { Sheet } from '../table/sheet.js';
import { truthOf } from '../truth.js';

/** How many different cells are kept of a column with an end, and of another. */
const [MOST_LABELS, MOST_VALUES] = [50_000, 500];
const MOST_COLUMNS = 100;

export class Column {
  /** How often each cell occurs, for as many as are kept. */
  readonly cells = new Map<string, number>();
  private hasNo = false;

  constructor(
    private readonly sheet: Sheet,
    readonly index: number,
    readonly heading: string,
    private readonly mostKept: number,
  ) {}

  add(cell: string): void {
    const count = this.cells.get(cell);
    if (count || this.cells.size < this.mostKept) this.cells.set(cell, (count ?? 0) + 1);
    if (!count) this.hasNo ||= !/^[1-9]/.test(cell) && this.isNo(cell);
  }

  get recurs(): boolean {
    return [...this.cells.values()].some((count) => count > 1);
  }

  get holdsFlags(): boolean {
    return (
      this.share(isFlag) > 0.5 && ![...this.cells.keys()].some((cell) => isNumber(cell) && !isFlag(cell))
    );
  }

  get holdsValues(): boolean {
    return this.share(isValue) > 0.5;
  }

  /** Whether it has numbers under a heading that is not one of labels. */
  get holdsFigures(): boolean {
    return (
      this.holdsValues &&
      this.heading !== '' &&
      !isColumnName(this.heading) &&
      !/(id|nr|no|code)\.?$/i.test(this.heading)
    );
  }

  get holdsMoments(): boolean {
    return this.share(isMoment) > 0.5;
  }

  /** Whether it has values, of which some would make an edge and others none. */
  get saysNo(): boolean {
    return (
      this.hasNo &&
      this.holdsValues &&
      [...this.cells.keys()].some((cell) => !this.isNo(cell) && isValue(cell))
    );
  }

  private isNo(cell: string): boolean {
    return this.isGap(cell) || truthOf(cell) === false || (/^[-\u2212]/.test(cell) && isNumber(cell));
  }

  /** Among the cells that hold something. */
  private share(test: (cell: string) => boolean): number {
    let [all, passed] = [0, 0];
    for (const [cell, count] of this.cells) {
      if (this.isGap(cell)) continue;
      all += count;
      if (test(cell)) passed += count;
    }
    return all && passed / all;
  }

  private isGap(cell: string): boolean {
    return !cell || isMissing(cell, this.sheet.source.options);
  }
}

export interface Profile {
  readonly rows: number;
  /** The columns of the two ends. */
  readonly ends: readonly Column[];
  /** The others, without empty ones and row numbers. */
  readonly others: readonly Column[];
  /** For each end, whether each of its labels stands beside one label only. */
  readonly isKey: readonly boolean[];
}

export function profileOf(sheet: Sheet, layout: Layout): Profile {
  const places = layout.columns.slice(0, LABELS);
  const first = Number(layout.hasHeader && hasRowNumbers(sheet));
  const rest = Array.from({ length: Math.min(sheet.width, MOST_COLUMNS) }, (_, index) => index).slice(first);
  const headings = layout.hasHeader ? sheet.sample[0].fields : [];
  const columns = [...new Set([...places, ...layout.columns, ...rest])].map(
    (index, at) => new Column(sheet, index, headings[index] ?? '', at < LABELS ? MOST_LABELS : MOST_VALUES),
  );
  const partners: (Map<string, string> | null)[] = [new Map(), new Map()];
  const spelled = firstSpelling();
  let rows = 0;
  for (const { fields } of listRows(sheet, layout)) {
    rows++;
    columns.forEach((column, at) => {
      const cell = fields[column.index] ?? '';
      column.add(at < LABELS ? spelled(cell) : cell);
    });
    for (let end = 0; end < LABELS; end++) {
      const known = partners[end];
      if (!known) continue;
      const [label, partner] = [fields[places[end]], fields[places[1 - end]]];
      if ((known.get(label) ?? partner) !== partner) partners[end] = null;
      else if (known.size < MOST_LABELS) known.set(label, partner);
    }
  }
  const others = columns.slice(LABELS).filter(({ cells }) => cells.size > Number(cells.has('')));
  return { rows, ends: columns.slice(0, LABELS), others, isKey: partners.map(Boolean) };
}
