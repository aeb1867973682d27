import { counted, Labels, numberLabels, shown } from '../../shared/reading.js';
import { EdgeCollector, type GraphFile, MOST_CLIENTS, MOST_SERVICES } from './graph.js';

/** Where a fault is reported: a file, or the caller of the library. */
export interface Place {
  fail(cause: string): never;
}

const MOST_WEIGHT = 1e15;

export const DATA_KEYS = ['k', 'edges', 'matrix', 'services', 'clients', 'weights'];

type Data = Readonly<Record<string, unknown>>;

export function isRecord(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !(Symbol.iterator in value);
}

/** Checks a `BicliqueInput`, be it from JSON or from a caller, except that k may be missing. */
export function readData(data: Data, place: Place): GraphFile {
  if ((data.edges === undefined) === (data.matrix === undefined)) place.fail('give either edges or matrix');
  const file = data.edges === undefined ? readMatrix(data, place) : readEdges(data, place);
  const { serviceLabels, neighbors } = file.graph;
  const isOrdered = data.matrix !== undefined || data.services !== undefined;
  const labels = (): readonly string[] => serviceLabels ?? numberLabels(neighbors.length);
  return {
    ...file,
    k: data.k === undefined ? undefined : checkedK(data.k, place),
    weights: data.weights === undefined ? undefined : weightsOf(data.weights, labels(), isOrdered, place),
  };
}

export function checkedK(k: unknown, place: Place): number {
  if (typeof k === 'number' && Number.isInteger(k) && k >= 1) return k;
  return place.fail(`k must be a whole number of at least 1, not ${shown(k)}`);
}

function listOf(value: unknown, what: string, place: Place): readonly unknown[] {
  if (Array.isArray(value)) return value;
  const isIterable = typeof value === 'object' && value !== null && Symbol.iterator in value;
  return isIterable
    ? [...(value as Iterable<unknown>)]
    : place.fail(`${what} must be a list, not ${shown(value)}`);
}

function labelOf(value: unknown, what: string, place: Place): string {
  if (typeof value === 'string' && value !== '') return value;
  if (typeof value !== 'number' || !Number.isFinite(value)) {
    place.fail(`${what} must be a number or a text that is not empty, not ${shown(value)}`);
  }
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER)
    place.fail(`${what} has too many digits for a number; put it in quotes`);
  return String(value);
}

/** The labels that the data lists for one side; none if it lists none. */
function declaredLabels(data: Data, noun: 'service' | 'client', place: Place): Labels {
  const key = `${noun}s`;
  const labels = new Labels(noun, noun === 'service' ? MOST_SERVICES : MOST_CLIENTS);
  for (const [index, value] of listOf(data[key] === undefined ? [] : data[key], key, place).entries()) {
    const label = labelOf(value, `${key}[${index}]`, place);
    if (labels.add(label, place) < index) place.fail(`${key} lists ${shown(label)} twice`);
  }
  return labels;
}

function readEdges(data: Data, place: Place): GraphFile {
  const nouns = ['service', 'client'] as const;
  const sides = nouns.map((noun) => declaredLabels(data, noun, place));
  const edges = new EdgeCollector();
  for (const [index, edge] of listOf(data.edges, 'edges', place).entries()) {
    if (isRecord(edge) && !('service' in edge && 'client' in edge)) {
      const found = Object.keys(edge).slice(0, 5).map(shown).join(', ') || 'none';
      place.fail(`edges[${index}] must have the keys "service" and "client", but has ${found}`);
    }
    const ends: unknown = isRecord(edge) ? [edge.service, edge.client] : edge;
    if (!Array.isArray(ends) || ends.length !== 2)
      place.fail(`edges[${index}] must be a pair of service and client`);
    const [service, client] = nouns.map((noun, side) => {
      const label = labelOf(ends[side], `the ${noun} of edges[${index}]`, place);
      if (data[`${noun}s`] === undefined) return sides[side].add(label, place);
      return (
        sides[side].find(label) ?? place.fail(`edges[${index}]: ${shown(label)} is not among the ${noun}s`)
      );
    });
    edges.add(service, client);
  }
  return edges.finish(sides[0].list, sides[1].list);
}

function readMatrix(data: Data, place: Place): GraphFile {
  const rows = listOf(data.matrix, 'matrix', place);
  if (rows.length > MOST_SERVICES) place.fail(`the limit is ${counted(MOST_SERVICES, 'service')}`);
  const edges = new EdgeCollector();
  let width = 0;
  for (const [service, row] of rows.entries()) {
    const cells = listOf(row, `matrix[${service}]`, place);
    if (service === 0) width = cells.length;
    if (width > MOST_CLIENTS) place.fail(`the limit is ${counted(MOST_CLIENTS, 'client')}`);
    if (cells.length !== width)
      place.fail(`matrix[${service}] has length ${cells.length}, and matrix[0] has ${width}`);
    for (let client = 0; client < width; client++) {
      const cell = cells[client];
      if (cell === 1 || cell === true) edges.add(service, client);
      else if (cell !== 0 && cell !== false) {
        place.fail(`matrix[${service}][${client}] must be 0, 1, true or false, not ${shown(cell)}`);
      }
    }
  }
  const sideOf = (noun: 'service' | 'client', size: number): number | string[] => {
    if (data[`${noun}s`] === undefined) return size;
    const { list } = declaredLabels(data, noun, place);
    if (list.length === size) return list;
    return place.fail(
      `the matrix has ${counted(size, noun)}, but ${noun}s has ${counted(list.length, 'label')}`,
    );
  };
  return edges.finish(sideOf('service', rows.length), sideOf('client', width));
}

function weightsOf(
  given: unknown,
  labels: readonly string[],
  isOrdered: boolean,
  place: Place,
): Float64Array {
  const services = new Map(labels.map((label, service) => [label.normalize(), service]));
  const weights = new Float64Array(labels.length).fill(1);
  for (const [key, weight] of weightsByLabel(given, labels, isOrdered, place)) {
    const service =
      services.get(String(key).normalize()) ?? place.fail(`weights: there is no service ${shown(key)}`);
    if (typeof weight !== 'number' || !(weight >= 0 && weight <= MOST_WEIGHT)) {
      place.fail(`the weight of ${shown(key)} must be a number from 0 to 1e15, not ${shown(weight)}`);
    }
    weights[service] = weight;
  }
  return weights;
}

function weightsByLabel(
  given: unknown,
  labels: readonly string[],
  isOrdered: boolean,
  place: Place,
): Iterable<readonly [unknown, unknown]> {
  if (given instanceof Map) return given;
  if (isRecord(given)) return Object.entries(given);
  const list = listOf(given, 'weights', place);
  if (!isOrdered)
    place.fail('a list of weights needs the order of the services: give services too, or weights by label');
  if (list.length !== labels.length)
    place.fail(`there are ${counted(labels.length, 'service')} but ${counted(list.length, 'weight')}`);
  return labels.map((label, service) => [label, list[service]]);
}
