/** Control characters other than the line feed, line separators, and marks that reorder the text around them. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text that cannot command a terminal. The escapes are those of JSON, so JSON text keeps its meaning. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escape);
}

/** The same, and on one line: for labels and file names. */
export function printableLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n');
}

/** Stands for a figure that is not known. */
export const UNKNOWN = '-';

/** An objective or a bound: whole numbers in full, others to about seven digits. */
export function formatValue(value: number | null): string {
  if (value === null) return UNKNOWN;
  if (Number.isInteger(value)) return String(value);
  return String(Number(Math.abs(value) >= 1e5 ? value.toFixed(2) : value.toPrecision(7)));
}

/** Without the noise of floating-point sums. */
export function withoutNoise(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(13));
}

/** A gap in percent. One that is still open never reads as 0. */
export function formatGap(gap: number | null): string {
  if (gap === null) return UNKNOWN;
  return gap > 0 && gap < 5e-5 ? '<0.01%' : `${(100 * gap).toFixed(2)}%`;
}

export function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 100 ? 2 : 0)} s`;
}
