// Airline crew under a budget: choose pairings that fly each flight exactly once, at the least cost, while a
// second cost stays within a budget.
//
//   items       the flights
//   groups      the pairings of the file. Two may hold the same flights, so a group's data is its pairing's index
//   constraint  the variable "second cost", summed over the groups, is at most the budget
//   pricing     a look at every pairing
//
//   bnp solve small.txt --problem ./problem.js --budget 20
import { defineProblem, listOracle } from 'branch-and-price';

/** The numbers of flights and pairings; then for each pairing two costs, its number of flights, and those. */
function read(source, { budget }) {
  const fields = [...source.lines()].flatMap((line) => line.fields.map((_, field) => ({ line, field })));
  let place = 0;
  const next = (what, min, max) => {
    const { line, field } = fields[place++] ?? source.fail(`the file ends before ${what}`);
    return line.integer(field, what, min, max);
  };
  const flights = next('the number of flights', 1);
  const pairings = Array.from({ length: next('the number of pairings', 0, fields.length) }, () => {
    const [cost, second, length] = [
      next('a cost'),
      next('a second cost'),
      next('a number of flights', 1, flights),
    ];
    return { cost, second, flights: Array.from({ length }, () => next('a flight', 1, flights) - 1) };
  });
  fields[place]?.line.fail('this is more than the pairings that were announced');
  source.note(`${flights} flights, ${pairings.length} pairings`);
  return { flights, pairings, budget };
}

export default defineProblem({
  name: 'crew',
  module: import.meta.url,
  sense: 'min',
  usage: 'exactly-once',
  flags: { budget: { description: 'the most that the second costs may sum to', type: 'number' } },
  read,
  items: ({ flights }) => flights,
  data: true,
  cost({ pairings }, flights, type, index) {
    const pairing = pairings[index];
    const same =
      pairing?.flights.length === flights.length &&
      pairing.flights.every((flight) => flights.includes(flight));
    return same ? pairing.cost : null;
  },
  integerCosts: true,
  variables: () => ['second cost'],
  measure: ({ pairings }, flights, type, index) => [[pairings[index].second, 'second cost']],
  constraints: ({ budget }) =>
    budget === undefined
      ? []
      : [{ name: 'budget', terms: [[1, 'second cost']], relation: '<=', rightHandSide: budget }],
  oracles: [
    listOracle('pairings', ({ pairings }) =>
      pairings.map(({ flights }, index) => ({ items: flights, data: index })),
    ),
  ],
});
