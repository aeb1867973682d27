import type { Evaluator } from '../formulations/evaluator.js';
import { ceilingOf, unitOf } from '../tree/bounds.js';
import type { NodeOrder } from '../tree/frontier.js';
import type { TreeOptions } from '../tree/manager.js';
import type { SolveOptions } from './options.js';

/** The user's order, for the tree's nodes. */
function minimising(order: NodeOrder, sign: number): NodeOrder {
  const shown = ({ bound, depth }: Parameters<NodeOrder>[0]): Parameters<NodeOrder>[0] => ({
    bound: sign * bound,
    depth,
  });
  return (a, b) => order(shown(a), shown(b));
}

export function treeOptions(options: SolveOptions, evaluator: Evaluator): TreeOptions {
  const { seed = 1, gap = 0, nodeLimit = Infinity, rootOnly = false, maxOpenNodes = 100_000 } = options;
  const budget = options.nodeOrder === 'depth-first' ? 0 : maxOpenNodes;
  const { cutoff, nodeOrder } = options;
  const ceiling = cutoff === undefined ? Infinity : ceilingOf(evaluator.sign * cutoff, unitOf(evaluator));
  return {
    seed,
    gap,
    nodeLimit,
    rootOnly,
    ceiling,
    budget,
    order: typeof nodeOrder === 'function' ? minimising(nodeOrder, evaluator.sign) : undefined,
  };
}
