import { MipBuilder } from '../../highs/mip-builder.js';
import { solveMip } from '../../highs/solve-mip.js';
import { InputError, PluginError } from '../../model/errors.js';
import type { Solution } from '../../model/group.js';
import type { SearchSettings } from '../../model/options.js';
import type { Problem } from '../../plugin/definition.js';
import { evaluatorOf } from '../../plugin/evaluator.js';
import type { NodeContext, NodeOutcome, Search, SearchNode } from '../../tree/search.js';

interface BuiltModel {
  readonly name: string;
  readonly builder: MipBuilder;
  readonly decode: (values: Float64Array) => Solution;
}

/**
 * Builds the named compact model, or the problem's first.
 * Throws an InputError if it is unknown or too large.
 */
export function buildCompactModel({ definition, instance }: Problem, choice: string | null): BuiltModel {
  const { compactModels = {} } = definition;
  const names = Object.keys(compactModels);
  if (names.length === 0) throw new InputError(`${definition.name} has no compact model.`);
  const name = choice ?? names[0];
  if (!names.includes(name)) {
    throw new InputError(`${definition.name} has no compact model "${name}". It has: ${names.join(', ')}.`);
  }
  const builder = new MipBuilder();
  try {
    return { name, builder, decode: compactModels[name](builder, instance) };
  } catch (cause) {
    if (cause instanceof InputError) throw new InputError(`Compact model ${name}: ${cause.message}`);
    const detail = cause instanceof Error ? (cause.stack ?? cause.message) : String(cause);
    throw new PluginError(`Compact model ${name} threw: ${detail}`, { cause });
  }
}

/** A search of one node, which hands a compact model to HiGHS. */
export function createCompactSearch(problem: Problem, settings: SearchSettings): Search<null> {
  const { sign, integral, evaluate } = evaluatorOf(problem);
  const { name, builder, decode } = buildCompactModel(problem, settings.model);
  if (builder.build().products.length > 0) {
    throw new InputError(`HiGHS cannot solve the model ${name}, which is an integer QP. It is for export.`);
  }

  /** HiGHS's tolerances follow the largest coefficient, so beside a huge penalty its optimum may be none. */
  function meets(bound: number, cost: number): boolean {
    const { costs } = builder.build();
    const least = costs.reduce((size, other) => Math.min(size, Math.abs(other) || Infinity), Infinity);
    return cost - bound <= (integral ? 0.5 : Math.max(1e-6 * Math.abs(cost), 1e-4 * least));
  }

  async function process(node: SearchNode<null>, context: NodeContext<null>): Promise<NodeOutcome<null>> {
    const result = await solveMip(builder, problem.definition.sense, context, {
      seed: context.random.below(2 ** 31),
      cutoff: context.incumbent() < Infinity ? sign * context.incumbent() : undefined,
      nodeLimit: settings.rootOnly ? 1 : context.nodesLeft(),
      onSolution: (values) => context.offer(decode(values)),
      onBound: (bound) => context.advance(sign * bound),
    });
    const cost = result.values ? context.offer(decode(result.values)) : Infinity;
    const bound = sign * result.bound;
    const nodes = Math.max(1, result.nodes);
    if (result.status === 'infeasible') {
      if (context.incumbent() === Infinity) return { fate: 'infeasible', bound, nodes };
      return { fate: meets(bound, context.incumbent()) ? 'bound' : 'unproved', bound, nodes };
    }
    if (result.status === 'stopped') {
      if (settings.rootOnly && !context.shouldStop()) return { fate: 'unproved', bound, nodes };
      return { fate: 'suspended', node: { ...node, bound }, nodes };
    }
    // HiGHS's optimum counts only if the recomputed cost confirms it.
    const objective = sign * (result.objective ?? NaN);
    const tolerance = objective - bound + 1e-7 * Math.abs(objective);
    if (Math.abs(cost - objective) <= tolerance)
      return { fate: meets(bound, cost) ? 'solved' : 'unproved', bound, nodes };
    const message = `The optimum of model ${name} is ${result.objective}, but its solution is worth ${sign * cost}.`;
    if (cost < bound - 100 * tolerance) throw new PluginError(`${message} The model's bounds are not valid.`);
    context.emit({ type: 'warning', message });
    return { fate: 'unproved', bound, nodes };
  }

  return { integral, evaluate, root: () => ({ bound: -Infinity, state: null }), process };
}
