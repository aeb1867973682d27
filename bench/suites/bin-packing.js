import { knownOptimaSuite } from '../harness/known-optima.js';

export default knownOptimaSuite({
  problem: 'bin-packing',
  pattern: /\.txt$/,
  title: 'Bin packing',
  order: 230,
  source: 'BPPLIB instances by Falkenauer, by Scholl, Klein and Jürgens, and by Schoenfield',
});
