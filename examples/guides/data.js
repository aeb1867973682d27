import { check, defineProblem, solve } from 'branch-and-price';

// Sends parcels in boxes. A group's data is the name of its box.
const shipping = defineProblem({
  name: 'shipping',
  sense: 'min',
  usage: 'exactly-once',
  items: ({ weights }) => weights.length,
  data: ({ boxes }) => Object.keys(boxes),
  cost({ weights, boxes }, parcels, type, box) {
    const weight = parcels.reduce((sum, parcel) => sum + weights[parcel], 0);
    return weight <= boxes[box]?.holds ? boxes[box].price : null;
  },
});

const boxes = { small: { holds: 5, price: 4 }, large: { holds: 12, price: 7 } };
const problem = shipping({ weights: [7, 4, 5], boxes });
const { objective, groups, groupData } = await solve(problem);
console.log(objective, groupData.toSorted());
console.log(check(problem, groups, undefined, ['small', 'small']).feasible);
