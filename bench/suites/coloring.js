import { knownOptimaSuite } from '../harness/known-optima.js';

export default knownOptimaSuite({
  problem: 'coloring',
  pattern: /\.col$/,
  title: 'Graph colouring',
  order: 220,
  source: 'DIMACS graphs by Trick, Johnson and Knuth',
});
