import { loadHighs } from '../../highs/runtime.js';
import { Workspace } from '../../master/workspace.js';
import { PluginError } from '../../model/errors.js';
import type { Decomposition } from '../../model/matrix-model.js';
import type { SearchSettings } from '../../model/options.js';
import { branchAndPrice } from '../../node/search.js';
import type { BlockOracle } from '../../pricing/block-oracle.js';
import { type Context, type MasterState, type Node, type Outcome, ROOT } from '../../node/state.js';
import { openOracles } from '../../pricing/open.js';
import type { Oracle } from '../../pricing/oracle.js';
import type { TreeSearch } from '../../tree/search.js';
import { modelOf, type ModelProblem, type StatedModel } from './build.js';
import { ModelEvaluator } from './evaluate.js';
import { blockFigures } from './figures.js';
import { BlockFormulation } from './formulation.js';
import { BlockMaster } from './master.js';
import { auditOracles } from './pricing/audit.js';
import { BlockPricing } from './pricing/links.js';
import { BlockOracles } from './pricing/oracles.js';
import { settleWithoutOptimum, solveRelaxation } from './relaxation.js';
import { detectDecompositions } from './structure/detect.js';

/** The blocks that a model states, or else the most promising ones that detection finds. None make a plain branch and bound. */
export function decompositionOf({ model, decomposition }: StatedModel): Decomposition {
  return decomposition ?? detectDecompositions(model, 1)[0]?.decomposition ?? [];
}

export function masterOf(stated: StatedModel, evaluator = new ModelEvaluator(stated)): BlockMaster {
  return new BlockMaster(stated.model, decompositionOf(stated), stated.options ?? [], evaluator);
}

/** Branch-and-price on a model. */
export async function createModelSearch(
  problem: ModelProblem,
  chain: readonly Oracle<unknown>[],
  settings: SearchSettings,
): Promise<TreeSearch> {
  const stated = modelOf(problem);
  const evaluator = new ModelEvaluator(stated);
  const master = masterOf(stated, evaluator);
  const opaque = master.priced.find(({ options }) => options.allows);
  if (opaque && chain.length === 0)
    throw new PluginError(`The model needs an oracle, since ${opaque.name} has rules beyond its rows.`);
  const highs = await loadHighs();
  const { oracles: opened, close } = openOracles(chain, problem.instance);
  const oracles = new BlockOracles(master, opened as unknown as BlockOracle[], problem.instance);
  const pricing = new BlockPricing(master, highs, oracles, () => typicalCost);
  let formulation: BlockFormulation;
  let typicalCost: number;
  let workspace: Workspace | undefined;
  let search: ReturnType<typeof branchAndPrice> | undefined;

  /** Each thread first solves the model's LP, which gives the scale of its costs and the first duals. */
  async function process(node: Node, context: Context): Promise<Outcome> {
    if (!search) {
      const relaxation = await context.during('guessingDuals', () =>
        solveRelaxation(highs, stated.model, context.shouldStop),
      );
      if (relaxation.status === 'stopped') return { fate: 'suspended', node };
      if (relaxation.status !== 'optimal')
        return settleWithoutOptimum(relaxation, stated, evaluator, node, context);
      formulation = new BlockFormulation(master, evaluator, relaxation);
      ({ typicalCost } = formulation.scale());
      workspace = new Workspace(master, pricing.chain(), settings, () => formulation.scale());
      search = branchAndPrice({ formulation, workspace }, problem.definition.name);
    }
    const outcome = await search.process(node, context);
    formulation.observe(node.state as MasterState, outcome, context.incumbent());
    return outcome;
  }

  /** Until the search begins, it is not known which blocks the user's oracles take. */
  const oracleOf = (block: number): string =>
    (search ? oracles.answering[block] : chain[0]?.name) ?? pricing.nameOf(block);

  const { integral, costUnit, evaluate } = evaluator;
  return {
    phase: 'masterLp',
    continuous: true,
    integral,
    costUnit,
    evaluate,
    root: () => ({ bound: -Infinity, state: ROOT }),
    process,
    blocks: () => blockFigures(master, stated.decomposition !== null, oracleOf),
    sourceOfBounds: chain.map(({ name }) => `oracle "${name}"`).join(' and ') || "the blocks' solvers",
    scrutiny:
      chain.length > 0
        ? {
            async before() {},
            after: (seconds, control) => auditOracles(master, oracles, highs, seconds, control),
          }
        : undefined,
    ...(close && { close }),
    dispose() {
      workspace?.dispose();
      pricing.dispose();
    },
  };
}
