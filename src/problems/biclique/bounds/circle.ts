// The bound of assembly/circle.ts. Its search takes any duals, and is the longer the more they promise. So samples of its
// tree first find the duals that promise most for a given amount of work.
import type { BoundRequest, Control } from '../../../plugin/api.js';
import { sum } from '../../shared/arrays.js';
import { lengthOf, sharedWords } from '../lists.js';
import { type Global, instantiate, type Wasm } from '../wasm.js';
import { KnownClusters } from './known-clusters.js';
import { clamp, lagrangian, type Linear } from './linear.js';

interface Exports extends Record<'sparedBy' | 'clientBytes' | 'weights' | 'floors' | 'debtEffects', Global> {
  readonly thresholdEffect: Global;
  readonly circleWork: Global;
  readonly threshold: Global;
  layOut(services: number, clients: number, hasCosts: boolean): void;
  layOutCircle(wide: boolean): void;
  setThreshold(value: number): void;
  beginCircle(breadth: number, carried: number, limit: number): void;
  searchCircle(from: number, to: number): number;
}

/** The reaches at which the services stop gaining, and the profit that no cluster is meant to pass. */
export interface Duals {
  readonly reaches: Float64Array;
  readonly profit: number;
}

/** One thread's part of a proof. `next` is the first start that no thread has taken. */
export interface CircleTask extends Duals {
  readonly linear: Linear;
  readonly next: Int32Array;
  /** The seconds in which it should end, and the work at which it gives up. */
  readonly seconds: number;
  readonly mostWork: number;
}

/** The kernel keeps tables of services by clients, and counts clients in 16 bits. */
const MOST_CELLS = 2e7;
const MOST_CLIENTS = 65_534;
/** The kernel's work on one thread, until it has been timed. */
const WORK_PER_SECOND = 5e8;
/** The nodes of each depth that a sample visits: at least so many, and so many for each service while it is tuned. */
const [BREADTH, BREADTH_PER_SERVICE] = [1000, 4];
/** The part of what the first duals promise that the clusters' profits take back. */
const FIRST_PROFIT = 0.3;
/** The first steps of tuning: of a reach, in standard deviations, and of the profit, as a share. */
const [REACH_STEP, PROFIT_STEP] = [0.35, 0.2];
const HALVINGS = 10;
/** Tuning takes a step for so much work of the proof, within these limits, and at most this share of a round's time. */
const [WORK_PER_STEP, FEWEST_STEPS, MOST_STEPS, TUNING_SHARE] = [1e8, 150, 500, 0.2];
/**
 * A proof is planned for this share of its time. If it would leave less than the reserve, it raises its threshold to catch up. Late in
 * a proof, that takes far more from the bound than a smaller plan does, and samples underrate the work by up to a quarter.
 */
const [PLANNED, RESERVE] = [0.7, 0.04];
/** It gives up at this many times the work that was planned. */
const OVERRUN = 5;

export function fitsCircle({ clients, weights }: Linear): boolean {
  return clients <= MOST_CLIENTS && clients * weights.length <= MOST_CELLS;
}

class Kernel {
  readonly wasm: Wasm<Exports>;

  /** `poll` is given the threshold, and returns it or a higher one. */
  constructor(
    private readonly linear: Linear,
    poll: (threshold: number) => number,
  ) {
    const { clients, clientsOf, weights } = linear;
    const wasm: Wasm<Exports> = (this.wasm = instantiate<Exports>({
      found: () => Infinity,
      poll: () => poll(wasm.threshold.value),
    }));
    wasm.layOut(weights.length, clients, false);
    const bytes = wasm.clientBytes.value;
    const spared = new Uint8Array(wasm.memory.buffer, wasm.sparedBy.value, weights.length * bytes).fill(255);
    weights.forEach((_, service) => {
      for (let at = clientsOf.starts[service]; at < clientsOf.starts[service + 1]; at++)
        spared[service * bytes + (clientsOf.entries[at] >> 3)] &= ~(1 << (clientsOf.entries[at] & 7));
    });
    this.byService(wasm.weights).set(weights);
    wasm.layOutCircle(weights.some((_, service) => lengthOf(clientsOf, service) >= 255));
  }

  byService({ value }: Global): Float64Array {
    return new Float64Array(this.wasm.memory.buffer, value, this.linear.weights.length);
  }

  load({ reaches, profit }: Duals): void {
    this.byService(this.wasm.floors).set(reaches.map((reach) => this.linear.clients - reach));
    this.wasm.setThreshold(profit);
  }
}

/** Searches from the starts that are left. Returns a profit that none of their clusters passes, and the work. */
export async function searchCircle(task: CircleTask, control: Control): Promise<[number, number]> {
  const { linear, next, seconds, profit } = task;
  const { length } = linear.weights;
  const began = control.secondsLeft();
  const kernel = new Kernel(linear, (threshold) => {
    if (control.shouldStop()) return Infinity;
    if (seconds === Infinity) return threshold;
    const timeLeft = Math.max(RESERVE / 8, 1 - (began - control.secondsLeft()) / seconds);
    const workLeft = Math.max(0, 1 - Atomics.load(next, 0) / length);
    return Math.max(threshold, profit * Math.sqrt((RESERVE + (1 - RESERVE) * workLeft) / timeLeft));
  });
  const { wasm } = kernel;
  kernel.load(task);
  wasm.beginCircle(0, 0, task.mostWork);
  for (let start; (start = Atomics.add(next, 0, 1)) < length;) {
    if (wasm.searchCircle(start, start + 1) === Infinity) Atomics.store(next, 0, length);
    await control.pause();
  }
  return [wasm.threshold.value, wasm.circleWork.value];
}

export class Circle {
  /** The work of all threads in a second. */
  speed: number;
  private readonly kernel: Kernel;
  private readonly known: KnownClusters;
  private duals: Duals;

  constructor(
    private readonly linear: Linear,
    private readonly request: BoundRequest<unknown>,
  ) {
    this.kernel = new Kernel(linear, (threshold) => (request.shouldStop() ? Infinity : threshold));
    this.known = new KnownClusters(linear, request.random);
    this.duals = { reaches: linear.own, profit: 0 };
    this.speed = WORK_PER_SECOND * request.threads;
  }

  /** Starts from duals that lie the same share of the way to all clients. Returns what they promise in so many seconds. */
  begin(seconds: number): number {
    const { own, clients, weights, k } = this.linear;
    const work = PLANNED * seconds * this.speed;
    let promise = 0;
    for (let step = 1, share = 0; step <= HALVINGS; step++) {
      const reaches = own.map((reach) => reach + (share + 0.5 ** step) * (clients - reach));
      const scale = weights.map((weight, service) => {
        const [reached, spared] = [reaches[service] - own[service], clients - reaches[service]];
        return weight * Math.min(reached, 4 * spared);
      });
      const duals = this.sample({ reaches, profit: (FIRST_PROFIT * sum(scale)) / k }, BREADTH, 0, work);
      if (lagrangian(this.linear, reaches, duals.profit) <= promise) continue;
      promise = lagrangian(this.linear, reaches, duals.profit);
      this.duals = duals;
      share += 0.5 ** step;
    }
    return promise;
  }

  /** Tunes the duals and proves their bound, all in so many seconds. Without a time limit it goes by work alone. */
  async prove(seconds: number): Promise<number> {
    const { linear, request } = this;
    const { secondsLeft, threads } = request;
    const end = secondsLeft() - seconds;
    await this.tune(PLANNED * seconds * this.speed, end + (1 - TUNING_SHARE) * seconds);
    const began = secondsLeft();
    const next = sharedWords(1);
    const task: CircleTask = {
      ...this.duals,
      linear,
      next,
      mostWork: (OVERRUN * seconds * this.speed) / threads,
      seconds: end < Infinity ? Math.max(1e-3, began - end) : end,
    };
    const answers = await request.parallel<[number, number]>(Array<CircleTask>(threads).fill(task));
    if (began - secondsLeft() > 0.05)
      this.speed = sum(answers.map(([, work]) => work)) / (began - secondsLeft());
    return lagrangian(linear, task.reaches, Math.max(...answers.map(([profit]) => profit)));
  }

  /** The profit comes back raised to the highest that the sample has met, and as Infinity past the `limit` of work. */
  private sample(duals: Duals, breadth: number, carried: number, limit: number): Duals {
    const { wasm } = this.kernel;
    this.kernel.load(duals);
    wasm.beginCircle(breadth, carried, limit);
    return { ...duals, profit: wasm.searchCircle(0, duals.reaches.length) };
  }

  /**
   * At the best duals, what the bound gives up saves the same work wherever it is given up: at any service, or in the
   * profit. Each step moves towards that, and moves all reaches towards the `work` that is wanted.
   */
  private async tune(work: number, end: number): Promise<void> {
    const { linear, kernel, request } = this;
    const { clients, weights, own, k } = linear;
    const breadth = Math.max(BREADTH, BREADTH_PER_SERVICE * weights.length);
    const steps = clamp(work / WORK_PER_STEP, FEWEST_STEPS, MOST_STEPS);
    let duals = this.duals;
    for (let step = 0; step < steps && !request.shouldStop(); step++) {
      const { reaches, profit } = duals;
      const met = this.sample(duals, breadth, step > 0 ? 0.3 : 0, 1000 * work);
      const excess = met.profit < Infinity ? Math.log(kernel.wasm.circleWork.value / work) : Infinity;
      if (excess < 0.5) this.duals = met;
      if (request.secondsLeft() < end) return;
      const effects = kernel.byService(kernel.wasm.debtEffects);
      const usual = sum(effects.map((effect, service) => effect * weights[service])) / sum(weights);
      if (!(usual > 0)) return;
      const pace = (1 - step / steps) ** 2 + 0.02;
      // The reach of some services strays from its mean by about the root.
      const mean = clamp(sum(reaches) / reaches.length, 1, clients - 1);
      const unit = REACH_STEP * Math.sqrt((mean * (clients - mean)) / clients);
      const moved = reaches.map((reach, at) => reach - pace * unit * clamp(effects[at] / usual - 1, -1, 2));
      const wanted = clamp(kernel.wasm.thresholdEffect.value / (k * usual), 0.4, 2.5);
      const raised = profit * wanted ** (PROFIT_STEP * pace);
      const lost = lagrangian(linear, reaches, profit) - lagrangian(linear, moved, raised);
      const shift = lost / sum(weights) - unit * clamp((Math.sqrt(pace) * excess) / 3, -1.5, 1.5);
      const next = moved.map((reach, at) => clamp(reach + shift, own[at], 2 * clients));
      this.known.search(next, raised);
      duals = { reaches: next, profit: this.known.repair(next, raised, unit, (PROFIT_STEP * profit) / k) };
      await request.pause();
    }
  }
}
