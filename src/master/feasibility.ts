import type { Proof } from '../model/duals.js';
import type { Column } from '../model/group.js';
import type { Oracle } from '../pricing/oracle.js';
import { exhaustiveOracle } from '../pricing/oracles/exhaustive.js';
import { lagrangianValue } from './lagrangian.js';
import type { NodeMaster } from './node-master.js';
import type { Round } from './pricer.js';
import type { MasterSolution } from './restricted-master.js';

/** A Farkas value above this proves infeasibility. */
const CERTAIN = 1e-6;

/**
 * Phase 1: generates columns to drive the artificial variables to 0. With all costs 0 any solution costs 0,
 * so a positive Lagrangian bound proves that there is none. Returns that proof, or null.
 */
export async function proveFeasibility(parts: NodeMaster, cutoff: number): Promise<Proof | null> {
  const { master, node, control } = parts;
  const oracles = phaseOneOracles(parts, cutoff);
  master.seekFeasibility(true);
  try {
    for (;;) {
      const solution = master.solve(control.shouldStop);
      if (!solution || control.shouldStop() || solution.feasible) return null;
      let columns: readonly Column[] = master.recall(solution.duals, 20);
      for (const oracle of oracles) {
        if (columns.length > 0) break;
        const round = await priceRay(parts, oracle, solution);
        const [duals, { pricingBounds }] = [solution.duals.rows, round];
        const bound = lagrangianValue(node, duals, pricingBounds);
        if (bound > CERTAIN) return { duals, pricingBounds, bound };
        columns = round.columns;
      }
      if (columns.length === 0) return null;
      master.add(columns);
      await control.pause();
    }
  } finally {
    master.seekFeasibility(false);
  }
}

/**
 * The chain, and as a last resort the exhaustive search. That is spared where there is an incumbent: the
 * Lagrangian bound of an infeasible node passes any cutoff as the duals grow.
 */
function phaseOneOracles(
  { grouping, oracles: { chain } }: NodeMaster,
  cutoff: number,
): readonly Oracle<unknown>[] {
  if (chain.exact.length === 0 || cutoff < Infinity) return chain.oracles;
  const exhaustive = exhaustiveOracle(grouping.rules, grouping.instance);
  return exhaustive.unfit?.(grouping.instance) ? chain.oracles : [...chain.oracles, exhaustive];
}

/**
 * Prices the phase 1 duals. An oracle that always counts costs gets them multiplied by a scale. If it proves
 * cost − scale · duals ≥ pricing bound for every group, then −duals ≥ (pricing bound − highest cost) / scale, whatever the
 * scale.
 */
async function priceRay(
  { grouping, master, oracles: pricer }: NodeMaster,
  oracle: Oracle<unknown>,
  { duals, support, value }: MasterSolution,
): Promise<Omit<Round, 'answered'>> {
  if (oracle.pricesFeasibility) return pricer.round([oracle], duals, support, { feasibility: true });
  const { lowestCost, highestCost, copies, types } = grouping;
  const ranged = Number.isFinite(highestCost - lowestCost);
  const largest = [...master.known].reduce((most, { cost }) => Math.max(most, Math.abs(cost)), 1);
  const spread = ranged ? Math.max(highestCost - lowestCost, largest) : 1000 * largest;
  const scale = (2 * copies * types.length * spread) / value;
  const scaled = {
    rows: duals.rows.map((dual) => scale * dual),
    types: duals.types.map((dual) => scale * dual + (ranged ? lowestCost : 0)),
  };
  const { columns, pricingBounds } = await pricer.round([oracle], scaled, support, {
    tolerance: scale * master.tolerance,
    accepts: (column) =>
      -master.pricesOf(duals.rows).net(column, Infinity, 0) + duals.types[column.type] > master.tolerance,
  });
  return {
    columns,
    pricingBounds: pricingBounds.map((pricingBound) =>
      ranged ? (pricingBound - highestCost) / scale : -Infinity,
    ),
  };
}
