import type { Solution } from '../model/group.js';
import type { FinishNode } from '../plugin/finish.js';
import type { ColumnList } from './column-list.js';

/** What a frame branches on: a super-node, or −1 − type for the next group of a type that needs more. */
type Subject = number;

/** In the place of a column: the subject is left out. */
const LEFT_OUT = -1;

/** The choices that lead to a frame, and the first column that the frame has yet to try. */
export interface ColumnStep {
  readonly path: readonly (readonly [Subject, number])[];
  readonly subject: Subject;
  readonly from: number;
}

/** A partial solution. */
interface Frame {
  /** The list's base, plus all that the choices so far add. */
  spent: number;
  bound: number;
  /** The bits of the super-nodes that are in a group or left out. */
  readonly settled: Int32Array;
  /** For each type, the number of groups. */
  readonly taken: Int32Array;
  /** The first `length` entries are the columns that may still be chosen, in the list's order. */
  live: Int32Array;
  length: number;
  subject: Subject;
  /** The place in `live` to go on from: `length` stands for leaving the subject out, and more for nothing. */
  next: number;
  /** The choice that made the frame above this one. */
  chosen: number;
}

/**
 * Depth-first search for disjoint columns of a list that meet the counts and hold every
 * required super-node.
 */
export class ColumnSearch {
  nodes = 0;
  private work = 0;
  private depth = 0;
  private readonly frames: Frame[] = [];
  /** Scratch space: for each super-node, its live columns, and the least that it adds to the cost. */
  private readonly holders: Int32Array;
  private readonly shares: Float64Array;
  private readonly members: Int32Array;

  constructor(
    private readonly list: ColumnList,
    private readonly context: {
      cutoff(): number;
      offer(solution: Solution, columns: readonly number[]): void;
    },
    { step, bound }: FinishNode<ColumnStep | null>,
  ) {
    const size = list.penalties.length;
    this.holders = new Int32Array(size);
    this.shares = new Float64Array(size);
    this.members = new Int32Array(size);
    let frame = this.frameAt(0, list.count);
    for (; frame.length < list.count; frame.length++) frame.live[frame.length] = frame.length;
    frame.spent = list.base;
    frame.bound = bound;
    if (!step) {
      this.assess(frame);
      return;
    }
    for (const [subject, column] of step.path) {
      frame.subject = subject;
      frame.next = Infinity;
      frame = this.descend(frame, column);
    }
    frame.subject = step.subject;
    while (frame.next < frame.length && frame.live[frame.next] < step.from) frame.next++;
  }

  /** Searches on for about this many basic steps. Returns whether the search is complete. */
  advance(work: number, nodeLimit = Infinity): boolean {
    for (const end = this.work + work; this.depth >= 0 && this.work < end && this.nodes < nodeLimit;) {
      const frame = this.frames[this.depth];
      const column = this.nextChoice(frame);
      if (column === null) this.depth--;
      else this.assess(this.descend(frame, column));
    }
    return this.depth < 0;
  }

  /** What is yet to be searched, the deepest part first. */
  remainder(): FinishNode<ColumnStep>[] {
    const open = this.frames.slice(0, this.depth + 1);
    const choices = open.map(({ subject, chosen }) => [subject, chosen] as const);
    const parts = open.flatMap(({ bound, subject, live, length, next }, depth) => {
      const step = {
        path: choices.slice(0, depth),
        subject,
        from: next < length ? live[next] : this.list.count,
      };
      return next > length ? [] : [{ bound, step }];
    });
    return parts.reverse();
  }

  /** The share of the tree that is done, if all branches of a frame were equally large. */
  progress(): number {
    let done = 0;
    let share = 1;
    for (const { subject, live, length, next } of this.frames.slice(0, this.depth)) {
      const choices = live.subarray(0, length).filter((column) => this.serves(column, subject));
      const tried = next < length ? choices.filter((column) => column < live[next]).length : choices.length;
      share /= Math.max(1, choices.length);
      done += Math.max(0, tried - 1) * share;
    }
    return done;
  }

  private nextChoice(frame: Frame): number | null {
    const { excesses, penalties, kinds } = this.list;
    const { subject, live, length, spent } = frame;
    const cutoff = this.context.cutoff();
    if (frame.bound >= cutoff || frame.next > length) return null;
    // The groups of a type are chosen by rising excess, so those still needed have at least this one's.
    const copies = subject < 0 ? kinds[-1 - subject].fewest - frame.taken[-1 - subject] : 1;
    while (frame.next < length && spent + copies * excesses[live[frame.next]] < cutoff) {
      const column = live[frame.next++];
      if (this.serves(column, subject)) return column;
    }
    frame.next = Infinity;
    return subject >= 0 && spent + penalties[subject] < cutoff ? LEFT_OUT : null;
  }

  private serves(column: number, subject: Subject): boolean {
    const { masks, words, types } = this.list;
    return subject < 0 ? types[column] === -1 - subject : hasBit(masks, column * words, subject);
  }

  /** Opens the frame that follows from a choice. */
  private descend(parent: Frame, column: number): Frame {
    const { masks, words, excesses, types, kinds, penalties } = this.list;
    const frame = this.frameAt(++this.depth, parent.length);
    const { settled, taken } = frame;
    parent.chosen = column;
    settled.set(parent.settled);
    taken.set(parent.taken);
    frame.bound = parent.bound;
    if (column === LEFT_OUT) {
      settled[parent.subject >> 5] |= 1 << parent.subject;
      frame.spent = parent.spent + penalties[parent.subject];
    } else {
      const { pricingBound, fewest } = kinds[types[column]];
      for (let word = 0; word < words; word++) settled[word] |= masks[column * words + word];
      frame.spent =
        parent.spent + excesses[column] + (taken[types[column]]++ < fewest ? 0 : Math.max(0, pricingBound));
    }
    if (kinds.some(({ most }, type) => taken[type] < most)) this.inherit(frame, parent);
    return frame;
  }

  /** Keeps those of the parent's columns that still fit. */
  private inherit(frame: Frame, parent: Frame): void {
    const { masks, words, excesses, types, kinds } = this.list;
    const { settled, taken, live } = frame;
    const budget = this.context.cutoff() - frame.spent;
    let place = 0;
    for (; place < parent.length && excesses[parent.live[place]] < budget; place++) {
      const column = parent.live[place];
      let word = 0;
      while (word < words && (masks[column * words + word] & settled[word]) === 0) word++;
      if (word < words) continue;
      const type = types[column];
      const triedBefore = type === -1 - parent.subject && column < parent.chosen;
      if (taken[type] < kinds[type].most && !triedBefore) live[frame.length++] = column;
    }
    this.work += place;
  }

  /**
   * Offers the frame's solution if it is one, bounds the frame, and picks the subject with the
   * fewest choices.
   */
  private assess(frame: Frame): void {
    const { penalties } = this.list;
    const { holders, shares } = this;
    this.nodes++;
    this.work += 50 + penalties.length;
    if (frame.spent + this.costOfStopping(frame) < this.context.cutoff()) this.offer();
    const budget = this.context.cutoff() - frame.spent;
    frame.next = frame.length === 0 ? Infinity : 0;
    if (frame.length === 0) return;
    let { subject, choices, least } = this.neediestType(frame, budget);
    this.tally(frame);
    let sum = 0;
    let dearest = -1;
    for (let node = 0; node < penalties.length; node++) {
      if (hasBit(frame.settled, 0, node)) continue;
      sum += shares[node];
      if (penalties[node] >= budget && holders[node] < choices) [subject, choices] = [node, holders[node]];
      if (holders[node] > 0 && (dearest < 0 || penalties[node] > penalties[dearest])) dearest = node;
    }
    least = Math.max(least, sum);
    frame.subject = choices < Infinity ? subject : dearest;
    frame.bound = Math.max(frame.bound, frame.spent + least);
  }

  /** What it adds to choose no further column; Infinity if that is not allowed. */
  private costOfStopping({ taken, settled }: Frame): number {
    const { kinds, penalties } = this.list;
    let cost = 0;
    for (let type = 0; type < kinds.length; type++) {
      const { pricingBound, fewest, most } = kinds[type];
      cost += taken[type] < fewest ? Infinity : Math.max(0, -pricingBound) * (most - taken[type]);
    }
    for (let node = 0; node < penalties.length && cost < Infinity; node++) {
      if (!hasBit(settled, 0, node)) cost += penalties[node];
    }
    return cost;
  }

  /**
   * Of the types that need more groups, the one with the fewest choices;
   * and the least that all such groups add.
   */
  private neediestType(
    { taken, live, length }: Frame,
    budget: number,
  ): { subject: Subject; choices: number; least: number } {
    const { kinds, types, excesses } = this.list;
    const best = { subject: 0, choices: Infinity, least: 0 };
    kinds.forEach(({ fewest }, type) => {
      const needed = fewest - taken[type];
      if (needed <= 0) return;
      let choices = 0;
      for (let place = 0; place < length && needed * excesses[live[place]] < budget; place++) {
        if (types[live[place]] === type && choices++ === 0) best.least += needed * excesses[live[place]];
      }
      if (choices === 0) best.least = Infinity;
      if (choices < best.choices) [best.subject, best.choices] = [-1 - type, choices];
    });
    return best;
  }

  /** Each super-node adds at least its penalty, or an equal share of the excess of a column that holds it. */
  private tally({ live, length }: Frame): void {
    const { holders, shares, members, list } = this;
    holders.fill(0);
    shares.set(list.penalties);
    for (let place = 0; place < length; place++) {
      const size = this.unpack(live[place]);
      const share = list.excesses[live[place]] / size;
      for (let index = 0; index < size; index++) {
        holders[members[index]]++;
        if (share < shares[members[index]]) shares[members[index]] = share;
      }
      this.work += 2 * size + list.words;
    }
  }

  /** Writes a column's super-nodes to `members`, and returns their number. */
  private unpack(column: number): number {
    const { masks, words } = this.list;
    let size = 0;
    for (let word = 0; word < words; word++) {
      for (let bits = masks[column * words + word]; bits !== 0; bits &= bits - 1) {
        this.members[size++] = (word << 5) + 31 - Math.clz32(bits & -bits);
      }
    }
    return size;
  }

  private offer(): void {
    this.work += 100 * this.depth;
    const columns = this.frames
      .slice(0, this.depth)
      .map(({ chosen }) => chosen)
      .filter((column) => column !== LEFT_OUT);
    const itemsOf = (column: number): number[] => [...this.members.subarray(0, this.unpack(column))];
    this.context.offer(
      columns.map((column) => ({ items: itemsOf(column), type: this.list.types[column] })),
      columns,
    );
  }

  /** An empty frame with room for this many live columns. */
  private frameAt(depth: number, room: number): Frame {
    const frame = (this.frames[depth] ??= {
      spent: 0,
      bound: 0,
      length: 0,
      subject: 0,
      next: 0,
      chosen: LEFT_OUT,
      settled: new Int32Array(this.list.words),
      taken: new Int32Array(this.list.kinds.length),
      live: new Int32Array(room),
    });
    if (frame.live.length < room) frame.live = new Int32Array(room);
    frame.length = frame.next = 0;
    return frame;
  }
}

function hasBit(words: Int32Array, start: number, bit: number): boolean {
  return ((words[start + (bit >> 5)] >>> bit) & 1) === 1;
}
