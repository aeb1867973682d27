import { defineProblem } from 'branch-and-price';
import { hoursOf } from './shifts.js';

const LEVELS = [1, 2, 3];
const over = (hours) => `shifts of ${hours} h overtime`;

// The shifts again, at a price of 100 each. A variable counts the shifts of each level of overtime.
export default defineProblem({
  name: 'shifts-with-cuts',
  module: import.meta.url,
  sense: 'min',
  usage: 'exactly-once',
  items: ({ hours }) => hours.length,
  cost: (instance, tasks) => (hoursOf(instance, tasks) <= 11 ? 100 : null),
  variables: () => LEVELS.map((hours) => ({ name: over(hours), integer: true })),
  measure(instance, tasks) {
    const overtime = hoursOf(instance, tasks) - 8;
    return overtime > 0 ? [[1, over(overtime)]] : [];
  },
  constraints: ({ budget }) => [
    { terms: LEVELS.map((hours) => [hours, over(hours)]), relation: '<=', rightHandSide: budget },
  ],

  // The budget's row, divided by 2 or by 3 and rounded down, still holds for whole numbers of shifts.
  separate({ instance: { budget }, values }) {
    const cuts = [2, 3].map((divisor) => ({
      name: `budget / ${divisor}`,
      terms: LEVELS.map((hours, place) => [Math.floor(hours / divisor), place]),
      relation: '<=',
      rightHandSide: Math.floor(budget / divisor),
    }));
    const sumOf = (terms) => terms.reduce((sum, [weight, place]) => sum + weight * values[place], 0);
    return cuts.filter(({ terms, rightHandSide }) => sumOf(terms) > rightHandSide + 0.01);
  },

  branchOn: () => [{ name: 'long shifts', terms: LEVELS.map((hours) => [1, over(hours)]) }],
});
