// What branch-and-price does so that a mistake in a user's problem or oracle does not become a proof.
import type { Column } from '../../../model/column.js';
import { Prices } from '../../../model/prices.js';
import type { ProblemDefinition } from '../../../plugin/definition.js';
import { isBuiltIn } from '../../../plugin/derive.js';
import type { Oracle } from '../../../pricing/oracle.js';
import type { TreeSearch } from '../../../tree/search.js';
import { otherRules } from '../../fingerprint.js';
import type { Claim, Claims } from '../pricing/claims.js';
import { isOutside } from '../pricing/oracles.js';
import type { Subproblems } from '../subproblems.js';
import { Scrutiny } from './scrutiny.js';

/** What a worker learns of the root: the claims that its columns could refute, and columns that it must cost alike. */
interface Briefing {
  readonly claims: readonly (Omit<Claim, 'node' | 'prices' | 'support'> & { readonly duals: Float64Array })[];
  readonly columns: readonly Pick<Column, 'items' | 'type' | 'data' | 'cost'>[];
}

/** `given` are the oracles of the chain before their sessions were opened. */
export function distrust(
  definition: ProblemDefinition<unknown>,
  subproblems: Subproblems,
  given: readonly Oracle<unknown>[],
  oracles: readonly Oracle<unknown>[],
  claims: Claims,
): Pick<TreeSearch, 'sourceOfBounds' | 'scrutiny' | 'briefing' | 'brief'> {
  const { grouping } = subproblems.root;
  const members = (['separate', 'branchOn', 'finish', 'merge', 'costRange'] as const).filter(
    (name) => definition[name],
  );
  const sourceOfBounds = [
    ...given.filter(({ exact }) => exact).map(({ name }) => `oracle "${name}"`),
    ...members.map((name) => `the problem's ${name}`),
  ].join(' and ');
  const suspects = given
    .map((oracle, index) => ({ given: oracle, opened: oracles[index] }))
    .filter((suspect) => isOutside(definition, suspect.given));
  if (suspects.length === 0 && isBuiltIn(definition)) return { sourceOfBounds };
  let briefed = false;

  return {
    sourceOfBounds: sourceOfBounds || 'the oracles',
    scrutiny: suspects.length > 0 ? new Scrutiny(definition, grouping, suspects, claims) : undefined,
    briefing(): Briefing {
      const root = claims.root.flat();
      const used = root.flatMap(({ support }) => support());
      return {
        claims: root.map(
          ({ oracle, type, prices: { duals }, typeDual, pricingBound, leniency, feasibility }) => ({
            ...{ oracle, type, duals, typeDual, pricingBound, leniency, feasibility },
          }),
        ),
        // The fingerprint is a sample, and may lack the groups that matter most.
        columns: used.map(({ items, type, data, cost }) => ({ items, type, data, cost })),
      };
    },
    brief(briefing: Briefing) {
      if (briefed) return;
      for (const { items, type, data, cost } of briefing.columns) {
        const here = grouping.cost(items, type, data) ?? Infinity;
        if (Math.abs(here - cost) > 1e-11 * Math.abs(cost)) throw otherRules(definition.name);
      }
      const node = subproblems.root;
      for (const { duals, ...claim } of briefing.claims)
        claims.keep({ ...claim, node, prices: new Prices(grouping, node, duals), support: () => [] });
      briefed = true;
    },
  };
}
