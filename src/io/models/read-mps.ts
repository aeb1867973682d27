import { InputError } from '../../model/errors.js';
import type { InputSource } from '../../model/input.js';
import type { MatrixModel } from '../../model/matrix-model.js';
import { eachLine } from '../line.js';
import { listed, quote } from '../messages.js';
import { type Cursor, Draft, OBJECTIVE, unsupported } from './draft.js';
import { fixedFields, sectionOf, UNSUPPORTED } from './mps-lines.js';
import { numberIn } from './text.js';

/** An N row other than the objective. It constrains nothing. */
const FREE_ROW = -2;

/** Reads free MPS or, where that fails, fixed MPS, whose names may be blank or hold spaces. */
export function readMps(source: InputSource): MatrixModel {
  let furthest = { line: -1, error: new InputError('') };
  for (const isFixed of [false, true]) {
    const reader = new MpsReader(source, isFixed);
    try {
      return reader.read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (reader.line > furthest.line) furthest = { line: reader.line, error };
      if (error.message.includes('the model is too large')) break;
    }
  }
  throw furthest.error;
}

class MpsReader implements Cursor {
  line = 0;
  private readonly draft: Draft = new Draft(this);
  private section = '';
  private readonly rowOf = new Map<string, number>();
  private readonly kinds: string[] = [];
  private objective: string | undefined;
  /** For RHS and for RANGES, the value of each row that has one. */
  private readonly sides = new Map<number, number>();
  private readonly ranges = new Map<number, number>();
  private readonly setNames = new Map<string, string>();
  private column = '';
  private inMarkers = false;

  constructor(
    private readonly source: InputSource,
    private readonly isFixed: boolean,
  ) {}

  read(): MatrixModel {
    const { draft, source } = this;
    for (const { text, number } of eachLine(source)) {
      this.line = number;
      // PuLP states the sense only in this comment.
      if (this.section === '' && /^\*SENSE:Max/i.test(text)) draft.sense = 'max';
      const trimmed = text.trim();
      if (trimmed && text[0] !== '*') this.readLine(text, trimmed.split(/\s+/));
    }
    if (this.section !== 'ENDATA') this.fail('the file ends without ENDATA; is it cut off?', this.line || 1);
    if (this.objective !== undefined && this.rowOf.get(this.objective) !== OBJECTIVE)
      source.fail(`OBJNAME names ${quote(this.objective)}, which is no row of type N`);
    draft.constant = 0 - (this.sides.get(OBJECTIVE) ?? 0);
    const unbounded = draft.names.filter(
      (_, index) =>
        draft.integrality[index] && Number.isNaN(draft.lower[index]) && Number.isNaN(draft.upper[index]),
    );
    for (const name of unbounded) draft.setUpper(draft.variable(name), 1);
    const set = this.setNames.get('BOUNDS') ?? 'BND';
    const model = draft.finish((name) => [`MI ${set} ${name}`, `LO ${set} ${name} 0`]);
    if (unbounded.length > 0)
      source.warn(`integer variables without any bound are read as binary: ${listed(unbounded)}`);
    return model;
  }

  fail(cause: string, line = this.line): never {
    return this.source.fail(cause, line);
  }

  private readLine(text: string, words: string[]): void {
    const opened = sectionOf(text, words, this.section);
    if (this.section === 'ENDATA') {
      if (opened) this.fail(`the section ${opened} follows ENDATA`);
      return;
    }
    if (opened) {
      this.section = opened;
      if (words.length === 1 || !opened.startsWith('OBJ')) return;
      words.shift();
    }
    const { section } = this;
    if (section === 'OBJNAME') return void (this.objective = words.join(' '));
    if (section.startsWith('OBJSENS')) return this.sense(words.join(' '));
    const feature = UNSUPPORTED.get(section);
    if (feature) this.fail(unsupported(feature));
    if (section === '' || section === 'NAME' || (words.length === 1 && text[0] > ' '))
      this.fail(`expected a section such as ROWS, but found ${quote(words[0])}`);
    if (section === 'COLUMNS' && words.includes("'MARKER'")) return this.marker(words[words.length - 1]);
    const fields = this.isFixed ? fixedFields(text, section, this.column) : words;
    if (!fields?.length)
      this.fail('this line does not keep to the columns of fixed MPS, as earlier ones need');
    if (section === 'ROWS' || section === 'LAZYCONS') this.row(fields);
    else if (section === 'COLUMNS') this.entries(fields);
    else if (section === 'BOUNDS') this.bound(fields);
    else this.rowValues(fields, section === 'RHS' ? this.sides : this.ranges);
  }

  private sense(word: string): void {
    if (!/^(min|max)(imi[sz]e)?$/i.test(word)) this.fail(`expected MIN or MAX, but found ${quote(word)}`);
    this.draft.sense = /^max/i.test(word) ? 'max' : 'min';
  }

  private row(fields: readonly string[]): void {
    const [kind, name] = [fields[0].toUpperCase(), fields[1]];
    if (kind === 'N' && fields.length === 6) this.fail(unsupported('several objectives'));
    if (fields.length !== 2 || !/^[NLGE]$/.test(kind)) this.fail("expected N, L, G or E, and a row's name");
    if (this.rowOf.has(name)) this.fail(`there are two rows named ${quote(name)}`);
    if (kind === 'N') {
      this.rowOf.set(name, (this.objective ??= name) === name ? OBJECTIVE : FREE_ROW);
      return;
    }
    this.rowOf.set(name, this.draft.addRow(name));
    this.setSides(this.kinds.push(kind) - 1);
  }

  private marker(kind: string): void {
    if (kind.includes('SOS')) this.fail(unsupported('SOS constraints'));
    if (kind !== "'INTORG'" && kind !== "'INTEND'") this.fail("expected 'INTORG' or 'INTEND'");
    this.inMarkers = kind === "'INTORG'";
  }

  private entries(fields: readonly string[]): void {
    const { draft } = this;
    const count = draft.names.length;
    const variable = draft.variable((this.column = fields[0]));
    if (variable === count) draft.integrality[variable] = Number(this.inMarkers);
    else if (draft.integrality[variable] !== Number(this.inMarkers))
      this.fail(`${quote(fields[0])} stands both inside and outside the markers of integers`);
    this.forPairs(fields, 1, (row, value) => draft.addEntry(row, variable, value));
  }

  private rowValues(fields: readonly string[], values: Map<number, number>): void {
    const hasSet = fields.length % 2;
    if (hasSet) this.checkSet(fields[0]);
    this.forPairs(fields, hasSet, (row, value) => {
      if ((values.get(row) ?? value) !== value) this.fail(`a row has two values in ${this.section}`);
      values.set(row, row === OBJECTIVE ? this.draft.checkFinite(value) : value);
      if (row !== OBJECTIVE) this.setSides(row);
    });
  }

  private forPairs(fields: readonly string[], from: number, use: (row: number, value: number) => void): void {
    for (let index = from; index === from || index < fields.length; index += 2) {
      const row = this.rowOf.get(fields[index]);
      if (row === undefined && index > from && fields[index][0] === '$') return;
      if (index + 1 >= fields.length) this.fail('expected a name, and then pairs of a row and a number');
      if (row === undefined) this.fail(`${quote(fields[index])} is not among the ROWS`);
      const value = this.number(fields[index + 1]);
      if (row !== FREE_ROW) use(row, value);
    }
  }

  /** A range reaches from the right-hand side into the row's open side or, for an equation, by its sign. */
  private setSides(row: number): void {
    const kind = this.kinds[row];
    const side = this.sides.get(row) ?? 0;
    const range = this.ranges.get(row);
    const reachesUp = kind === 'E' ? (range ?? 0) > 0 : kind === 'G';
    const direction = reachesUp ? 1 : -1;
    const other =
      range !== undefined ? side + direction * Math.abs(range) : kind === 'E' ? side : direction * Infinity;
    this.draft.setSides(row, reachesUp ? side : other, reachesUp ? other : side);
  }

  private bound(fields: readonly string[]): void {
    const { draft } = this;
    const kind = fields[0].toUpperCase();
    if (kind === 'SC' || kind === 'SI') this.fail(unsupported('semi-continuous variables'));
    const hasValue = /^(UP|LO|FX|UI|LI)$/.test(kind);
    if (!hasValue && !/^(FR|MI|PL|BV)$/.test(kind)) this.fail(`${quote(fields[0])} is no type of bound`);
    if (fields.length > 4 || fields.length < (hasValue ? 3 : 2))
      this.fail(`expected ${kind}, the name of the bounds, a variable${hasValue ? ' and a number' : ''}`);
    const hasSet =
      fields.length === 4 ||
      (fields.length === 3 && (draft.indexOf.has(fields[2]) ? !hasValue : !draft.indexOf.has(fields[1])));
    const [name, number = ''] = fields.slice(hasSet ? 2 : 1);
    const variable = draft.indexOf.get(name) ?? this.fail(`${quote(name)} is not among the COLUMNS`);
    if (hasSet) this.checkSet(fields[1]);
    const value = hasValue ? this.number(number) : NaN;
    if (/LO|LI|FX/.test(kind)) draft.setLower(variable, value);
    if (/UP|UI|FX/.test(kind)) draft.setUpper(variable, value);
    if (/FR|MI|BV/.test(kind)) draft.setLower(variable, kind === 'BV' ? 0 : -Infinity);
    if (/FR|PL|BV/.test(kind)) draft.setUpper(variable, kind === 'BV' ? 1 : Infinity);
    if (/LI|UI|BV/.test(kind)) draft.integrality[variable] = 1;
  }

  /** Some solvers read only the first set of a section, and others all. */
  private checkSet(name: string): void {
    const first = this.setNames.get(this.section);
    if (first === undefined) this.setNames.set(this.section, name);
    else if (first !== name)
      this.fail(
        `${this.section} has the two sets ${quote(first)} and ${quote(name)}; keep one, or give them one name`,
      );
  }

  private number(field: string): number {
    const value = numberIn(field);
    return Number.isNaN(value) ? this.fail(`expected a number, but found ${quote(field)}`) : value;
  }
}
