import { defineProblem } from 'branch-and-price';

export const hoursOf = ({ hours }, tasks) => tasks.reduce((sum, task) => sum + hours[task], 0);

// Splits tasks into the fewest shifts. A shift has 8 hours and up to 3 more, which come out of one budget.
export default defineProblem({
  name: 'shifts',
  module: import.meta.url,
  sense: 'min',
  usage: 'exactly-once',
  items: ({ hours }) => hours.length,
  cost: (instance, tasks) => (hoursOf(instance, tasks) <= 11 ? 1 : null),
  integerCosts: true,
  variables: () => ['overtime'],
  measure: (instance, tasks) => [[Math.max(0, hoursOf(instance, tasks) - 8), 'overtime']],
  constraints: ({ budget }) => [
    { name: 'budget', terms: [[1, 'overtime']], relation: '<=', rightHandSide: budget },
  ],
});
