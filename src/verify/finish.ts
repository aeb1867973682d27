// The steps that use the slack of a bound: no group of a solution below the goal has more excess than that.
import type { Duals } from './bound.js';
import { type Fields, quotient, Rejected, ruleOutOverflow } from './fields.js';
import type { CutGroup, Region } from './region.js';
import type { Rules } from './rules.js';
import { meets } from './solution.js';
import { expectCount } from './splits.js';

interface Candidate {
  readonly group: CutGroup;
  readonly excess: number;
}

/** The region without the groups that have one of some variables. None of them may be within the slack. */
export function remove(rules: Rules, region: Region, duals: Duals, slack: bigint, step: Fields): Region {
  const sought = new Set(step.wholes('variables'));
  for (const variable of sought) expectCount(rules, variable);
  const refute = ({ items, values }: CutGroup): void => {
    const found = values.find(([value, variable]) => value !== 0 && sought.has(variable));
    if (found)
      throw new Rejected(
        `the group of the items ${items.join(', ')} is within the slack, and has variable ${found[1]}`,
      );
  };
  duals.eachWithin(slack, refute, sought);
  return { ...region, zeros: new Set([...region.zeros, ...sought]) };
}

/** The region with only the groups within the slack. */
export function keep(region: Region, duals: Duals, slack: bigint): Region {
  return { ...region, kept: candidatesOf(duals, slack).map(({ group }) => group) };
}

function candidatesOf(duals: Duals, slack: bigint): Candidate[] {
  const candidates: Candidate[] = [];
  duals.eachWithin(slack, (group, excess) => candidates.push({ group, excess }));
  return candidates;
}

/** Throws if some of the groups within the slack make a solution below the goal. It tries all ways to put them together. */
export function search(region: Region, duals: Duals, slack: bigint, goal: number, tick: () => void): void {
  if (region.ranges.length > 0) throw new Rejected('a search cannot give values to master variables');
  const { pieces, rows } = region;
  const { counts, prices } = duals;
  const candidates = candidatesOf(duals, slack).sort((a, b) => a.excess - b.excess);
  ruleOutOverflow(Number(slack));
  const byId = (): Float64Array => new Float64Array(region.nextId);
  /** The copies that are still free, and what each that is left out adds to the bound, beyond the least that its dual gives. */
  const [left, penalties, holders, shares] = [byId(), byId(), byId(), byId()];
  pieces.forEach(({ id, copies, optional }, at) => {
    left[id] = copies;
    penalties[id] = optional ? Math.max(0, -prices.ofPieces[at]) : Infinity;
  });
  const taken = counts.map(() => 0);
  const chosen: CutGroup[] = [];

  function use(group: CutGroup, times: number): void {
    for (const id of group.ids) left[id] -= times;
    taken[group.type] += times;
  }

  function fits({ ids, type }: CutGroup): boolean {
    if (taken[type] >= counts[type].upper) return false;
    for (const id of ids) if (left[id] <= 0) return false;
    return true;
  }

  /** First come the pieces that cannot be left out, by the fewest groups that hold them, and then those that cost most to leave out. */
  function isMoreUrgent(id: number, other: number, budget: number): boolean {
    if (penalties[id] > budget && penalties[other] > budget) return holders[id] < holders[other];
    return penalties[id] > penalties[other];
  }

  /** Adds some of the `live` candidates to the chosen groups, in every way that spends no more than the budget. */
  function extend(live: readonly Candidate[], budget: number): void {
    tick();
    holders.fill(0);
    shares.set(penalties);
    for (const { group, excess } of live) {
      const share = quotient(excess, group.ids.length);
      for (const id of group.ids) {
        holders[id]++;
        if (share < shares[id]) shares[id] = share;
      }
    }
    // Each free copy adds its penalty, or its share of the excess of a group.
    let [least, subject] = [0, -1];
    for (const { id } of pieces) {
      if (left[id] < 0) return;
      if (left[id] > 0) least += left[id] * shares[id];
      if (holders[id] > 0 && (subject < 0 || isMoreUrgent(id, subject, budget))) subject = id;
    }
    if (least > budget) return;
    if (subject < 0) return refuseSolution();
    // Either some group holds the subject, and one of the list is the first that does, or none does.
    live.forEach(({ group, excess }, first) => {
      if (!group.ids.includes(subject)) return;
      const rest: Candidate[] = [];
      use(group, 1);
      for (let at = 0; at < live.length && live[at].excess <= budget - excess; at++) {
        const other = live[at].group;
        if (fits(other) && (at >= first || left[subject] <= 0 || !other.ids.includes(subject)))
          rest.push(live[at]);
      }
      chosen.push(group);
      extend(rest, budget - excess);
      chosen.pop();
      use(group, -1);
    });
    if (penalties[subject] > budget) return;
    extend(
      live.filter(({ group }) => !group.ids.includes(subject)),
      budget,
    );
  }

  function refuseSolution(): void {
    const groups = [...region.fixed, ...chosen.map((group) => ({ ...group, count: 1n }))];
    const cost = groups.reduce((total, group) => total + group.count * BigInt(group.cost), 0n);
    const hasCounts = counts.every(({ lower }, type) => taken[type] >= lower);
    if (cost < goal && hasCounts && rows.every((row) => meets(row, groups, [])))
      throw new Rejected('its search finds a solution that beats the claim');
  }

  if (slack >= 0n) extend(candidates, Number(slack));
}
