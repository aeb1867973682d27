import type { Constraint } from '../../plugin/api.js';
import { oncePer } from '../shared/once.js';
import { cargoesOf, fleetOf, requiredOf, type RoutingInstance } from './instance.js';

/**
 * The vehicles that are used have room for all that must be carried, and their counts are whole. These are the
 * mixed-integer roundings of that row, with each capacity and each difference of two as the divisor.
 *
 * They stand in the master from the start. Their duals then take up the fixed costs, which in those of the customers
 * would make every long route worth pricing.
 */
export const fleetRows = oncePer((instance: RoutingInstance): Constraint[] => {
  const fleet = fleetOf(instance);
  if (fleet.kinds.length === 1) return [];
  return cargoesOf(fleet).flatMap(({ amounts, measure }, cargo) => {
    const total = requiredOf(instance).reduce((sum, vertex) => sum + amounts[vertex], 0);
    const holds = fleet.kinds.map(({ capacities }) => Math.min(capacities[measure], total));
    const sizes = [0, ...new Set(holds)].sort((a, b) => a - b);
    const divisors = new Set(sizes.slice(1).flatMap((size, below) => [size, size - sizes[below]]));
    divisors.delete(0);
    return Array.from(divisors, (divisor): Constraint => {
      const rest = total % divisor || divisor;
      const weightOf = (hold: number): number =>
        Math.floor(hold / divisor) + Math.min(1, (hold % divisor) / rest);
      const terms = holds.map((hold, type) => [weightOf(hold), { type }] as const);
      const derivation = { kind: 'fleet', cargo, divisor };
      return { name: 'fleet', terms, relation: '>=', rightHandSide: Math.ceil(total / divisor), derivation };
    });
  });
});
