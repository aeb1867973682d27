// A cluster that reaches R clients holds only R − 1 pairs with each of them. So let each service split its gain among the
// ordered pairs of its clients, in any way. The cluster then gains at most the R best rows of that table, each with its
// R − 1 best cells. The splits are improved by multiplicative steps, for a grid of values of R, and the duals with them.
import { type BoundRequest, type Control, sharedBuffer } from '../../../plugin/api.js';
import { sum } from '../../shared/arrays.js';
import { flatten, lengthOf, type Lists, sharedWords } from '../lists.js';
import { clamp, lagrangian, type Linear } from './linear.js';

/** Each service keeps as many of its rarest clients as give at most so many pairs in all, and so many distinct ones. */
const [MOST_PAIRS, MOST_DISTINCT] = [1_500_000, 200_000];
const MOST_KEPT = 64;
/** Each reach of the grid has tables of all clients. */
const MOST_CLIENTS = 100_000;
/** From one reach of the grid to the next. */
const SPACING = 1.2;
/** The soft maximum over the grid is taken with a power that rises from step to step, between these. */
const [SOFTEST, HARDEST, STEPS_PER_POWER] = [3, 30, 3];

/** The tables are in shared memory, as they go to the threads for each step. */
interface Layout {
  readonly weights: Float64Array;
  readonly degrees: Int32Array;
  /** By service: its rarest client, and its unordered pairs. */
  readonly rarest: Int32Array;
  readonly pairsOf: Lists;
  /** By client: the pair of each cell in its row. */
  readonly rows: Lists;
}

/** The clusters of one reach. It also counts the services that fit only between it and the `next`. */
interface Slice {
  readonly reach: number;
  readonly next: number;
  /** By cell: services split their gains in proportion to these. */
  readonly pulls: Float64Array;
  /** By row: what each of its R − 1 cells is granted, and then the most that the row gains. */
  readonly levels: Float64Array;
  readonly values: Float64Array;
  /** By service: how far it is in the relaxation's best cluster. */
  readonly memberships: Float64Array;
  /** The level among the rows, and the gains of the services without clients. */
  readonly scalars: Float64Array;
}

export interface PairTask {
  readonly layout: Layout;
  readonly slices: readonly Slice[];
  readonly reaches: Float64Array;
}

const reals = (length: number): Float64Array => new Float64Array(sharedBuffer(8 * length));

function shared(values: ArrayLike<number>): Int32Array {
  const array = sharedWords(values.length);
  array.set(values);
  return array;
}

/** About the most that this bound can be: k clusters of some reach hold all the clients and all the pairs that are kept. */
export function mostByPairs({ clients, clientsOf, weights, own, k }: Linear): number {
  if (clients > MOST_CLIENTS) return 0;
  const kept = sum(weights.map((_, service) => Math.min(MOST_KEPT, lengthOf(clientsOf, service))));
  const reach = Math.max(
    Math.min(clients, kept) / k,
    Math.sqrt(Math.min(clients ** 2, 2 * MOST_DISTINCT) / k),
  );
  return sum(weights.map((weight, service) => weight * Math.max(0, reach - own[service])));
}

/** Pairs are added by the rank of their commoner client in the service. To leave any out keeps the bound valid. */
function layOut({ clients, clientsOf, weights }: Linear): Layout {
  const degrees = shared(weights.map((_, service) => lengthOf(clientsOf, service)));
  const numbers = new Map<number, number>();
  const pairsOf = Array.from(degrees, (): number[] => []);
  const rows = Array.from({ length: clients }, (): number[] => []);
  for (let rank = 1, count = 0; rank < MOST_KEPT; rank++) {
    for (let service = 0; service < degrees.length; service++) {
      if (degrees[service] <= rank || count > MOST_PAIRS || numbers.size > MOST_DISTINCT) continue;
      const first = clientsOf.starts[service];
      const client = clientsOf.entries[first + rank];
      for (const other of clientsOf.entries.subarray(first, first + rank)) {
        let pair = numbers.get(client * clients + other);
        if (pair === undefined) {
          numbers.set(client * clients + other, (pair = numbers.size));
          rows[client].push(pair);
          rows[other].push(pair);
        }
        pairsOf[service].push(pair);
      }
      count += rank;
    }
  }
  const share = (lists: number[][]): Lists => {
    const { starts, entries } = flatten(lists);
    return { starts: shared(starts), entries: shared(entries) };
  };
  const rarest = shared(degrees.map((_, service) => clientsOf.entries[clientsOf.starts[service]]));
  return { weights, degrees, rarest, pairsOf: share(pairsOf), rows: share(rows) };
}

/**
 * Chooses about `count` of some values softly, and writes how far each is chosen. Returns the level at which a value is
 * chosen by half, which is sought from the given one. It is never negative.
 */
function choose(
  values: Float64Array,
  from: number,
  to: number,
  count: number,
  level: number,
  into: Float64Array,
): number {
  let positive = 0;
  let total = 0;
  for (let at = from; at < to; at++) {
    positive += Number(values[at] > 0);
    total += values[at];
  }
  if (positive <= count || count < 1) {
    into.fill(1, from, to);
    return 0;
  }
  let tries = level > 0 ? 4 : 8;
  for (level ||= total / positive; ;) {
    let chosen = 0;
    let slope = 1e-9;
    for (let at = from, inverse = 1 / level; at < to; at++) {
      let odds = Math.min(1e9, values[at] * inverse);
      odds *= odds;
      odds *= odds;
      odds = odds * odds + 1e-6;
      const share = (into[at] = odds / (1 + odds));
      chosen += share;
      slope += 8 * share * (1 - share);
    }
    if (Math.abs(chosen - count) < 0.03 * count || --tries === 0) return level;
    level *= Math.exp(clamp((chosen - count) / slope, -0.5, 0.5));
  }
}

/** One step for some slices. False after a stop. */
export function stepSlices({ layout, slices, reaches }: PairTask, { shouldStop }: Control): boolean {
  const { weights, degrees, rarest, pairsOf, rows } = layout;
  const { starts, entries } = rows;
  const clients = starts.length - 1;
  const [gains, chosen] = [0, 1].map(() => new Float64Array(entries.length));
  const [pulled, rates] = [0, 1].map(() => new Float64Array(entries.length / 2));
  const rowsChosen = new Float64Array(clients);
  for (const { reach, next, pulls, levels, values, memberships, scalars } of slices) {
    if (shouldStop()) return false;
    for (const array of [pulled, rates, values, memberships]) array.fill(0);
    for (let cell = 0; cell < entries.length; cell++) pulled[entries[cell]] += pulls[cell];
    scalars[1] = 0;
    for (let service = 0; service < weights.length; service++) {
      const gain = weights[service] * (reaches[service] - reach);
      if (gain <= 0 || degrees[service] >= next) continue;
      const total = (memberships[service] = sumOver(pairsOf, service, pulled) || 1);
      if (degrees[service] === 0) scalars[1] += gain;
      else if (lengthOf(pairsOf, service) === 0) values[rarest[service]] += gain;
      else addOver(pairsOf, service, rates, gain / total);
    }
    for (let cell = 0; cell < entries.length; cell++) gains[cell] = pulls[cell] * rates[entries[cell]];
    for (let row = 0; row < clients; row++) {
      const level = (levels[row] = choose(
        gains,
        starts[row],
        starts[row + 1],
        reach - 1,
        levels[row],
        chosen,
      ));
      let twice = 0;
      for (let cell = starts[row]; cell < starts[row + 1]; cell++)
        twice += gains[cell] - level + Math.abs(gains[cell] - level);
      values[row] += (reach - 1) * level + twice / 2;
    }
    scalars[0] = choose(values, 0, clients, reach, scalars[0], rowsChosen);
    pulled.fill(0);
    for (let row = 0; row < clients; row++) repull(rows, row, rowsChosen[row], chosen, gains, pulls, pulled);
    for (let service = 0; service < weights.length; service++) {
      if (memberships[service] === 0 || degrees[service] === 0) continue;
      memberships[service] =
        lengthOf(pairsOf, service) === 0
          ? rowsChosen[rarest[service]]
          : sumOver(pairsOf, service, pulled) / memberships[service];
    }
  }
  return true;
}

/** Cells that are seldom chosen pull harder, and old pulls fade. It adds each pair's chosen pull to `pulled`. */
function repull(
  { starts, entries }: Lists,
  row: number,
  rowChosen: number,
  chosen: Float64Array,
  gains: Float64Array,
  pulls: Float64Array,
  pulled: Float64Array,
): void {
  const { sqrt } = Math;
  for (let cell = starts[row], end = starts[row + 1]; cell < end; cell++) {
    if (gains[cell] === 0) continue;
    const pull = pulls[cell];
    const share = rowChosen * chosen[cell];
    pulled[entries[cell]] += pull * share;
    pulls[cell] = pull / sqrt(sqrt(sqrt(share * sqrt(sqrt(sqrt(sqrt(pull)))))));
  }
}

function sumOver({ starts, entries }: Lists, list: number, values: Float64Array): number {
  let total = 0;
  for (let at = starts[list], end = starts[list + 1]; at < end; at++) total += values[entries[at]];
  return total;
}

function addOver({ starts, entries }: Lists, list: number, values: Float64Array, amount: number): void {
  for (let at = starts[list], end = starts[list + 1]; at < end; at++) values[entries[at]] += amount;
}

/** The most that a cluster gains at a slice's reach with these values of the rows, and the least value that counts. */
function bestRows({ reach, scalars }: Slice, values: Float64Array): { profit: number; level: number } {
  const best = values
    .slice()
    .sort()
    .subarray(values.length - reach);
  return { profit: scalars[1] + sum(best), level: best[0] ?? 0 };
}

/**
 * The most that a cluster gains from one slice's reach to the next's. Between them, move the splits and the levels in a
 * straight line. Gains are convex in R, and R · level lies at most ΔR · Δlevel / 4 above its chord.
 */
function profitBetween(low: Slice, high: Slice): number {
  const width = high.reach - low.reach > 1 ? (high.reach - low.reach) / 4 : 0;
  const [a, b] = [low, high].map((slice) =>
    bestRows(
      slice,
      slice.values.map((value, row) => value + width * Math.max(0, low.levels[row] - high.levels[row])),
    ),
  );
  return Math.max(a.profit, b.profit) + width * Math.max(0, a.level - b.level);
}

export class Pairs {
  private readonly layout: Layout;
  private readonly slices: Slice[] = [];
  private steps = 0;

  /** It starts from these reaches, which must be positive, and changes them. */
  constructor(
    private readonly linear: Linear,
    readonly reaches: Float64Array,
  ) {
    const { clients, weights } = linear;
    this.layout = layOut(linear);
    for (let reach = clients, next = reach + 1; reach >= 0;) {
      const pulls = reals(this.layout.rows.entries.length).fill(1);
      const [levels, values, memberships, scalars] = [clients, clients, weights.length, 2].map(reals);
      this.slices.unshift({ reach, next, pulls, levels, values, memberships, scalars });
      // Few clients make light clusters, which seldom decide the bound.
      const spacing = reach * 50 < clients ? SPACING ** 3 : SPACING;
      [reach, next] = [Math.min(reach - 1, Math.round(reach / spacing)), reach];
    }
  }

  /** Returns the bound of the present duals, or −Infinity after a stop, and improves them. */
  async step({ parallel, threads }: Pick<BoundRequest<unknown>, 'parallel' | 'threads'>): Promise<number> {
    const { linear, layout, slices, reaches } = this;
    const done = await parallel<boolean>(
      Array.from({ length: threads }, (_, thread): PairTask => {
        return { layout, reaches, slices: slices.filter((_, index) => index % threads === thread) };
      }),
    );
    if (done.includes(false)) return -Infinity;
    const profit = Math.max(...slices.slice(1).map((slice, index) => profitBetween(slices[index], slice)));
    const bound = lagrangian(linear, reaches, profit);
    const power = Math.min(HARDEST, SOFTEST + this.steps++ / STEPS_PER_POWER);
    const uses = slices.map((slice) => (bestRows(slice, slice.values).profit / profit) ** power || 0);
    const unit = linear.k / (sum(uses) || 1);
    reaches.forEach((reach, service) => {
      const covered = slices.reduce(
        (total, slice, at) => total + unit * uses[at] * slice.memberships[service],
        0,
      );
      reaches[service] = Math.min(2 * linear.clients, reach * (1 + (1 - covered) / (1 + covered) / power));
    });
    return bound;
  }
}
