import { PluginError } from '../../../model/errors.js';
import type { GroupType } from '../../../model/group.js';
import type { GroupingRules } from '../../../model/rules.js';
import { checkShape, flag, members, method } from '../../../model/schema.js';
import { follows, outlined } from '../../described.js';
import type { Oracle } from '../../oracle.js';
import { checkGraph, checkItems } from './check-graph.js';
import { checkEmptyPaths } from './empty-paths.js';
import type { PathGraph } from './graph.js';
import { pathOracles } from './oracles.js';
import { Paths } from './paths.js';

export interface PathModelOptions<Instance> {
  /** The graph of one group type. */
  graph(instance: Instance, type: number): PathGraph;
  /** As in a problem. Default: one type without limits. */
  groupTypes?(instance: Instance): readonly GroupType[];
  /**
   * Whether a group's data is its path, as a list of places in `arcs`. A graph needs it if a group's items do
   * not tell its path, as with parallel arcs or vertices without items. Default false.
   */
  readonly data?: boolean;
}

/** The members of a problem's definition that follow from its graphs. */
export interface PathModel<Instance>
  extends
    Required<Pick<GroupingRules<Instance>, 'ordered' | 'repeats' | 'cost' | 'variables' | 'measure'>>,
    Pick<GroupingRules<Instance>, 'groupTypes' | 'data'> {
  /** The heuristic `quick-paths` and the exact `paths`. */
  readonly oracles: readonly Oracle<Instance>[];
}

/**
 * States a problem whose groups are paths with resources, such as routes or shifts. Spread the result into
 * `defineProblem`: it gives the costs, the variables of the arcs, and the oracles that price them. Those prove
 * nothing if you replace `cost` or `measure`.
 */
export function pathModel<Instance extends object>(options: PathModelOptions<Instance>): PathModel<Instance> {
  checkShape("pathModel's argument", options, members({ graph: method }, { groupTypes: method, data: flag }));
  const { graph, groupTypes, data: hasData = false } = options;
  const known = new WeakMap<Instance, Paths[]>();
  const build = (instance: Instance): Paths[] => {
    const all = (groupTypes?.(instance) ?? [{}]).map((_, type) => {
      const given = graph(instance, type);
      checkGraph(given, type, hasData);
      return new Paths(given, type, hasData);
    });
    known.set(instance, all);
    return all;
  };
  const pathsOf = (instance: Instance, type: number): Paths => {
    const paths = (known.get(instance) ?? build(instance))[type];
    if (!paths) throw new PluginError(`Group type ${type} has no graph: give \`groupTypes\` to pathModel.`);
    return paths;
  };

  const costOf: PathModel<Instance>['cost'] = (instance, items, type, data) => {
    const paths = pathsOf(instance, type);
    return paths.arcsOf(items, data)?.reduce((sum, arc) => sum + paths.graph.arcs[arc].cost, 0) ?? null;
  };

  const cost: PathModel<Instance>['cost'] = (instance, items, type, data) =>
    items.some((item, place) => items.indexOf(item) < place) ? null : costOf(instance, items, type, data);
  const measure: PathModel<Instance>['measure'] = (instance, items, type, data) => {
    const paths = pathsOf(instance, type);
    const values: [number, string][] = [];
    for (const arc of paths.arcsOf(items, data) ?? []) {
      const counter = paths.counters[arc];
      if (counter !== null) values.push([1, counter]);
      const { measures } = paths.graph.arcs[arc];
      for (const name in measures) values.push([measures[name], name]);
    }
    return values;
  };
  // The graphs tell the groups only for as long as these two are the problem's rules.
  const outline = outlined((instance, type) => {
    const { graph, counters } = pathsOf(instance, type);
    const arcs = graph.arcs.map((arc, place) => ({ ...arc, variable: counters[place] }));
    return { graph: { ...graph, arcs }, hasData };
  });
  const oracles = pathOracles<Instance>((instance) => known.get(instance) ?? build(instance));
  for (const { price } of oracles) Object.assign(price, follows({ cost, measure }));

  return {
    ordered: true,
    repeats: costOf,
    ...(groupTypes && { groupTypes }),
    ...(hasData && { data: true }),
    // Each solve asks for the variables first, so an instance that was changed since the last gets new graphs.
    variables(this: Partial<GroupingRules<Instance>> | undefined, instance) {
      const all = build(instance);
      // Spread into a problem, this method can see the other rules.
      if (this?.items) checkWithRules(this as GroupingRules<Instance>, instance, all);
      return variablesOf(all);
    },
    cost: Object.assign(cost, outline),
    measure: Object.assign(measure, outline),
    oracles,
  };
}

function checkWithRules<Instance>(
  rules: GroupingRules<Instance>,
  instance: Instance,
  all: readonly Paths[],
): void {
  const items = rules.items(instance);
  const types = rules.groupTypes?.(instance);
  all.forEach((paths, type) => {
    checkItems(paths.graph, type, typeof items === 'number' ? items : items.length);
    checkEmptyPaths(paths, type, {
      sign: rules.sense === 'max' ? -1 : 1,
      minCount: types?.[type]?.minCount ?? 0,
      constraints: () => rules.constraints?.(instance) ?? [],
      variables: () => variablesOf(all).map((each) => (typeof each === 'string' ? each : each.name)),
    });
  });
}

function variablesOf(all: readonly Paths[]): ReturnType<PathModel<object>['variables']> {
  const counters = new Set(all.flatMap((paths) => paths.counters).filter((name) => name !== null));
  const measured = new Set(
    all.flatMap(({ graph }) => graph.arcs.flatMap((arc) => Object.keys(arc.measures ?? {}))),
  );
  for (const name of measured) {
    if (counters.has(name))
      throw new PluginError(`"${name}" is both an arc's variable and one of its measures.`);
  }
  return [...measured, ...[...counters].map((name) => ({ name, integer: true }))];
}
