// Stands for a solver in any language: the knapsack problem with conflicts, by trying every subset that fits.
import { json } from 'node:stream/consumers';

const { weights, capacity, values, conflicts } = await json(process.stdin);
let best = { items: [], value: 0 };

function extend(items, value, room) {
  if (value > best.value) best = { items, value };
  for (let item = (items.at(-1) ?? -1) + 1; item < weights.length; item++) {
    const grown = [...items, item];
    const clashes = conflicts.some((pair) => pair.every((member) => grown.includes(member)));
    if (weights[item] <= room && !clashes) extend(grown, value + values[item], room - weights[item]);
  }
}

extend([], 0, capacity);
console.log(JSON.stringify(best));
