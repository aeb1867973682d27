// Which column of a table of records has which role. Each is used, known to be harmless, or asked about.
import type { InputColumn } from '../../model/input.js';
import { areDistinct, isFlag, isMark, isMoment, isWhole, mentionsTotal, mostly } from '../cells.js';
import { listed, quote } from '../messages.js';
import { ABSENT, Choice, hasRowNumbers, isHarmless, isUniform } from './columns.js';
import { askForHeader, countsColumns } from './header.js';
import { namesLabels, wordsOf } from './headings.js';
import type { Sheet } from './sheet.js';

/** Beside the label, these identify or price a record, and are part of no instance. */
const PARTICULAR = /^((unit |total )?(price|cost|value)|ref|reference|(order|invoice) date|created|preis)$/;

/** These head labels in some lists, and quantities in others. */
const LABEL_OR_COUNT = /^(nr|piece|order)$/;

const startsWithDigit = (cell: string): boolean => /^[^\p{L}]*\d/u.test(cell);

/** See `InputTable.records`. */
export type Claims = (heading: string, role: number) => boolean;

const holdsWords = ({ holds }: Pick<InputColumn, 'holds'>): boolean =>
  holds === 'words' || holds === 'kinds' || holds === 'units';

export interface Roles {
  /** For each role its column from 0, or ABSENT; and then the claimed ones. */
  readonly columns: readonly number[];
  readonly hasHeader: boolean;
  /** The columns that have cells but no role. */
  readonly others: readonly number[];
}

export function rolesOf(sheet: Sheet, roles: readonly InputColumn[], claims?: Claims): Roles {
  const table = new RoleTable(sheet, roles);
  const claimed = claims ? table.takeClaimed(claims) : [];
  table.assignByHeading();
  table.assignLabel();
  table.assignRequired();
  table.checkOthers();
  const { hasHeader } = table;
  const columns = [...table.columns, ...claimed];
  return {
    columns,
    hasHeader,
    others: sheet.filledColumns(hasHeader).filter((column) => !columns.includes(column)),
  };
}

class RoleTable {
  readonly columns: number[];
  readonly hasHeader: boolean;
  private readonly choice: Choice;
  private readonly words: readonly string[];
  /** The columns with cells that have no role yet. */
  private open: number[];

  constructor(
    private readonly sheet: Sheet,
    private readonly roles: readonly InputColumn[],
  ) {
    const { top, source } = sheet;
    // Those that are only refused cannot be chosen. They come last.
    const supported = roles.filter(({ unsupported }) => !unsupported);
    this.choice = new Choice(
      sheet,
      supported.map(({ role }) => role),
    );
    const words = top.map(wordsOf);
    if (source.options.header === undefined && countsColumns(sheet)) askForHeader(sheet);
    const named = supported.filter(({ headings }) => words.some((each) => headings.test(each)));
    this.hasHeader =
      source.options.header ??
      (this.choice.usesHeadings ||
        !top.some((cell) => /^[+-]?[.,]?\d/.test(cell)) ||
        named.filter((role) => role !== roles[0]).length > 1);
    if (this.hasHeader && sheet.sample.length < 2) sheet.refuse('there is a header, but no row below it');
    this.words = this.hasHeader ? words : [];
    this.columns = roles.map((_, role) => this.choice.given[role] ?? ABSENT);
    this.open = this.choice.open(this.hasHeader);
  }

  takeClaimed(claims: Claims): number[] {
    if (!this.hasHeader || this.choice.isComplete) return [];
    const claimed = this.open.filter((column) => {
      const role = this.roles.findIndex((_, each) => this.isHeaded(each, column));
      const heading = this.sheet.top[column];
      const isLabel = column === 0 && !this.holdsFigures(column);
      return heading && !isLabel && !this.isHarmless(column) && claims(heading, role);
    });
    this.open = this.open.filter((column) => !claimed.includes(column));
    return claimed;
  }

  assignByHeading(): void {
    if (this.choice.isComplete) return;
    for (let role = 1; role < this.roles.length; role++) {
      if (!this.isVacant(role)) continue;
      const [column, ...rivals] = this.open.filter((each) => this.isHeaded(role, each));
      if (rivals.length > 0) this.askWhich(role, [column, ...rivals]);
      if (column !== undefined) this.assign(role, column);
    }
  }

  /** Without its heading, the label is the first column if that has different words, or else one such as a description. */
  assignLabel(): void {
    const { sheet, open, hasHeader } = this;
    if (this.choice.isComplete || !this.isVacant(0)) return;
    const isCounter = (column: number): boolean => column === 0 && hasHeader && hasRowNumbers(sheet);
    const first = Number(isCounter(0));
    const headed = open.filter((column) => this.isHeaded(0, column) && !this.mayCount(column));
    const worded = open.filter(
      (column) =>
        !this.holdsFigures(column) &&
        !this.cellsOf(column).every(isFlag) &&
        !this.roles.some((_, role) => this.isHeaded(role, column)) &&
        ((column === first && areDistinct(this.cellsOf(column))) ||
          !hasHeader ||
          (!isUniform(sheet, column) && this.isHarmless(column))),
    );
    const labels = [...headed, ...worded];
    const column = labels.find((each) => !isCounter(each)) ?? labels.at(0);
    if (column !== undefined) this.assign(0, column);
  }

  /** The one required role that no heading names goes to the one column of figures that is left. */
  assignRequired(): void {
    const { roles, columns, choice, sheet } = this;
    const lacking = [...roles.keys()].filter((role) => roles[role].required && columns[role] === ABSENT);
    if (lacking.length === 0) return;
    const [role] = lacking;
    const name = roles[role].role;
    if (choice.isComplete) choice.refuseUsage(`the ${name} needs a column; `);
    if (sheet.width < lacking.length)
      sheet.refuseOneColumn(lacking.map((each) => roles[each].role).join(' and '));
    const spare = this.open.filter((column) => this.holdsFigures(column) && !this.isHarmless(column));
    if (lacking.length > 1 || spare.length === 0)
      choice.refuseUsage(
        `no column is headed ${quote(name)}${this.hasHeader ? ` among ${listed(sheet.top)}` : ''}; `,
      );
    if (spare.length > 1) {
      const advice = spare.slice(0, 4).map((column) => choice.flags(this.hasHeader, { [role]: column }));
      sheet.refuse(
        `no column is headed ${quote(name)}; say which holds it, with ${advice.join(' or ')}` +
          (sheet.title && sheet.width === 2
            ? '; if it has one column of numbers with commas, give --delimiter tab'
            : ''),
      );
    }
    const heading = sheet.top[spare[0]] ?? '';
    if (
      this.hasHeader &&
      sheet.source.options.header === undefined &&
      (!heading || isMark(heading, sheet.source.options))
    )
      askForHeader(sheet);
    if (this.hasHeader && mentionsTotal(heading)) {
      sheet.refuse(
        `no column is headed ${quote(name)}; if ${quote(heading)} is that of each one, give ${choice.flags(true, { [role]: spare[0] })}`,
      );
    }
    this.assign(role, spare[0]);
  }

  /** A list of columns in order leaves out all others, unless the heading of one names a role that it does not reach. */
  checkOthers(): void {
    const { sheet, choice, hasHeader, roles } = this;
    const doubtful = this.open.filter(
      (column) =>
        (!choice.isComplete ||
          roles.some((_, role) => choice.given[role] === undefined && this.isHeaded(role, column))) &&
        !this.isHarmless(column) &&
        !this.isProduct(column),
    );
    for (const column of doubtful) {
      const cause = this.causeOfRefusal(column);
      if (cause) sheet.refuse(`column ${this.nameOf(column)} holds ${this.examplesOf(column)}; ${cause}`);
    }
    const [column] = doubtful;
    if (column === undefined) return;
    // `Total qty` beside `Qty`.
    const parts = this.words[column]?.split(' ') ?? [];
    const taken = this.columns.findIndex(
      (other, role) => role > 0 && other !== ABSENT && parts.some((word) => roles[role].headings.test(word)),
    );
    const holdsFigures = this.holdsFigures(column) && !mostly(this.cellsOf(column), isMoment);
    if (holdsFigures && taken > 0 && choice.given[taken] === undefined)
      this.askWhich(taken, [this.columns[taken], column]);
    const vacant = [...roles.keys()].filter((role) => this.isVacant(role) && this.columns[role] === ABSENT);
    const headed = vacant.filter((role) => this.isHeaded(role, column) && !this.mayCount(column));
    const fitting =
      headed.length > 0
        ? headed
        : vacant.filter((role) =>
            holdsFigures
              ? role > 0 && !holdsWords(roles[role])
              : role === 0 || (roles[role].holds === 'kinds' && this.maySort(column)),
          );
    const uses = fitting.map((role) => choice.flags(hasHeader, { [role]: column }));
    sheet.refuse(
      `column ${this.nameOf(column)} holds ${this.examplesOf(column)}, and may change the problem; ` +
        (uses.length > 0 ? `to use it, give ${uses.join(' or ')}; ` : '') +
        `if it does not count, give ${choice.flags(hasHeader, {}, [column])}` +
        (holdsFigures ? '' : '; if it marks rows that do not count, remove those first'),
    );
  }

  private askWhich(role: number, columns: readonly number[]): never {
    const names = columns.slice(0, 3).map((column) => this.nameOf(column));
    const advice = this.choice.alternatives(true, role, columns);
    return this.sheet.refuse(
      `the ${this.roles[role].role} may be in column ${names.join(' or ')}; give ${advice}`,
    );
  }

  private assign(role: number, column: number): void {
    this.columns[role] = column;
    this.open = this.open.filter((other) => other !== column);
  }

  private isVacant(role: number): boolean {
    return !this.roles[role].unsupported && this.choice.given[role] === undefined;
  }

  private isHeaded(role: number, column: number): boolean {
    return this.hasHeader && this.roles[role].headings.test(this.words[column] ?? '');
  }

  private causeOfRefusal(column: number): string | undefined {
    return this.roles.find(({ unsupported }, role) => unsupported && this.isHeaded(role, column))
      ?.unsupported;
  }

  private isHarmless(column: number): boolean {
    if (!this.hasHeader || this.mayCount(column)) return false;
    if (this.causeOfRefusal(column)) return isUniform(this.sheet, column);
    const words = this.words[column] ?? '';
    const isLabel =
      this.isHeaded(0, column) || (namesLabels(words) && /(^|\b)(id|name|code|no|nr)$/.test(words));
    return isLabel || PARTICULAR.test(words) || isHarmless(this.sheet, column);
  }

  /** Whether its whole numbers could fill a role that has no column. Different ones in the first column are labels. */
  private mayCount(column: number): boolean {
    if (!LABEL_OR_COUNT.test(this.words[column] ?? '')) return false;
    const cells = this.cellsOf(column);
    return (
      cells.every(isWhole) &&
      !(column === 0 && areDistinct(cells)) &&
      this.columns.some(
        (each, role) => role > 0 && each === ABSENT && this.isVacant(role) && !holdsWords(this.roles[role]),
      )
    );
  }

  /** Whether it is a total of each row, and the product of two columns that are used. */
  private isProduct(column: number): boolean {
    const { sample, numbers } = this.sheet;
    if (!mentionsTotal(this.words[column] ?? '')) return false;
    const used = this.columns.slice(1).filter((each) => each !== ABSENT);
    const holds = (one: number, other: number): boolean =>
      sample.slice(1).every(({ fields }) => {
        const [a, b, product] = [one, other, column].map((each) => numbers.read(fields[each] ?? '') ?? NaN);
        return fields.some(mentionsTotal) || Math.abs(a * b - product) <= 1e-9 * Math.abs(product);
      });
    return used.some((one, at) => used.slice(0, at).some((other) => holds(one, other)));
  }

  private cellsOf(column: number): string[] {
    return this.sheet.cellsOf(column, this.hasHeader);
  }

  /** Whether it may say of what kind each row is. A mark or a yes is more likely to say that a row does not count. */
  private maySort(column: number): boolean {
    const cells = this.cellsOf(column);
    return cells.length >= this.sheet.sample.length - 1 && !cells.every(isFlag);
  }

  private holdsFigures(column: number): boolean {
    return mostly(this.cellsOf(column), startsWithDigit);
  }

  private nameOf(column: number): string {
    return this.sheet.nameOf(column, this.hasHeader);
  }

  private examplesOf(column: number): string {
    return listed([...new Set(this.cellsOf(column))].map(quote), 2) || 'cells further down';
  }
}
