// Rounded capacity cuts: the routes of a solution enter a set of customers at least as often as its demand needs
// vehicles. A route that enters once carries at most the capacity, whichever way it goes on. A set that the
// windows let no route serve in one visit is entered twice at least: that is a two-path cut.
//
// A customer that is left out counts as a visit of its own, by a vehicle of the largest kind. So the cuts hold with
// penalties too, in the form that limits the arcs within the set.
import type { Constraint } from '../../plugin/api.js';
import { type Cargo, cargoesOf, fleetOf, routesFor, type RoutingInstance } from './instance.js';
import { oncePer } from '../shared/once.js';
import { needsTwoVisits } from './one-visit.js';

/** A variable that counts an arc, or both directions of an edge, with the vertices at its ends. */
export interface Link {
  readonly variable: number;
  readonly from: number;
  readonly to: number;
}

const LEAST_VIOLATION = 0.02;
const MOST_CUTS = 60;
const SETS_PER_SEED = 3;

/** For each customer, the others that the LP solution joins it to, in either direction. */
type Support = readonly (readonly { readonly other: number; readonly flow: number }[])[];

interface Violated {
  readonly members: readonly number[];
  /** How often every solution enters the set, at least. */
  readonly needed: number;
  readonly violation: number;
}

/** What limits the sets that one visit can serve. With penalties, the counts of the vehicles do not. */
const limitsOf = oncePer((instance: RoutingInstance): (Cargo & { readonly capacity: number })[] => {
  const fleet = fleetOf(instance);
  return cargoesOf(fleet).map(({ measure, amounts, holds }) => {
    const total = amounts.reduce((sum, amount) => sum + amount, 0);
    const capacity = Math.min(holds[0].capacity, total);
    return fleet.penalties
      ? { measure, capacity, amounts: amounts.map((each) => Math.min(each, capacity)), holds: [holds[0]] }
      : { measure, capacity, amounts, holds };
  });
});

const heaviestFirst = oncePer((amounts: Float64Array) =>
  [...amounts.keys()].sort((a, b) => amounts[b] - amounts[a]),
);

/** The most violated cuts that a greedy search finds. `values` holds the LP's value of each variable. */
export function capacityCuts(
  instance: RoutingInstance,
  links: readonly Link[],
  values: Float64Array,
): Constraint[] {
  const customers = instance.labels.length;
  const support = Array.from({ length: instance.size }, (): Support[number][number][] => []);
  for (const { variable, from, to } of links) {
    const flow = values[variable];
    if (flow < 1e-6 || from === 0 || to === 0 || from > customers || to > customers) continue;
    support[from].push({ other: to, flow });
    support[to].push({ other: from, flow });
  }
  const sets = new Map<string, Violated>();
  const verdicts = new Map<string, boolean>();
  const isSplit = (members: readonly number[]): boolean => {
    const key = members.toSorted((a, b) => a - b).join();
    if (!verdicts.has(key)) verdicts.set(key, needsTwoVisits(instance, members));
    return verdicts.get(key) === true;
  };
  for (let seed = 1; seed <= customers; seed++) {
    for (const limit of limitsOf(instance)) {
      for (const set of grow(instance, limit, support, seed, isSplit)) {
        const key = set.members.join();
        if (set.needed >= (sets.get(key)?.needed ?? 0)) sets.set(key, set);
      }
    }
  }
  return [...sets.values()]
    .sort(byPromise)
    .slice(0, MOST_CUTS)
    .map((set) => cutOf(instance, links, set));
}

function byPromise(a: Violated, b: Violated): number {
  return Math.round(1e6 * (b.violation - a.violation)) || a.members.length - b.members.length;
}

/**
 * Grows a set from one customer, always by the one with the most flow to and from it. Each customer is entered once,
 * so the set is entered as often as it has members, less the flow within it. Gives its best stages.
 */
function grow(
  instance: RoutingInstance,
  { amounts, holds, capacity }: Cargo & { readonly capacity: number },
  support: Support,
  seed: number,
  isSplit: (members: readonly number[]) => boolean,
): Violated[] {
  const size = instance.labels.length + 1;
  const attraction = new Float64Array(size);
  const isMember = new Uint8Array(size);
  const members: number[] = [];
  /** By the number of routes that a stage needs, the most violated one. */
  const best = new Map<number, { length: number; needed: number; violation: number }>();
  let [load, entries] = [0, 0];
  const improves = (needed: number): boolean =>
    needed - entries > (best.get(needed)?.violation ?? LEAST_VIOLATION) + 1e-6;
  /** What a vertex adds to the violation before rounding, but for a constant. Of those that no flow joins to the set, the heaviest adds most. */
  const gainOf = (vertex: number): number => attraction[vertex] + amounts[vertex] / (capacity || 1);
  const byAmount = heaviestFirst(amounts).filter((vertex) => vertex > 0 && vertex < size);
  const frontier: number[] = [];
  for (let next = seed, heaviest = 0; next > 0;) {
    members.push(next);
    isMember[next] = 1;
    load += amounts[next];
    entries += 1 - attraction[next];
    for (const { other, flow } of support[next]) {
      if (attraction[other] === 0 && !isMember[other]) frontier.push(other);
      attraction[other] += flow;
    }
    let needed = Math.max(1, routesFor(holds, load));
    if (needed === 1 && instance.times && improves(2) && isSplit(members)) needed = 2;
    needed = Math.min(needed, members.length);
    if (improves(needed)) best.set(needed, { length: members.length, needed, violation: needed - entries });
    while (isMember[byAmount[heaviest]]) heaviest++;
    next = byAmount[heaviest] ?? 0;
    for (let place = frontier.length - 1; place >= 0; place--) {
      const vertex = frontier[place];
      if (isMember[vertex]) {
        frontier[place] = frontier[frontier.length - 1];
        frontier.pop();
      } else if (gainOf(vertex) > gainOf(next)) next = vertex;
    }
  }
  return [...best.values()]
    .sort((a, b) => b.violation - a.violation)
    .slice(0, SETS_PER_SEED)
    .map(({ length, ...rest }) => ({ members: members.slice(0, length).sort((a, b) => a - b), ...rest }));
}

/** The cut over the arcs within the set or, for a large set, over those that cross its border. */
function cutOf(instance: RoutingInstance, links: readonly Link[], { members, needed }: Violated): Constraint {
  const isMember = new Uint8Array(instance.size);
  for (const vertex of members) isMember[vertex] = 1;
  const { penalties } = fleetOf(instance);
  const isOptional = (vertex: number): boolean => penalties !== null && penalties[vertex] < Infinity;
  const within = 2 * members.length <= instance.size || members.some(isOptional);
  const terms = links
    .filter(({ from, to }) => isMember[from] + isMember[to] === (within ? 2 : 1))
    .map(({ variable }) => [1, variable] as const);
  const derivation = {
    kind: within ? 'within' : 'border',
    items: members.map((vertex) => vertex - 1),
    visits: needed,
  };
  return within
    ? { name: 'capacity', terms, relation: '<=', rightHandSide: members.length - needed, derivation }
    : { name: 'capacity', terms, relation: '>=', rightHandSide: 2 * needed, derivation };
}
