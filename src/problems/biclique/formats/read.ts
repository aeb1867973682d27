import type { InputSource } from '../../../api.js';
import type { BicliqueInstance } from '../instance.js';
import { readDat } from './dat.js';
import { instanceOf } from './graph.js';

export function readBiclique(source: InputSource): BicliqueInstance {
  const { graph, k = source.fail('give the number of clusters with -k') } = readDat(source);
  return instanceOf(graph, k);
}
