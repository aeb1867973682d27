// A user's problem. Its definition says what a solution is, and so is trusted. None of its solving parts is run.
import { BelowFloor, Rejected, ruleOutOverflow, sum, Unfit, whole } from '../../fields.js';
import { hasFewGroups, MOST_GROUPS, testOnSamples, tryAllGroups } from '../../pricing/all-groups.js';
import type { Pricing, Rules } from '../../rules.js';
import { groupOf, keyOf } from '../../solution.js';
import { type Definition, inUnits, rowsOf } from './definition.js';
import { type Outline, pricingByOutline } from './outline.js';

/** Up to so many groups are all tried, although an outline describes them. */
const FEW_GROUPS = 2 ** 12;

/** What is known of a problem beside its definition. */
interface Extras {
  readonly unit: number;
  readonly identity: readonly unknown[];
  /** What it has told a ready oracle of a type's groups. */
  readonly outline?: (type: number) => Outline;
}

/** Throws an Unfit that says why, if the checker cannot take the problem. */
export function definedRules<Instance>(
  definition: Definition<Instance>,
  instance: Instance,
  { unit, identity, outline }: Extras,
): Rules {
  const { name, ordered, data: choices, verifyPricing } = definition;
  const sign = definition.sense === 'max' ? -1 : 1;
  const variables = (definition.variables?.(instance) ?? []).map((entry) =>
    typeof entry === 'string' ? { name: entry, integer: false } : entry,
  );
  const places = new Map(variables.map((variable, place) => [variable.name, place]));
  const placeOf = (variable: string | number): number =>
    whole(
      typeof variable === 'string' ? places.get(variable) : variable,
      `the place of the variable ${variable}`,
    );
  const rows = rowsOf(definition, instance, placeOf, sign * unit);
  const counted = new Set(
    rows.constraints.flatMap(({ terms }) => terms.flatMap(({ variable }) => variable ?? [])),
  );
  const isCount = (variable: number): boolean => variables[variable]?.integer === true;
  const matters = (variable: number): boolean => counted.has(variable) || isCount(variable);
  const types = (definition.groupTypes?.(instance) ?? [{}]).map(
    ({ minCount = 0, maxCount = Infinity, minSize = 1, maxSize = Infinity }) => ({
      minCount,
      maxCount,
      minSize: Math.max(1, minSize),
      maxSize,
    }),
  );
  const pieces = rows.demands.map((copies, item) => ({ items: [item], copies, profit: 0, rivals: [] }));
  const isSmall =
    !ordered && choices !== true && types.every(({ maxSize }) => hasFewGroups(pieces, maxSize, MOST_GROUPS));
  const needsOutline = ordered || !(isSmall || verifyPricing);
  const outlines = needsOutline && outline ? types.map((_, type) => outline(type)) : null;
  if (ordered && !outlines?.every(({ graph }) => graph))
    throw new Unfit('its groups have an order, and its cost and measure are not those of a pathModel');
  if (needsOutline && !outlines)
    throw new Unfit(
      'it has too many groups to try them all, or data that it does not list, and no verifyPricing',
    );
  const own = outlines
    ? { name: 'oracle', ...pricingByOutline(outlines, { unit: sign * unit, placeOf, matters }) }
    : verifyPricing && { name: 'verifyPricing', price: ownPricing, removes: false };

  const rules: Rules = {
    name,
    identity,
    sign,
    unit,
    ordered,
    ...rows,
    types,
    isCount,
    cost(group, type, data) {
      const cost = definition.cost(instance, group, type, choices && data);
      return cost === null ? null : inUnits(cost, 'the cost of a group', sign * unit);
    },
    admits(group, type, data) {
      if (typeof choices !== 'function') return !choices || data !== undefined;
      const items = ordered ? group : group.toSorted((a, b) => a - b);
      return choices(instance, items, type).some((each) => keyOf(each) === keyOf(data));
    },
    measure: (group, type, data) =>
      [...(definition.measure?.(instance, group, type, choices && data) ?? [])]
        .filter(([, variable]) => matters(placeOf(variable)))
        .map(([value, variable]) => {
          if (value < 0 && isCount(placeOf(variable)))
            throw new Unfit(`its integer variable ${variable} is negative`);
          return [whole(value, `the variable ${variable} in a group`), placeOf(variable)];
        }),
    removesSlowly: !own?.removes,
    price(request) {
      if (!own) return tryAll(request);
      if (ordered || choices === true) return own.price(request);
      if (!hasFewGroups(request.pieces, types[request.type].maxSize, outlines ? FEW_GROUPS : MOST_GROUPS)) {
        own.price(request);
        return testOnSamples(rules, request, { ...own, tryAll });
      }
      own.price({ ...request, threshold: request.highest });
      try {
        tryAll(request);
      } catch (error) {
        throw error instanceof BelowFloor
          ? new Rejected(`${error.message}, and ${own.name} missed it`)
          : error;
      }
    },
  };

  function tryAll(request: Pick<Pricing, 'type' | 'pieces' | 'visit' | 'tick'>): void {
    const { type, pieces } = request;
    const visit = (group: readonly number[]): void => {
      if (typeof choices !== 'function') return request.visit(group);
      const items = group.flatMap((place) => pieces[place].items).sort((a, b) => a - b);
      for (const data of choices(instance, items, type)) request.visit(group, data);
    };
    tryAllGroups({ ...request, visit }, types[type].maxSize);
  }

  function ownPricing(request: Pricing): void {
    const { type, pieces, scale, threshold } = request;
    const visit = (group: readonly number[], data?: unknown): void => {
      if (!group.every((place) => place in pieces))
        throw new Unfit(`its verifyPricing visits ${group.join(', ')}, which are not all places in pieces`);
      if (choices || group.length > 1) request.visit(group, data);
    };
    ruleOutOverflow(sum(pieces.map(({ profit, copies }) => Math.abs(profit) * copies)));
    if (!choices) pieces.forEach((_, place) => request.visit([place]));
    const prices = variables.map((_, place) => request.prices[place] ?? 0);
    const asked = { type, pieces, prices, scale: sign * scale + 0, threshold, visit };
    // A generator or an async function would return before it has visited anything.
    if ((definition.verifyPricing?.(instance, asked) as unknown) !== undefined)
      throw new Unfit('its verifyPricing must visit all groups at once, and return nothing');
  }

  const undeclared = [...counted].find((place) => !isCount(place));
  if (verifyPricing && !outlines && undeclared !== undefined)
    throw new Unfit(
      `a constraint counts the variable ${variables[undeclared]?.name}, which is not declared integer`,
    );
  // These find a number that is not whole.
  outlines?.forEach(({ groups = [] }, type) =>
    groups.forEach(({ items, data }) => groupOf(rules, items, type, data)),
  );
  for (const type of !own && undeclared !== undefined ? types.keys() : [])
    tryAll({ type, pieces, visit: (items, data) => groupOf(rules, items, type, data), tick() {} });
  return rules;
}
