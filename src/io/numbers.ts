export type DecimalMark = 'point' | 'comma';

export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const THOUSANDS = {
  point: /^[+-]?[1-9]\d{0,2}([,' \u00a0\u202f’]\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([.' \u00a0\u202f’]\d{3})+(,\d*)?$/,
};

/** Inches, as in `28 1/2` or `3/8`. Other fractions may be dates. */
function parseFraction(field: string): number {
  const [, whole = 0, part, of] = /^(?:(\d+)[ -])?(\d\d?)\/(2|4|8|16|32|64)$/.exec(field) ?? [];
  return Number(part) < Number(of) ? Number(whole) + Number(part) / Number(of) : NaN;
}

/** The value of a field in a file with this decimal mark, or NaN. Thousands may be grouped. */
function parseNumber(field: string, mark: DecimalMark): number {
  if (field.includes('/')) return parseFraction(field);
  let text = field.replace('\u2212', '-');
  if (THOUSANDS[mark].test(text)) text = text.replace(mark === 'point' ? /[^\d.+-]/g : /[^\d,+-]/g, '');
  else if (mark === 'comma' && text.includes('.')) return NaN;
  if (mark === 'comma') text = text.replace(',', '.');
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/** Whether the field is a number with either decimal mark. */
export function isNumber(field: string): boolean {
  return DECIMAL.test(field) || !Number.isNaN(parseNumber(field, 'comma')) || THOUSANDS.point.test(field);
}

/** Reads the numbers of one file. `1,234` and `1.234` have two readings, and the file's other numbers decide. */
export class NumberReader {
  private evidence: DecimalMark | null | undefined;

  /**
   * @param usual The mark of a number that nothing else decides, if it shows that mark.
   * @param rows The fields of the whole file. They are looked at only if a number has two readings.
   */
  constructor(
    private readonly chosen: DecimalMark | undefined,
    private readonly usual: DecimalMark | null,
    private readonly rows: () => Iterable<{ readonly fields: readonly string[] }>,
  ) {}

  /** NaN if the field is no number, and null if nothing tells which of two it is. */
  read(field: string): number | null {
    if (/^-?\d+$/.test(field)) return Number(field);
    if (this.chosen) return parseNumber(field, this.chosen);
    const withPoint = parseNumber(field, 'point');
    const withComma = parseNumber(field, 'comma');
    if (Number.isNaN(withPoint)) return withComma;
    if (Number.isNaN(withComma) || withPoint === withComma) return withPoint;
    if (this.evidence === undefined) this.evidence = this.markInUse();
    const shown = field.includes(',') ? 'comma' : 'point';
    const mark = this.evidence ?? (shown === this.usual ? shown : null);
    return mark && parseNumber(field, mark);
  }

  /** The mark of the numbers that have one reading only, if they agree. */
  private markInUse(): DecimalMark | null {
    const marks = new Set<DecimalMark>();
    for (const { fields } of this.rows()) {
      for (const field of fields) {
        if (!/[.,]/.test(field)) continue;
        const fitsPoint = !Number.isNaN(parseNumber(field, 'point'));
        const fitsComma = !Number.isNaN(parseNumber(field, 'comma'));
        if (fitsPoint !== fitsComma) marks.add(fitsPoint ? 'point' : 'comma');
      }
    }
    return marks.size === 1 ? [...marks][0] : null;
  }
}
