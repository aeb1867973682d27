import { solve } from 'branch-and-price';
import shifts from './shifts.js';

const problem = shifts({ hours: [6, 6, 5, 5, 5, 4, 4, 3], budget: 4 });

const start = [[1, 8], [2], [3], [4], [5], [6, 7]];
const improved = await solve(problem, { start });
console.log(improved.status, improved.objective);

const missed = await solve(problem, { cutoff: 4 });
console.log(missed.lowerBound > 4 ? 'Four shifts are not enough.' : 'Four shifts may do.');

const { root } = await solve(problem, { rootOnly: true, rootSolution: true });
console.log(root.relaxation.toFixed(2), root.solution.constraintDuals[0].toFixed(2));
