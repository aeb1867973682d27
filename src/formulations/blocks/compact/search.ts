import { InputError } from '../../../model/errors.js';
import type { SearchSettings } from '../../../model/options.js';
import type { NodeOutcome, SearchNode, TreeContext, TreeSearch } from '../../../tree/search.js';
import { modelOf, type ModelProblem, type StatedModel } from '../build.js';
import { ModelEvaluator, solutionOf, valuesOf } from '../evaluate.js';
import { refuseHugeCoefficients } from '../scaling.js';
import { solveWhole, type WholeOptions } from './whole.js';

/** What HiGHS on the whole model needs of a tree. */
export type WholeContext = Pick<
  TreeContext<null>,
  'shouldStop' | 'secondsLeft' | 'best' | 'incumbent' | 'cutoff' | 'offer' | 'advance' | 'concede' | 'record'
>;

/** A search of one node, which hands the whole model to HiGHS. */
export function createWholeSearch(problem: ModelProblem, { rootOnly }: SearchSettings): TreeSearch {
  const stated = modelOf(problem);
  const opaque = stated.options?.findIndex(({ allows }) => allows) ?? -1;
  if (opaque >= 0) {
    const { name = `block ${opaque + 1}` } = stated.options?.[opaque] ?? {};
    throw new InputError(
      `The method compact cannot solve the model, since ${name} has rules beyond its rows.`,
    );
  }
  refuseHugeCoefficients(stated.model);
  const evaluator = new ModelEvaluator(stated);
  const { integral, costUnit, evaluate } = evaluator;
  return {
    continuous: true,
    integral,
    costUnit,
    evaluate,
    sourceOfBounds: 'HiGHS on the whole model',
    root: () => ({ bound: -Infinity, state: null }),
    async process(node: SearchNode<null>, context: TreeContext<null>) {
      const outcome = await processWhole(stated, evaluator, context, {
        seed: context.random.below(2 ** 31),
        nodeLimit: rootOnly ? 1 : context.nodesLeft(),
        ownThread: true,
      });
      if (outcome.fate !== 'suspended' || !rootOnly || context.shouldStop()) return outcome;
      return { fate: 'unproved', bound: outcome.node.bound, nodes: outcome.nodes };
    },
  };
}

/** Solves the whole model as one node. */
export async function processWhole(
  { model }: StatedModel,
  evaluator: ModelEvaluator,
  context: WholeContext,
  options: WholeOptions,
): Promise<NodeOutcome<null>> {
  const best = context.best();
  const start = best ? valuesOf(best) : undefined;
  let result = await solveWhole(model, evaluator, context, {
    ...options,
    // HiGHS's heuristics gain from a start, which it would drop for not beating the cutoff.
    ...(start && evaluator.costOf(start) === context.incumbent() ? { start } : { cutoff: context.cutoff() }),
    onSolution: (values) => context.offer(solutionOf(values)),
    onBound: (bound) => context.advance(bound),
  });
  if (result.status === 'unbounded') {
    // With rational numbers, a model whose LP is unbounded is so too if it has any solution.
    const costless = { ...model, costs: model.costs.map(() => 0), constant: 0 };
    const judge = new ModelEvaluator({ model: costless, decomposition: null });
    result = await solveWhole(costless, judge, context, { ...options, start });
    if (result.values) context.record('unbounded', true);
    if (result.status !== 'infeasible')
      result = { ...result, status: result.values ? 'unproved' : result.status, bound: -Infinity };
  }
  const { status, bound } = result;
  const nodes = Math.max(1, result.nodes);
  if (status === 'stopped') return { fate: 'suspended', node: { bound, state: null }, nodes };
  if (status !== 'optimal' && status !== 'infeasible') return { fate: 'unproved', bound, nodes };
  if (bound === Infinity) return { fate: 'infeasible', bound, nodes };
  if (!evaluator.integral) context.concede(bound);
  return { fate: status === 'optimal' ? 'solved' : 'bound', bound, nodes };
}
