import { InputError, PluginError } from '../model/errors.js';
import { evaluateGroups } from '../model/evaluate.js';
import type { Solution } from '../model/group.js';
import { Grouping } from '../model/grouping.js';
import type { Problem, ProblemDefinition, SearchProblemDefinition } from './definition.js';

/** A solution by the labels of its items. Numbers stand for the labels that they print as. */
export type LabelGroups = readonly (readonly (string | number)[])[];

/** Checks and labels the solutions of one instance, whichever kind of problem it is. */
export interface Evaluator {
  /** 1 for min and −1 for max: the factor between the problem's values and the framework's. */
  readonly sign: 1 | -1;
  readonly integral: boolean;
  /** The minimised cost, and the form to keep. Throws an InputError that says why a solution is infeasible. */
  readonly evaluate: (solution: Solution) => { readonly cost: number; readonly solution: Solution };
  /** `groupTypes` is present only where the problem has several. */
  readonly toLabels: (solution: Solution) => { groups: string[][]; groupTypes?: number[] };
  /** Throws an InputError for a label that the instance does not have. */
  readonly fromLabels: (groups: LabelGroups, types?: readonly number[]) => Solution;
}

export function evaluatorOf<Instance>(problem: Problem<Instance>): Evaluator {
  return problem.kind === 'grouping'
    ? groupingEvaluator(problem.definition as ProblemDefinition<unknown>, problem.instance)
    : searchEvaluator(problem.definition, problem.instance);
}

function groupingEvaluator(definition: ProblemDefinition<unknown>, instance: unknown): Evaluator {
  const grouping = new Grouping(definition, instance);
  const { sign, integral, labels } = grouping;
  return {
    sign,
    integral,
    evaluate: (solution) => {
      const found = evaluateGroups(grouping, solution);
      if (!definition.tidy) return found;
      try {
        const tidied = evaluateGroups(grouping, definition.tidy(instance, found.solution));
        if (tidied.cost <= found.cost + 1e-9 * Math.abs(found.cost)) return tidied;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new PluginError(`The problem's tidy made a solution infeasible: ${error.message}`);
      }
      throw new PluginError("The problem's tidy made a solution worse.");
    },
    toLabels: (solution) => ({
      groups: solution.map(({ items }) => items.map((item) => labels[item])),
      ...(grouping.types.length > 1 && { groupTypes: solution.map(({ type = 0 }) => type) }),
    }),
    fromLabels: (groups, types) => {
      checkShape(groups, types);
      const itemOf = indexOf(labels);
      const lists = groups.map((group, index) => itemsOf(group, index, itemOf));
      const chosen = types ?? guessTypes(grouping, lists);
      return lists.map((items, index) => ({ items, type: chosen[index] }));
    },
  };
}

function searchEvaluator<Instance>(
  definition: SearchProblemDefinition<Instance>,
  instance: Instance,
): Evaluator {
  const sign = definition.sense === 'min' ? 1 : -1;
  const labels = definition.labels(instance);
  let integral: boolean | undefined;
  return {
    sign,
    get integral() {
      if (integral !== undefined) return integral;
      const search = definition.search(instance);
      integral = search.integral;
      search.dispose?.();
      return integral;
    },
    evaluate: (solution) => {
      checkGroupCount(solution.length, labels.length);
      const copy = solution.map(({ items }, index) => ({
        items: distinctItems(items, index, labels[index]),
      }));
      const objective = definition.evaluate(instance, copy);
      if (Number.isFinite(objective)) return { cost: sign * objective + 0, solution: copy };
      throw new PluginError(`The problem's evaluate gave ${objective}, which is not a finite number.`);
    },
    toLabels: (solution) => ({
      groups: solution.map(({ items }, index) => items.map((item) => labels[index][item])),
    }),
    fromLabels: (groups) => {
      checkShape(groups);
      checkGroupCount(groups.length, labels.length);
      return groups.map((group, index) => ({ items: itemsOf(group, index, indexOf(labels[index])) }));
    },
  };
}

function checkShape(groups: LabelGroups, types?: readonly number[]): void {
  const isLabel = (label: unknown): boolean => typeof label === 'string' || typeof label === 'number';
  if (!Array.isArray(groups) || !groups.every((group) => Array.isArray(group) && group.every(isLabel))) {
    throw new InputError('A solution must be a list of groups, each a list of labels.');
  }
  if (types && !(Array.isArray(types) && types.length === groups.length && types.every(Number.isInteger))) {
    throw new InputError('groupTypes must have one whole number for each group.');
  }
}

function checkGroupCount(found: number, needed: number): void {
  if (found !== needed) throw new InputError(`There are ${found} groups, and exactly ${needed} are needed.`);
}

function indexOf(labels: readonly string[]): Map<string, number> {
  return new Map(labels.map((label, item) => [label, item]));
}

function itemsOf(group: LabelGroups[number], index: number, itemOf: Map<string, number>): number[] {
  return group.map((label) => {
    const item = itemOf.get(String(label));
    if (item !== undefined) return item;
    throw new InputError(`Group ${index + 1} holds ${JSON.stringify(label)}, which is no item.`);
  });
}

function distinctItems(items: readonly number[], index: number, labels: readonly string[]): number[] {
  const seen = new Set<number>();
  for (const item of items) {
    if (labels[item] === undefined)
      throw new InputError(`Group ${index + 1} holds ${item}, which is no item.`);
    if (seen.has(item)) throw new InputError(`Group ${index + 1} holds ${labels[item]} twice.`);
    seen.add(item);
  }
  return [...seen];
}

/** Gives each group the cheapest type that allows it and is not used up, or else one that explains the fault. */
function guessTypes(grouping: Grouping, groups: readonly (readonly number[])[]): number[] {
  const left = grouping.types.map(({ maxCount }) => maxCount);
  if (left.length === 1) return groups.map(() => 0);
  return groups.map((items) => {
    const costs = left.map((_, type) => grouping.cost([...new Set(items)], type) ?? Infinity);
    const allowed = [...costs.keys()].filter((type) => costs[type] < Infinity);
    allowed.sort((a, b) => costs[a] - costs[b]);
    const type = allowed.find((candidate) => left[candidate] > 0) ?? allowed[0] ?? 0;
    left[type]--;
    return type;
  });
}
