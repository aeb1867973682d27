import type { Column } from './column.js';
import { linearRow, type Row, type Vocabulary } from './rows.js';
import { type Subset, SubsetCounter } from './subset.js';
import type { Constraint } from './rules.js';

/** A row that every solution meets, as plain data. Equal cuts have equal keys. One that `replaces` another has the same limit, and no lower coefficient. */
export type Cut = { readonly key: string; readonly replaces?: string } & (
  { readonly subset: Subset } | { readonly constraint: Constraint }
);

const rows = new WeakMap<Cut, Row>();

export function rowOfCut(cut: Cut, vocabulary: Vocabulary): Row {
  const row =
    rows.get(cut) ??
    ('subset' in cut
      ? subsetRow(cut.key, cut.subset)
      : linearRow(cut.constraint, 'A cut', cut.key, vocabulary));
  rows.set(cut, row);
  return row;
}

/**
 * The rows of the items, times their weights over the divisor, are added and rounded down: a Chvátal-Gomory cut of rank 1 (Jepsen, Petersen,
 * Spoorendonk and Pisinger). Forgetting a count only lowers a coefficient, so any memory keeps the row valid.
 */
function subsetRow(key: string, subset: Subset): Row {
  const counter = new SubsetCounter([subset]);
  const coefficient = ({ items }: Column): number => counter.count(items);
  return { key, subset, form: 'penalty', lower: -Infinity, upper: subset.most ?? 1, coefficient };
}
