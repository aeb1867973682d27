import { sumOver } from '../../model/duals.js';
import type { Group } from '../../model/group.js';
import type { Term } from '../../model/linear-model.js';
import { priceOf } from '../../model/prices.js';
import { anything, checkShape, count, members } from '../../model/schema.js';
import { described, listed, outlined } from '../described.js';
import type { Oracle, PricingSpace } from '../oracle.js';
import { searchOracle } from '../search-oracle.js';

/** A listed group in terms of one node's super-nodes. */
interface Entry {
  readonly group: readonly number[];
  readonly data: unknown;
  readonly cost: number;
  readonly values: readonly Term[];
}

const groupShape = members({ items: anything }, { type: count(0), data: anything });

/** About a millisecond. */
const ENTRIES_PER_STEP = 20_000;

/**
 * An exact oracle for a problem whose groups are all given, as crew pairings often are. `groups` lists them,
 * each once, by the items of the instance that it gets. Those that `cost` refuses are passed over.
 */
export function listOracle<Instance>(
  name: string,
  groups: (instance: Instance) => Iterable<Group>,
): Oracle<Instance> {
  const subject = `A group of oracle "${name}"`;
  const entriesAt = new WeakMap<object, Entry[]>();
  const oracle = searchOracle<Instance>(name, function* (request, sink) {
    const { space, duals, groupDual, prices, feasibility } = request;
    const sign = request.sense === 'min' ? 1 : -1;
    const entries = entriesAt.get(space) ?? [];
    if (!entriesAt.has(space)) {
      const placer = new Placer(space);
      let seen = 0;
      for (const given of groups(space.instance)) {
        checkShape(subject, given, groupShape);
        const { items, type = 0, data } = given;
        if (++seen % (ENTRIES_PER_STEP / 20) === 0 && request.shouldStop()) return false;
        for (const group of type === space.type ? placer.groupsOf(items) : []) {
          const cost = space.cost(group, data);
          if (cost !== null) entries.push({ group, data, cost, values: space.measure(group, data) });
        }
      }
      entriesAt.set(space, entries);
    }
    for (let index = 0; index < entries.length; index++) {
      const { group, data, cost, values } = entries[index];
      const paid = groupDual + sumOver(group, duals) + (prices ? priceOf(values, prices) : 0);
      const gain = sign * (paid - (feasibility ? 0 : cost));
      if (gain > Math.min(0, sink.threshold)) sink.take(group, gain, data);
      if (index % ENTRIES_PER_STEP === ENTRIES_PER_STEP - 1) yield Infinity;
    }
    return true;
  });
  const description = described((grouping) =>
    Array.from(
      groups(grouping.instance as Instance),
      ({ items, type = 0, data }) => grouping.blocks[type] && grouping.column(items, type, data),
    ),
  );
  return {
    ...oracle,
    ...description,
    ...listed,
    ...outlined((instance, wanted) => ({
      groups: [...groups(instance)].filter(({ type = 0 }) => type === wanted),
    })),
    pricesFeasibility: true,
    pricesCopies: true,
    pricesVariables: true,
  };
}

/** Finds the ways in which a node's super-nodes make up a list of items: one at most, unless items have copies. */
class Placer {
  /** By item, the super-nodes that begin with it, or whose least item it is. */
  private readonly starting = new Map<number, number[]>();
  private readonly parts: (readonly number[])[];

  constructor(private readonly space: PricingSpace<unknown>) {
    this.parts = space.superNodes.map((_, node) => this.arranged(space.itemsOf(node)));
    this.parts.forEach(([first], node) =>
      this.starting.set(first, [...(this.starting.get(first) ?? []), node]),
    );
  }

  groupsOf(items: readonly number[]): number[][] {
    const found: number[][] = [];
    if (items.length > 0) this.extend([], this.arranged(items), found);
    return found;
  }

  private extend(group: number[], rest: readonly number[], found: number[][]): void {
    if (rest.length === 0) return void found.push([...group]);
    const last = group.at(-1) ?? -1;
    for (const node of this.starting.get(rest[0]) ?? []) {
      // Super-nodes that begin alike are taken in one order only.
      if (!this.space.ordered && node < last && this.parts[last][0] === rest[0]) continue;
      const left = this.without(rest, this.parts[node]);
      if (!left) continue;
      group.push(node);
      this.extend(group, left, found);
      group.pop();
    }
  }

  private without(items: readonly number[], part: readonly number[]): number[] | null {
    const rest = items.slice(1);
    for (let index = 1; index < part.length; index++) {
      const place = rest.indexOf(part[index]);
      if (place < 0 || (this.space.ordered && place > 0)) return null;
      rest.splice(place, 1);
    }
    return rest;
  }

  private arranged(items: readonly number[]): readonly number[] {
    return this.space.ordered ? items : items.toSorted((a, b) => a - b);
  }
}
