import { binPacking, checkOracle } from 'branch-and-price';
import greedy from './greedy.js';

const problem = binPacking({ capacity: 20, weights: [3, 4, 5, 5, 6, 7, 7, 8, 9, 9, 11, 12, 13] });
const { cases, improvable, missed } = await checkOracle(problem, greedy, { reference: 'knapsack' });
console.log(`${cases} cases passed; it found a column in ${improvable - missed} of ${improvable}`);
