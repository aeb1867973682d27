// The search for sparse graphs, where few pieces have the same clients. Real numbers only steer it: the bound holds for
// any whole pulls and multipliers.
import { sum } from '../../fields.js';
import type { Graph, Report, Terms } from './graph.js';

/** Shares count a client as this many parts. They are first summed in finer ones. */
const PARTS = 2 ** 10;
const FINE_PARTS = 2 ** 32;
const MOST_PULL = 2 ** 16;

interface Candidate {
  readonly piece: number;
  /** Where the clients that it would add lie in the array of its level. */
  readonly first: number;
  readonly end: number;
  /** For the clients that are reached already. */
  readonly surcharge: number;
  pull: number;
  share: number;
  /** Scratch space of `narrow`. */
  value: number;
  ratio: number;
  focused: number;
  affordable: boolean;
}

/** The least and the most of a cluster's load, which is the sum of its slopes. */
type Range = readonly [number, number];

/** Whether the numbers of this search stay exact. None passes 8 · PARTS times the first limit, or FINE_PARTS times the second. */
export function fitsShares({ bases, slopes, clients }: Graph, { threshold }: Terms): boolean {
  const largest = sum([...bases].map(Math.abs)) + 2 * clients * sum([...slopes]) + Math.abs(threshold);
  return largest <= 2 ** 39 && clients <= 2 ** 20 && slopes.some((slope) => slope > 0);
}

/**
 * Finds the clients that each cluster S above the threshold reaches. It asks of one candidate after another whether S
 * reaches all its clients. On the one way of true answers, S reaches all but `spared`, lies among the candidates, has its
 * load in one of the ranges, and does not reach all clients of a `passed` piece.
 */
export function searchByShares(graph: Graph, { threshold, leastGains, tick }: Terms, report: Report): void {
  const { size, clients, words, spares, neighbors, slopes } = graph;
  const needs = Int32Array.from(slopes, (_, piece) => graph.sparedFor(piece, leastGains[piece]));
  const levels = [Int32Array.from(neighbors.flatMap((own) => [...own]))];
  const totals = new Float64Array(clients);
  const passed: number[] = [];

  function isReached(piece: number, spared: Int32Array): boolean {
    for (let word = 0; word < words; word++) if (spared[word] & ~spares[piece * words + word]) return false;
    return true;
  }

  /** Splits each client among the candidates that would add it. So a cluster adds at least the sum of its shares. */
  function split(candidates: readonly Candidate[], added: Int32Array): void {
    totals.fill(0);
    for (const { first, end, pull } of candidates)
      for (let at = first; at < end; at++) totals[added[at]] += pull;
    // The quotient of whole numbers below 2⁵³ is never rounded up to a whole number.
    for (let client = 0; client < clients; client++)
      totals[client] = Math.floor(FINE_PARTS / (totals[client] || 1));
    for (const candidate of candidates) {
      let perPull = 0;
      for (let at = candidate.first; at < candidate.end; at++) perPull += totals[added[at]];
      candidate.share = Math.floor((candidate.pull * perPull) / (FINE_PARTS / PARTS));
    }
  }

  /**
   * Each client that a cluster adds costs its whole load. So in parts, a cluster of a range is worth at most the sum of
   * value = gain now − least load · share. Take a multiplier times its slope off each value, and give it back times the
   * load: then the positive values bound all clusters, and a negative one lowers the bound of those that hold its piece.
   * Returns the ranges that may pass the threshold, and marks the candidates that can be in such a cluster.
   */
  function narrow(candidates: Candidate[], count: number, ranges: readonly Range[]): Range[] {
    let total = 0;
    for (const candidate of candidates)
      [candidate.affordable, total] = [false, total + slopes[candidate.piece]];
    return ranges.filter(([least, most], place) => {
      if (least > total) return false;
      for (let at = 0; at < candidates.length; at++) {
        const candidate = candidates[at];
        candidate.value =
          PARTS * (graph.gain(candidate.piece, count) - candidate.surcharge) - least * candidate.share;
        candidate.ratio = candidate.value / (slopes[candidate.piece] || 1e-9);
        let to = at;
        for (; to > 0 && candidates[to - 1].ratio < candidate.ratio; to--)
          candidates[to] = candidates[to - 1];
        candidates[to] = candidate;
      }
      // The best multiplier is the ratio at which the best candidates fill the load.
      let ratio = Infinity;
      for (let at = 0, load = 0; at < candidates.length && load < (ratio > 0 ? most : least); at++) {
        ({ ratio } = candidates[at]);
        load += slopes[candidates[at].piece];
      }
      const multiplier = Math.round(Math.max(-2 * PARTS * clients, Math.min(2 * PARTS * clients, ratio)));
      let excess = multiplier * (multiplier > 0 ? most : least) - PARTS * threshold;
      for (const candidate of candidates)
        excess += Math.max(0, (candidate.value -= multiplier * slopes[candidate.piece]));
      for (const candidate of candidates) {
        candidate.affordable ||= excess + Math.min(0, candidate.value) > 0;
        if (place === ranges.length >> 1) candidate.focused = candidate.value / (PARTS * (least || 1));
      }
      return excess > 0;
    });
  }

  /** `count` is the size of `spared`. */
  function expand(
    depth: number,
    spared: Int32Array,
    count: number,
    candidates: Candidate[],
    ranges: readonly Range[],
  ): void {
    const added = levels[depth];
    const passedBefore = passed.length;
    for (let isNew = true; ; isNew = false) {
      tick();
      for (let passes = depth === 0 ? 8 : 1; passes > 0; passes--) {
        split(candidates, added);
        ranges = narrow(candidates, count, ranges);
        candidates = candidates.filter(({ affordable }) => affordable);
        candidates.forEach(adjustPull);
      }
      if (candidates.length === 0) break;
      if (isNew) reportSet(spared, count);
      const branch = candidates.reduce((best, other) => (scoreOf(other) > scoreOf(best) ? other : best));
      if (branch.first === branch.end) break;
      const next = spared.map((bits, word) => bits & spares[branch.piece * words + word]);
      const left = count - (branch.end - branch.first);
      if (!passed.some((piece) => isReached(piece, next)))
        expand(depth + 1, next, left, inherit(candidates, branch, depth, next, left), ranges);
      passed.push(branch.piece);
      candidates = candidates.filter((candidate) => candidate !== branch);
    }
    passed.length = passedBefore;
  }

  /** The candidates one level down, without those that would leave too few clients spared for their gain. */
  function inherit(
    candidates: readonly Candidate[],
    branch: Candidate,
    depth: number,
    spared: Int32Array,
    count: number,
  ): Candidate[] {
    const [from, into] = [levels[depth], (levels[depth + 1] ??= new Int32Array(levels[0].length))];
    const heirs: Candidate[] = [];
    let end = 0;
    for (const candidate of candidates) {
      const first = end;
      for (let at = candidate.first; at < candidate.end; at++) {
        into[end] = from[at];
        end += (spared[from[at] >> 5] >>> from[at]) & 1;
      }
      if (count - (end - first) < needs[candidate.piece]) continue;
      let { surcharge } = candidate;
      const row = graph.surcharges?.[candidate.piece];
      if (row) for (let at = branch.first; at < branch.end; at++) surcharge += row[from[at]];
      heirs.push(candidateOf(candidate.piece, first, end, candidate.pull, surcharge));
    }
    return heirs;
  }

  function reportSet(spared: Int32Array, count: number): void {
    const members: number[] = [];
    for (let piece = 0; piece < size; piece++)
      if (needs[piece] <= count && isReached(piece, spared)) members.push(piece);
    const worth = sum(members.map((piece) => Math.max(0, graph.gain(piece, count))));
    if (worth > threshold && graph.countSpared(members) === count) report(members, count, worth);
  }

  let end = 0;
  const everyone = neighbors.map((own, piece) =>
    candidateOf(piece, end, (end += own.size), Math.sqrt(MOST_PULL)),
  );
  const all = new Int32Array(words);
  for (let client = 0; client < clients; client++) all[client >> 5] |= 1 << client;
  expand(0, all, clients, everyone, rangesOf([...slopes]));
}

function candidateOf(piece: number, first: number, end: number, pull: number, surcharge = 0): Candidate {
  return {
    piece,
    first,
    end,
    surcharge,
    pull,
    share: 0,
    value: 0.5,
    ratio: 0.5,
    focused: 0.5,
    affordable: false,
  };
}

/** Narrow ranges that hold every load: 0 if a slope is, and the multiples of the slopes' common divisor from the least slope on. */
function rangesOf(slopes: readonly number[]): Range[] {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const [unit, total] = [slopes.reduce(divisor), sum(slopes)];
  const ranges: Range[] = slopes.includes(0) ? [[0, 0]] : [];
  for (let least = slopes.reduce((low, slope) => Math.min(low, slope || low), total); least <= total;) {
    const most = least + unit * Math.floor(least / unit / 32);
    ranges.push([least, most]);
    least = most + unit;
  }
  return ranges;
}

/** A candidate that gains in the bound gets more of its clients from now on. */
function adjustPull(candidate: Candidate): void {
  const added = candidate.end - candidate.first;
  const change = Math.max(-0.5, Math.min(0.5, (candidate.focused * Math.sqrt(added)) / (added + 1)));
  candidate.pull = Math.max(
    1,
    Math.min(MOST_PULL, Math.round((candidate.pull * (1 + change)) / (1 - change))),
  );
}

/** It is best to branch on a promising candidate that adds many clients. */
function scoreOf({ first, end, focused }: Candidate): number {
  return first === end ? -Infinity : end - first + 4 * focused;
}
