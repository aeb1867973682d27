import type { InputSource } from '../../../api.js';
import {
  chooseReader,
  counted,
  firstLines,
  holdsWholeNumbers,
  isGrid,
  numberLabels,
} from '../../shared/reading.js';
import type { BicliqueInstance } from '../instance.js';
import { readDat } from './dat.js';
import { checkedK } from './data.js';
import { edgeCount, type Graph, type GraphFile, instanceOf } from './graph.js';
import { looksLikeJson, readJson } from './json.js';
import { bannerOf, readMatrixMarket } from './matrix-market.js';
import { readEdgeList, readZeroOneTable } from './tables.js';

const readers = {
  dat: readDat,
  edges: readEdgeList,
  table: readZeroOneTable,
  mtx: readMatrixMarket,
  json: readJson,
};
type Format = keyof typeof readers;

/** Reads any of the formats in docs/formats.md. */
export function readBiclique(source: InputSource): BicliqueInstance {
  const { options } = source;
  const file = chooseReader(source, readers, formatOf)(source);
  const { graph } = file;
  if (graph.neighbors.length === 0) source.fail('there are no services in it');
  const k =
    options.k ?? file.k ?? source.fail('the file does not give the number of clusters; add -k, as in -k 5');
  source.note(summary(file));
  if (file.remark) source.note(file.remark);
  return instanceOf(graph, checkedK(k, source), readWeights(source, graph) ?? file.weights);
}

function formatOf(source: InputSource): Format {
  const extension = /\.(\w+)$/.exec(source.name)?.[1].toLowerCase();
  if (extension === 'mtx' || bannerOf(source)) return 'mtx';
  if (extension === 'json' || looksLikeJson(source)) return 'json';
  if (isDat(source, extension)) return 'dat';
  return isGrid(source) ? 'table' : 'edges';
}

/** Three numbers above pairs of numbers fit no table. A `.dat` file that starts with numbers is held to that. */
function isDat(source: InputSource, extension: string | undefined): boolean {
  const { columns, header, delimiter } = source.options;
  if (header !== undefined) return false;
  const [head, ...edges] = firstLines(source, 10);
  if (!head) return false;
  if (extension === 'dat' && !columns && !delimiter)
    return edges.length === 0 || [head, ...edges].some(holdsWholeNumbers);
  if (head.fields.length !== 3 || !holdsWholeNumbers(head)) return false;
  if (edges.length === 0) return extension !== 'csv' && extension !== 'tsv' && !columns;
  const pairs = edges.filter((line) => line.fields.length === 2 && holdsWholeNumbers(line));
  return 2 * pairs.length > edges.length;
}

function summary({ graph, listed }: GraphFile): string {
  const edges = edgeCount(graph);
  const sizes = [
    counted(graph.neighbors.length, 'service'),
    counted(graph.clients, 'client'),
    counted(edges, 'edge'),
  ];
  return sizes.join(', ') + (listed > edges ? ` (${counted(listed - edges, 'repeat')} dropped)` : '');
}

function readWeights(source: InputSource, graph: Graph): Float64Array | undefined {
  if (source.options.weights === undefined) return undefined;
  const lines =
    source.itemValues('weights', graph.serviceLabels ?? numberLabels(graph.neighbors.length)) ?? [];
  const given = lines.filter(Boolean).length;
  source.note(
    counted(given, 'weight') +
      (given < lines.length ? `, and 1 for the other ${counted(lines.length - given, 'service')}` : ''),
  );
  return Float64Array.from(lines, (line) => {
    const weight = line?.real(0, 'the weight') ?? 1;
    return line && weight < 0 ? line.fail(`the weight must not be negative, and is ${weight}`) : weight;
  });
}
