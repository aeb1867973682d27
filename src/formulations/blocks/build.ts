import { MipBuilder } from '../../highs/mip-builder.js';
import { withRows } from '../../highs/rows.js';
import { InputError, PluginError } from '../../model/errors.js';
import type { Term, Variable } from '../../model/linear-model.js';
import type { Decomposition, MatrixModel } from '../../model/matrix-model.js';
import { anything, checkShape, members, method, text } from '../../model/schema.js';
import type { BlockModel, BlockOptions, ModelPart, Problem } from '../../plugin/definition.js';
import { withoutNoise } from './scaling.js';

export type ModelProblem = Extract<Problem, { kind: 'model' }>;

/** A problem's model, and its blocks if it states any. */
export interface StatedModel {
  readonly model: MatrixModel;
  readonly decomposition: Decomposition | null;
  /** For each block of the decomposition, where it has any. */
  readonly options?: readonly BlockOptions[];
}

/** Under this key, a definition whose instance holds a model already gives it as it is, in the place of `build`. */
export const STATED = Symbol.for('branch-and-price.stated');

const stated = new WeakMap<ModelProblem, StatedModel>();

/** Made once for each problem object. */
export function modelOf(problem: ModelProblem): StatedModel {
  const given = (problem.definition as { [STATED]?: (instance: unknown) => StatedModel })[STATED];
  if (!stated.has(problem)) {
    const found = given?.(problem.instance) ?? build(problem);
    stated.set(problem, { ...found, model: withoutNoise(found.model) });
  }
  return stated.get(problem) as StatedModel;
}

const blockShape = members({}, { name: text, data: anything, allows: method });

/** Nothing waits for a promise: half a model would be solved as the whole, and any point would count as allowed. */
function atOnce<Value>(value: Value, who: string): Value {
  if (typeof (value as Partial<PromiseLike<unknown>> | null)?.then !== 'function') return value;
  Promise.resolve(value).catch(() => undefined);
  throw new PluginError(
    `${who} cannot be async or return a promise. Load its data first, and pass that as the instance.`,
  );
}

function guarded(options: BlockOptions): BlockOptions {
  const { name, data } = options;
  const allows = options.allows?.bind(options);
  return allows ? { name, data, allows: (values) => atOnce(allows(values), "A block's `allows`") } : options;
}

function build({ definition, instance }: ModelProblem): StatedModel {
  const builder = new MipBuilder();
  const rowNames: string[] = [];
  const blocks: { options: BlockOptions; rows: number[]; loose: Set<Variable> }[] = [];
  const partOf = (block?: (typeof blocks)[number]): ModelPart => {
    const own = (variable: Variable): Variable => (block?.loose.add(variable), variable);
    return {
      binary: (options) => own(builder.binary(options)),
      integer: (options) => own(builder.integer(options)),
      continuous: (options) => own(builder.continuous(options)),
      constrain(terms, relation, rightHandSide, name = `row${rowNames.length + 1}`) {
        builder.constrain(terms, relation, rightHandSide);
        block?.rows.push(rowNames.length);
        rowNames.push(name);
        for (const [coefficient, variable] of terms) if (coefficient !== 0) block?.loose.delete(variable);
      },
    };
  };
  const model: BlockModel = {
    ...partOf(),
    addToObjective: (terms, constant) => builder.addToObjective(terms, constant),
    block(options = {}) {
      checkShape('A block of the model', options, blockShape);
      return partOf(blocks[blocks.push({ options: guarded(options), rows: [], loose: new Set() }) - 1]);
    },
  };
  try {
    atOnce(definition.build(model, instance), "A model's build");
  } catch (cause) {
    if (cause instanceof InputError || cause instanceof PluginError) throw cause;
    throw new PluginError(`The model's build threw: ${(cause as Error)?.stack ?? String(cause)}`, { cause });
  }

  // A decomposition is a set of rows, so a row without limits holds the variables of a block that its other rows lack.
  const firstFree = rowNames.length;
  for (const block of blocks) {
    const terms = Array.from(block.loose, (variable): Term => [1, variable]);
    if (terms.length > 0) partOf(block).constrain(terms, '>=', 0);
  }
  const built = builder.build();
  const { costs, constant, names, rowLower, rowStarts } = built;
  rowLower.fill(-Infinity, firstFree);
  const named = {
    names: distinct(
      names.map((name, index) => name ?? `x${index + 1}`),
      'variables',
    ),
    rowNames: distinct(rowNames, 'rows'),
  };
  const kept = blocks.filter(({ rows }) => rows.some((row) => rowStarts[row + 1] > rowStarts[row]));
  return {
    model: { sense: definition.sense, costs, constant, ...withRows(built, []), ...named },
    decomposition: kept.length > 0 ? kept.map(({ rows }) => rows) : null,
    options: kept.map(({ options }) => options),
  };
}

function distinct(names: readonly string[], kind: string): readonly string[] {
  const seen = new Set<string>();
  const twice = names.find((name) => seen.size === seen.add(name).size);
  if (twice !== undefined) throw new PluginError(`The model has two ${kind} named ${JSON.stringify(twice)}.`);
  return names;
}
