// What edges cost, from the tables of --edge-costs and --client-weights or from a caller.
import type { InputLine, InputSource } from '../../../plugin/api.js';
import { counted, isGrid, shown } from '../../shared/reading.js';
import { type BicliqueInstance, clientLabelsOf, serviceLabelsOf } from '../instance.js';
import type { Graph, Place } from './graph.js';

/** The instance holds a cost for every pair of service and client. */
const MOST_PAIRS = 10_000_000;
export const MOST_COST = 1e15;
/** Bounds divide by weights and costs, and the product of three must stay far from underflow. */
const LEAST_FACTOR = 1e-30;

const ROLES = ['service', 'client', 'cost'];

/** The costs that have been given so far. */
export class CostList {
  /** As `edgeCosts`, and NaN where there is none. */
  readonly costs: Float64Array;
  count = 0;
  private readonly sides: Map<string, number>[];

  constructor(
    private readonly graph: Graph,
    place: Place,
  ) {
    this.costs = tableFor(graph, place).fill(NaN);
    this.sides = [serviceLabelsOf(graph), clientLabelsOf(graph)].map(
      (labels) => new Map(labels.map((label, index) => [label.normalize(), index])),
    );
  }

  /** The number of a service (side 0) or of a client (side 1). */
  find(side: 0 | 1, label: string, place: Place): number {
    const index = this.sides[side].get(label) ?? this.sides[side].get(label.normalize());
    if (index !== undefined) return index;
    const labels = (side === 0 ? serviceLabelsOf : clientLabelsOf)(this.graph);
    const isNumbered = (side === 0 ? this.graph.serviceLabels : this.graph.clientLabels) === null;
    const hint = isNumbered
      ? `; they are numbered from ${labels[0]} to ${labels.at(-1)}`
      : this.sides[1 - side].has(label.normalize())
        ? `, but a ${ROLES[1 - side]}; the service must come first`
        : '';
    return place.fail(`${shown(label)} is no ${ROLES[side]} of the graph${hint}`);
  }

  add(service: number, client: number, cost: unknown, place: Place): void {
    if (typeof cost !== 'number' || !(cost >= 0 && cost <= MOST_COST))
      place.fail(`the cost must be a number from 0 to 1e15, not ${shown(cost)}`);
    const cell = service * this.graph.clients + client;
    if (Number.isNaN(this.costs[cell])) this.count++;
    else if (this.costs[cell] !== cost) place.fail(`this pair already has the cost ${this.costs[cell]}`);
    this.costs[cell] = cost;
  }
}

function tableFor({ neighbors, clients }: Graph, place: Place): Float64Array {
  if (neighbors.length * clients <= MOST_PAIRS) return new Float64Array(neighbors.length * clients);
  return place.fail(
    `with edge costs or client weights the limit is ${counted(MOST_PAIRS, 'pair')} of service and client, and the graph ` +
      `has ${counted(neighbors.length, 'service')} and ${counted(clients, 'client')}`,
  );
}

/** Rows of service, client and cost; or a row for each service and a column for each client. */
export function readEdgeCosts(source: InputSource, graph: Graph): Float64Array {
  const list = new CostList(graph, source);
  const add = (service: number, client: number, line: InputLine, field: number): void =>
    list.add(service, client, line.real(field, 'the cost'), line);
  if (isGrid(source)) {
    const { columnLabels, rows } = source.table().grid();
    const unlabelled =
      'a table of costs needs the clients above its columns and the services before its rows';
    const clients = (columnLabels ?? source.fail(unlabelled)).map((label) => list.find(1, label, source));
    for (const { label, line } of rows) {
      const service = list.find(0, label ?? source.fail(unlabelled), line);
      line.fields.forEach((cell, field) => cell && add(service, clients[field], line, field));
    }
  } else {
    for (const line of source.table().list(ROLES)) {
      if (!line.fields[2]) line.fail('a row must have a service, a client and a cost');
      add(list.find(0, line.fields[0], line), list.find(1, line.fields[1], line), line, 2);
    }
  }
  if (list.count === 0) source.fail('there is no cost in it');
  const isListed = (service: number, client: number): boolean =>
    !Number.isNaN(list.costs[service * graph.clients + client]);
  const idle = graph.neighbors.reduce(
    (sum, own, service) => sum + own.filter((client) => isListed(service, client)).length,
    0,
  );
  source.note(
    counted(list.count, 'cost') + (idle > 0 ? `, of which ${idle} for edges that the graph has` : ''),
  );
  if (idle === list.count)
    source.warn('all its pairs are edges of the graph, which cost nothing; costs are for the edges to add');
  return list.costs;
}

/** An edge costs what is listed for it, or 1, times the weights of its two ends. */
export function withCosts(
  instance: BicliqueInstance,
  listed: Float64Array | undefined,
  clientWeights: Float64Array | undefined,
  place: Place,
): BicliqueInstance {
  for (const factors of [instance.weights, listed, clientWeights]) {
    const tiny = factors?.find((factor) => factor > 0 && factor < LEAST_FACTOR);
    if (tiny) place.fail(`a weight or a cost must be 0 or at least 1e-30, not ${tiny}`);
  }
  if (!listed && !clientWeights) return instance;
  const { neighbors, clients, weights } = instance;
  const edgeCosts = tableFor(instance, place);
  const isWanted = new Uint8Array(clients);
  for (const own of neighbors) for (const client of own) isWanted[client] = 1;
  let isPlain = true;
  neighbors.forEach((own, service) => {
    for (let client = 0, next = 0, cell = service * clients; client < clients; client++, cell++) {
      if (own[next] === client) next++;
      else if (isWanted[client]) {
        const cost = listed && !Number.isNaN(listed[cell]) ? listed[cell] : 1;
        edgeCosts[cell] = cost * weights[service] * (clientWeights?.[client] ?? 1);
        isPlain &&= edgeCosts[cell] === weights[service];
        if (edgeCosts[cell] <= MOST_COST) continue;
        const [from, to] = [serviceLabelsOf(instance)[service], clientLabelsOf(instance)[client]].map(shown);
        place.fail(`with its weights, the edge from ${from} to ${to} costs more than the limit of 1e15`);
      }
    }
  });
  return isPlain ? instance : { ...instance, edgeCosts };
}
