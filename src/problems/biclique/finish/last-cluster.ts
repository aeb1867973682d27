import { sum } from '../../shared/arrays.js';
import { oncePer } from '../../shared/once.js';
import { type BicliqueInstance, mergedCosts, mergedEdges } from '../instance.js';

/** By service and distinct client: whether they are joined. By service: what it pays in a cluster that reaches all. */
const tablesOf = oncePer((instance: BicliqueInstance) => {
  const { starts, entries, copies } = mergedEdges(instance);
  const costs = mergedCosts(instance);
  const has = new Uint8Array(instance.weights.length * copies.length);
  const totals = instance.weights.map((weight, service) => {
    const row = service * copies.length;
    for (const client of entries.subarray(starts[service], starts[service + 1])) has[row + client] = 1;
    return costs ? sum(costs.subarray(row, row + copies.length)) : weight * instance.clients;
  });
  return { has, totals, costs, copies };
});

/** What some chosen sets leave to a last cluster that is a stray. */
export interface Remainder {
  /** By service: what it pays if it stays out. */
  readonly caps: Float64Array;
  /** By service: how much more that is than the relaxation has charged it. */
  readonly excesses: Float64Array;
  /** The excesses of those that stay out sum to less than this. */
  readonly room: number;
}

/** A service that would gain by joining, and what the members would pay more for its clients. */
interface Option {
  readonly service: number;
  readonly gain: number;
  readonly added: number;
}

/**
 * Finds the best last cluster. Few services with an excess can stay out of it, and the others mostly leave so few clients
 * spared that a plain branch and bound ends at once. It skips clusters with a member that would pay no more outside: without
 * that member, the cluster is a stray again or its set is in the list.
 */
export class LastCluster {
  /** The members of the best one so far; null while none has payments below the limit. */
  members: number[] | null = null;

  /** `spend` gets the work in about nanoseconds, and says whether to go on. */
  constructor(
    private readonly instance: BicliqueInstance,
    private readonly remainder: Remainder,
    public limit: number,
    private readonly spend: (work: number) => boolean,
  ) {}

  run(): void {
    const { caps, excesses, room } = this.remainder;
    const { has, copies } = tablesOf(this.instance);
    const [members, open, spared]: number[][] = [[], [], []];
    excesses.forEach((excess, service) => (excess >= room ? members : open).push(service));
    for (let client = 0; client < copies.length; client++)
      if (!members.some((service) => has[service * copies.length + client])) spared.push(client);
    this.search(members, spared, open, sum(open.map((service) => caps[service])), room);
  }

  /**
   * Searches the clusters of `members` and some of `open`. `outside` is the sum of the caps of all but the members, and
   * `room` is what those that are in neither have left.
   */
  private search(members: number[], spared: number[], open: number[], outside: number, room: number): void {
    const { instance } = this;
    const { caps, excesses } = this.remainder;
    const { has, totals, costs, copies } = tablesOf(instance);
    const width = copies.length;
    if (!this.spend(2000 + 3 * (members.length + open.length) * (spared.length + 10))) return;
    const cost = (service: number, client: number): number =>
      costs ? costs[service * width + client] : instance.weights[service] * copies[client];
    const loads = spared.map((client) => members.reduce((load, member) => load + cost(member, client), 0));
    const paid = members.reduce((total, member) => total + totals[member], outside) - sum(loads);
    if (paid < this.limit) [this.members, this.limit] = [members, paid];
    const options: Option[] = [];
    for (const service of open) {
      let [gain, added] = [caps[service] - totals[service], 0];
      for (let at = 0; at < spared.length; at++) {
        if (has[service * width + spared[at]]) added += loads[at];
        else gain += cost(service, spared[at]);
      }
      if (gain > 0) options.push({ service, gain, added });
      else room -= excesses[service];
    }
    // Each option in turn is the last that joins. Payments only rise as a cluster grows.
    options.sort((a, b) => excesses[a.service] - excesses[b.service] || a.added - b.added);
    let gains = sum(options.map(({ gain }) => gain));
    while (options.length > 0 && room > 0) {
      const { service, gain, added } = options.pop() as Option;
      if (paid + added - gains < this.limit) {
        const left = spared.filter((client) => !has[service * width + client]);
        const earlier = options.map((option) => option.service);
        this.search([...members, service], left, earlier, outside - caps[service], room);
      }
      gains -= gain;
      room -= excesses[service];
    }
  }
}
