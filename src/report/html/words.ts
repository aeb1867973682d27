import type { Sense } from '../../model/group.js';
import type { Bounds } from '../../model/result.js';

const unknown = '–';
const ordinary = new Intl.NumberFormat('en-US', { maximumFractionDigits: 4 });
const tiny = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 5 });

export function formatNumber(value: number | null): string {
  if (value === null || !Number.isFinite(value)) return unknown;
  if (Math.abs(value) >= 1e15 || (value !== 0 && Math.abs(value) < 1e-6)) return value.toExponential(3);
  return (Math.abs(value) < 1 ? tiny : ordinary).format(value + 0).replace('-', '−');
}

/** A figure of the input, or a sum of such, is taken to have at most so many decimals. */
const mostExactDecimals = 5;
const exact = new Intl.NumberFormat('en-US', { maximumFractionDigits: mostExactDecimals });

/** A fact about a group or an item. A length such as 1.125 is kept whole, and a time such as √2 is rounded. */
export function formatFact(value: number): string {
  const size = Math.abs(value);
  if (!(size >= 1 && size < 1e15)) return formatNumber(value);
  const isExact = size < 1e6 && Number(value.toPrecision(13)) === Number(value.toFixed(mostExactDecimals));
  return exact.format(isExact ? value : Number(value.toFixed(2))).replace('-', '−');
}

/** A node's bound, without the last digits, which hold only the margin for rounding errors. */
export function formatNodeBound(bound: number | null): string {
  return formatNumber(bound !== null && Math.abs(bound) >= 1 ? Number(bound.toFixed(2)) : bound);
}

/** An open gap is never rounded to 0. */
export function formatGap(gap: number | null): string {
  if (gap === null) return unknown;
  if (gap === 0) return '0%';
  return gap < 1e-4 ? '< 0.01%' : `${(100 * gap).toFixed(2)}%`;
}

export function formatSeconds(seconds: number): string {
  if (seconds > 0 && seconds < 0.005) return '< 0.01 s';
  return `${formatNumber(Number(seconds.toFixed(seconds < 10 ? 2 : 1)))} s`;
}

/** Cuts text that would swell the page. */
export function shorten(text: string, length = 200): string {
  return text.length <= length ? text : `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** What differs between minimising and maximising. */
export interface SenseWords {
  readonly bound: string;
  /** The side of `Bounds` that the best solution gives. */
  readonly solutionSide: Exclude<keyof Bounds, 'gap'>;
  /** The side of `Bounds` that the proof gives. */
  readonly proofSide: Exclude<keyof Bounds, 'gap'>;
}

export const senseWords: Readonly<Record<Sense, SenseWords>> = {
  min: { bound: 'Lower bound', solutionSide: 'upperBound', proofSide: 'lowerBound' },
  max: { bound: 'Upper bound', solutionSide: 'lowerBound', proofSide: 'upperBound' },
};
