import type { SolutionFormat } from '../../../plugin/api.js';
import { fleetOf, routeCost, type RoutingInstance } from '../instance.js';
import { networkOf } from '../scaling.js';
import { tidy } from '../units.js';

/** The number of the first customer. The depots come before it, from 0. */
const firstOf = (instance: RoutingInstance): number => networkOf(instance)?.depots ?? 1;

/** Where vehicles differ, the kind of each in the input's order: route k is that of vehicle k. Otherwise null. */
function slotsOf(instance: RoutingInstance): number[] | null {
  const fleet = networkOf(instance)?.fleet ?? [];
  if (fleet.length < 2) return null;
  return fleet
    .flatMap((kind, type) => (kind.members ?? [{ ...kind, place: type }]).map((each) => ({ ...each, type })))
    .sort((a, b) => a.place - b.place)
    .flatMap(({ count, type }) => Array<number>(Math.min(count, instance.labels.length)).fill(type));
}

/** The solutions of CVRPLIB and PyVRP. They number the customers in the instance's order, whatever that calls them. */
export const solFormat: SolutionFormat<RoutingInstance> = {
  write(instance, { groups, groupTypes = [], objective }) {
    const numbers = new Map(instance.labels.map((label, item) => [label, item + firstOf(instance)]));
    const left = fleetOf(instance).kinds.map((_, type) =>
      groups.filter((_, index) => groupTypes[index] === type),
    );
    const routes = (slotsOf(instance)?.map((type) => left[type].shift() ?? []) ?? groups).map(
      (route, index) => `Route #${index + 1}:${route.map((label) => ` ${numbers.get(label)}`).join('')}\n`,
    );
    return `${routes.join('')}Cost ${Number.isInteger(objective) ? objective : tidy(objective)}\n`;
  },

  read(instance, source) {
    const { labels } = instance;
    const [first, slots] = [firstOf(instance), slotsOf(instance)];
    const groups: string[][] = [];
    const types: number[] = [];
    let claimed: string | undefined;
    // Not `source.lines`, to which the # of a route starts a comment.
    source.text.split('\n').forEach((text, index) => {
      const fail = (cause: string): never => source.fail(cause, index + 1);
      const route = /^Route\s*#?\s*(\d+)\s*:([\d\s]*)$/i.exec(text.trim());
      const cost = /^Cost[\s:]+(\d+(?:\.\d+)?(?:e[+-]?\d+)?)$/i.exec(text.trim());
      if (route) {
        const labelOf = (number: string): string =>
          labels[Number(number) - first] ??
          fail(`a customer must be from ${first} to ${first + labels.length - 1}, not ${number}`);
        groups.push((route[2].match(/\d+/g) ?? []).map(labelOf));
        types.push(
          slots
            ? (slots[Number(route[1]) - 1] ??
                fail(`a route's number is that of its vehicle, from 1 to ${slots.length}`))
            : 0,
        );
      } else if (cost) {
        claimed = claimed === undefined ? cost[1] : fail('there is a cost already');
      } else if (!/^\s*(#|$)/.test(text)) fail('a line must be like "Route #1: 3 1 2" or "Cost 784"');
    });
    if (groups.length === 0 && claimed === undefined) source.fail('there is no route');
    const objective = claimed === undefined ? undefined : unrounded(claimed, instance, groups, types);
    return { groups, ...(slots && { groupTypes: types }), objective };
  },
};

/** A cost with decimals is rounded. It claims the routes' own cost if that rounds to it. */
function unrounded(
  claimed: string,
  instance: RoutingInstance,
  routes: readonly (readonly string[])[],
  types: readonly number[],
): number {
  const items = new Map(instance.labels.map((label, item) => [label, item]));
  const served = new Set(routes.flat());
  const penalties = instance.labels.map((label, item) =>
    served.has(label) ? 0 : (fleetOf(instance).penalties?.[item + 1] ?? NaN),
  );
  const costs = routes.map((route, index) =>
    route.length === 0
      ? 0
      : (routeCost(
          instance,
          route.map((label) => items.get(label) ?? 0),
          types[index],
        ) ?? NaN),
  );
  const total = [...costs, ...penalties].reduce((sum, cost) => sum + cost, 0);
  const decimals = /\.(\d+)$/.exec(claimed)?.[1].length;
  return decimals && Math.abs(total - Number(claimed)) <= 0.5 * 10 ** -decimals ? total : Number(claimed);
}
