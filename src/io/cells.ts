// What a cell looks like. Every guess about a table asks here.
import type { InstanceOptions } from '../model/input.js';
import { isNumber } from './numbers.js';
import { truthOf } from './truth.js';

/** How R, pandas, databases and spreadsheets write that there is no value. */
const MISSING = new Set(
  'NA N/A n/a n.a. #N/A #NV NaN nan NULL null None <NA> \\N (blank) (Leer) (vide) ? . - –'.split(' '),
);

const SUM =
  '(sub ?)?totals?|sums?|summe|gesamt(ergebnis|summe)?|ergebnis|totale|totaal|totaux|somme|suma|Σ|合計|итого';
const TOTAL = new RegExp(
  `^\\(?((grand|overall|row|column|col)[ _.]?)?(${SUM}|all|count|average|avg|mean|median|anzahl|mittelwert|moyenne)( g[eé]n[eé]ral| geral| complessivo)?\\)?:?$`,
  'iu',
);
const MENTIONS_TOTAL = new RegExp(`(^|[ _.])(${SUM})($|[ _.:])`, 'iu');

export const isFlag = (cell: string): boolean => truthOf(cell) !== null;

export const isValue = (cell: string): boolean => isFlag(cell) || isNumber(cell);

export const isWhole = (cell: string): boolean => /^\d+$/.test(cell);

export const isMoment = (cell: string): boolean => /^\d{1,4}([-./])\d\d?\1\d{1,4}\b|^\d\d?:\d\d/.test(cell);

export function isMissing(cell: string, { missing }: InstanceOptions): boolean {
  return missing !== 'none' && (MISSING.has(cell) || cell === missing);
}

/** `Total`, `Grand Total`, `All`, `Average`. */
export const isTotal = (label: string): boolean => TOTAL.test(label);

/** Also `News Total` and `Total Recall`, which only the figures beside them can tell apart. */
export const mentionsTotal = (label: string): boolean => isTotal(label) || MENTIONS_TOTAL.test(label);

export const areDistinct = (cells: readonly string[]): boolean => new Set(cells).size === cells.length;

export function share<Cell>(cells: readonly Cell[], test: (cell: Cell) => boolean): number {
  return cells.length === 0 ? 0 : cells.filter(test).length / cells.length;
}

/** An accent is one character or two, depending on the system. Both are one label, spelled as it was first. */
export function firstSpelling(): (label: string) => string {
  const spellings = new Map<string, string>();
  return (label) => {
    if (!/[^ -~]/.test(label)) return label;
    const key = label.normalize();
    if (!spellings.has(key)) spellings.set(key, label);
    return spellings.get(key) ?? label;
  };
}
