import { withRows } from '../../../highs/rows.js';
import type { Constraints } from '../../../model/matrix-model.js';

/** The most rows of one path. */
const LONGEST = 4;

/** The sum of the terms is at least the demand. */
interface Inequality {
  readonly terms: Map<number, number>;
  readonly demand: number;
}

/**
 * Adds inequalities along paths of flow balances (Van Roy and Wolsey 1985), without which the LP of lot sizing is weak. A flow
 * is a continuous variable that is never negative, and it is switched if it is 0 whenever some binary is.
 *
 * Take rows of flows with demands of at least 0, and let D(q) be the demand of the first q. If the first switch that is on is in
 * row q + 1, the unswitched flows in the sum of the first q rows meet D(q). So if that switch counts for the demand of the rows
 * from its own on, and each unswitched flow has its largest coefficient in any such sum, together they meet the whole demand.
 */
export function withPathCuts(block: Constraints): Constraints {
  const { lower, upper, integrality } = block;
  const isFlow = (at: number): boolean => !integrality[at] && lower[at] >= 0;
  if (!integrality.includes(0) || !integrality.includes(1)) return block;
  const rows = inequalitiesOf(block);
  const switches = new Map<number, number>();
  for (const { terms, demand } of rows) {
    if (terms.size !== 2 || demand < 0) continue;
    const [[flow, drain], [binary, supply]] = [...terms].sort((a, b) => a[1] - b[1]);
    const isBinary = integrality[binary] && lower[binary] >= 0 && upper[binary] <= 1;
    if (drain < 0 && supply > 0 && isFlow(flow) && isBinary) switches.set(flow, binary);
  }
  const balances = rows.filter(
    ({ terms, demand }) =>
      demand >= 0 &&
      [...terms.keys()].every(isFlow) &&
      [...terms].some(([at, value]) => value > 0 && switches.has(at)),
  );
  const fedBy = new Map(
    balances.flatMap((row) =>
      [...row.terms].flatMap(([at, value]) => (value > 0 ? [[at, row] as const] : [])),
    ),
  );
  /** The row that an outflow of this one enters, with the same size of coefficient. */
  const successors = ({ terms }: Inequality): Inequality[] =>
    [...terms].flatMap(([at, value]) =>
      fedBy.get(at)?.terms.get(at) === -value && value < 0 ? (fedBy.get(at) ?? []) : [],
    );
  const cuts: Inequality[] = [];
  const extend = (path: Inequality[]): void => {
    const last = path[path.length - 1];
    if (last.demand > 0) cuts.push(cutOf(path, switches));
    const next = successors(last).filter((row) => !path.includes(row));
    if (path.length < LONGEST)
      for (const row of next.slice(0, path.length === 1 ? 2 : 1)) extend([...path, row]);
  };
  for (const row of balances) extend([row]);
  return withRows(
    block,
    cuts.map(({ terms, demand }) => ({
      terms: Array.from(terms, ([at, value]) => [value, at]),
      lower: demand,
      upper: Infinity,
    })),
  );
}

function cutOf(path: readonly Inequality[], switches: ReadonlyMap<number, number>): Inequality {
  const terms = new Map<number, number>();
  const sums = new Map<number, number>();
  const demandFrom = (first: number): number =>
    path.slice(first).reduce((sum, { demand }) => sum + demand, 0);
  const raise = (at: number, value: number): unknown => value > (terms.get(at) ?? 0) && terms.set(at, value);
  path.forEach((row, index) => {
    for (const [at, value] of row.terms) {
      const sum = (sums.get(at) ?? 0) + value;
      const binary = switches.get(at);
      sums.set(at, sum);
      if (binary === undefined) raise(at, sum);
      else if (value > 0) raise(binary, demandFrom(index));
    }
  });
  return { terms, demand: demandFrom(0) };
}

function inequalitiesOf({
  rowLower,
  rowUpper,
  rowStarts,
  variables,
  coefficients,
}: Constraints): Inequality[] {
  const rows: Inequality[] = [];
  rowLower.forEach((least, row) => {
    for (const [sign, demand] of [
      [1, least],
      [-1, -rowUpper[row]],
    ]) {
      if (demand < 0) continue;
      const terms = new Map<number, number>();
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        terms.set(variables[entry], sign * coefficients[entry]);
      rows.push({ terms, demand });
    }
  });
  return rows;
}
