import { sum, Unfit, whole } from '../../fields.js';
import type { GroupType, Row, Rules, Term, VerifyRequest } from '../../rules.js';

type Quantity = string | number | { readonly item?: number; readonly type?: number };

/** It is integer. */
interface MasterVariable {
  readonly name: string;
  readonly cost?: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly item?: number;
  readonly coefficient?: number;
}

/** The members of a problem's definition that the checker reads. */
export interface Definition<Instance> {
  readonly name: string;
  readonly sense: string;
  readonly usage?: string;
  readonly ordered?: boolean;
  readonly data?: true | ((instance: Instance, items: readonly number[], type: number) => readonly unknown[]);
  items(instance: Instance): number | readonly string[];
  demands?(instance: Instance): readonly number[] | undefined;
  usages?(instance: Instance): readonly string[];
  groupTypes?(instance: Instance): readonly Partial<GroupType>[];
  cost(instance: Instance, items: readonly number[], type: number, data?: unknown): number | null;
  variables?(instance: Instance): readonly (string | { readonly name: string; readonly integer?: boolean })[];
  measure?(
    instance: Instance,
    items: readonly number[],
    type: number,
    data?: unknown,
  ): Iterable<readonly [number, string | number]>;
  masterVariables?(instance: Instance): readonly MasterVariable[];
  constraints?(instance: Instance): readonly {
    readonly terms: readonly (readonly [number, Quantity])[];
    readonly relation: string;
    readonly rightHandSide: number;
  }[];
  verifyPricing?(instance: Instance, request: VerifyRequest): void;
}

/** A cost as the checker minimises it. `unit` is negative if the problem maximises. */
export function inUnits(cost: number, what: string, unit: number): number {
  return Math.sign(unit) * whole(cost, what, Math.abs(unit));
}

/**
 * The rows and master variables of a definition. An item with master variables in its row becomes optional, with as many copies as their
 * limits leave room for, and its row becomes a further constraint. `unit` is negative if the problem maximises.
 */
export function rowsOf<Instance>(
  definition: Definition<Instance>,
  instance: Instance,
  placeOf: (variable: string | number) => number,
  unit: number,
): Pick<Rules, 'demands' | 'optional' | 'constraints' | 'masterVariables'> {
  const items = definition.items(instance);
  const given =
    definition.demands?.(instance) ?? Array<number>(typeof items === 'number' ? items : items.length).fill(1);
  const demands = given.map((demand) => whole(demand, 'a demand'));
  const usages = definition.usages?.(instance) ?? demands.map(() => definition.usage);
  // A result holds no item beyond its demand, even with `at-least-once`.
  const optional = usages.map((usage) => usage === 'at-most-once');
  const declared = definition.masterVariables?.(instance) ?? [];
  const masterVariables = declared.map(({ name, cost = 0, lower = 0, upper = Infinity }) => {
    const own = {
      cost: inUnits(cost, `the cost of ${name}`, unit),
      lower: Math.ceil(lower),
      upper: Math.floor(upper),
    };
    // Rounded duals could not keep the net cost of any other from passing 0 towards an infinite limit.
    if ((own.upper === Infinity && own.cost <= 0) || (own.lower === -Infinity && own.cost >= 0))
      throw new Unfit(
        `its master variable ${name} needs a limit on each side towards which it does not get worse`,
      );
    return own;
  });
  const masters = new Map<unknown, number>(declared.map(({ name }, place) => [name, place]));
  const rowOf = (
    terms: readonly (readonly [number, Quantity])[],
    relation: string,
    rightHandSide: number,
  ): Row => ({
    lower: relation === '<=' ? -Infinity : whole(rightHandSide, 'a right-hand side'),
    upper: relation === '>=' ? Infinity : whole(rightHandSide, 'a right-hand side'),
    terms: terms.map(([weight, quantity]): Term => {
      const master = masters.get(quantity);
      const counted =
        typeof quantity === 'object'
          ? quantity
          : master === undefined
            ? { variable: placeOf(quantity) }
            : { master };
      return { weight: whole(weight, 'a coefficient of a constraint'), ...counted };
    }),
  });
  const constraints = (definition.constraints?.(instance) ?? []).map(({ terms, relation, rightHandSide }) =>
    rowOf(terms, relation, rightHandSide),
  );
  for (const item of new Set(declared.flatMap((variable) => variable.item ?? []))) {
    const slacks = declared.filter((variable) => variable.item === item);
    const terms = slacks.map(({ name, coefficient = 1 }) => [coefficient, name] as const);
    const relation = { 'at-most-once': '<=', 'at-least-once': '>=' }[`${usages[item]}`] ?? '=';
    constraints.push(rowOf([[1, { item }], ...terms], relation, demands[item]));
    const least = slacks.map(
      ({ coefficient = 1, lower = 0, upper = Infinity }) =>
        coefficient && coefficient * (coefficient > 0 ? lower : upper),
    );
    demands[item] = whole(
      Math.ceil(demands[item] + Math.max(0, -sum(least))),
      `the most copies of item ${item}`,
    );
    optional[item] = true;
  }
  return { demands, optional, constraints, masterVariables };
}
