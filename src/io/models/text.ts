import { DECIMAL } from '../numbers.js';

/** A number as programs write it, also with Fortran's exponent or as `inf`; otherwise NaN. */
export function numberIn(field: string): number {
  if (DECIMAL.test(field)) return Number(field);
  if (/^[+-]?inf(inity)?$/i.test(field)) return field[0] === '-' ? -Infinity : Infinity;
  const modern = field.replace(/d/i, 'e');
  return DECIMAL.test(modern) ? Number(modern) : NaN;
}

/** The first line of a .dec file that this package writes, which is a comment. */
export const DECOMPOSITION_MARK = '\\ Written by bnp decompose';
