// The members of a set T of clients are the pieces that spare all of T and gain at least their `leastGains` there. Its worth
// is the sum of their positive gains. T is closed if it has members, and they spare no further client. So the clients
// that a cluster spares are a closed set that is worth at least as much, if each piece in it gains that much.
import { countBits, type Graph, lowestBit, type Report, type Terms } from './graph.js';
import { fitsShares, searchByShares } from './shares.js';

/** Reports closed sets above the threshold, none twice, and among them those of all clusters above the threshold. */
export function searchClosedSets(graph: Graph, terms: Terms, report: Report): void {
  const search = isSparse(graph) && fitsShares(graph, terms) ? searchByShares : searchDenseGraph;
  search(graph, terms, report);
}

/** Guesses whether a piece has few of the clients that a cluster of eight spares. Either answer is correct. */
export function isSparse({ neighbors, clients, size }: Graph): boolean {
  const chances = new Float64Array(clients);
  for (const own of neighbors) for (const client of own) chances[client] += 1 / size;
  const spared = chances.reduce((total, chance) => total + (chance > 0 ? (1 - chance) ** 8 : 0), 0);
  const had = chances.reduce((total, chance) => total + chance * (1 - chance) ** 8, 0);
  return had < (0.17 + 0.04 * Math.log2(Math.max(1, clients / size))) * spared;
}

/** Reports each closed set above the threshold. Small ones and large ones have a search each. */
export function searchDenseGraph(graph: Graph, terms: Terms, report: Report): void {
  let spared = 0;
  for (; spared <= graph.clients; spared++) {
    const total = graph.bases.reduce((sum, _, piece) => sum + Math.max(0, graph.gain(piece, spared)), 0);
    if (total <= terms.threshold) continue;
    if (!favorsClients(graph, spared, total / terms.threshold)) break;
    searchByClients(graph, terms, spared, report);
  }
  searchByPieces(graph, terms, spared, report);
}

/** Guesses which search ends sooner, from the depth that each needs in a random graph. Either answer is correct. */
function favorsClients({ neighbors, clients, size }: Graph, spared: number, surplus: number): boolean {
  const density = neighbors.reduce((edges, own) => edges + own.size, 0) / (size * clients);
  const decay = -Math.log(1 - Math.min(0.999, Math.max(0.001, density)));
  const logNodes = (count: number, depth: number): number => {
    let log = 0;
    for (let level = 0; level < Math.min(depth, count / 2); level++)
      log += Math.min(1, depth - level) * Math.log((count - level) / (level + 1));
    return log;
  };
  const depth = surplus > 0 ? Math.min(spared, Math.log(surplus) / decay) : spared;
  return (
    4 * spared <= size && logNodes(clients, depth) + 1 < logNodes(size, Math.log(clients / spared) / decay)
  );
}

/**
 * Finds the closed sets T of at least `fewest` clients, by adding members. On the one way to T, `spared` holds T, the
 * candidates hold all members of T, and |T| is from `low` to `high`. The next step on that way takes the first member of
 * T that does not spare all of `spared` yet.
 */
function searchByPieces(
  graph: Graph,
  { threshold, leastGains, tick }: Terms,
  fewest: number,
  report: Report,
): void {
  const { size, clients, words, spares, bases, slopes } = graph;
  const needs = Int32Array.from(bases, (_, piece) => graph.sparedFor(piece, leastGains[piece]));
  const gainsFrom = Int32Array.from(bases, (_, piece) => graph.sparedFor(piece, 1));
  const [baseSteps, slopeSteps] = [new Float64Array(clients + 2), new Float64Array(clients + 2)];
  const isCandidate = new Uint8Array(size);
  const newLevel = () => ({
    spared: new Int32Array(words),
    candidates: new Int32Array(size),
    commons: new Int32Array(size),
    worths: new Float64Array(clients + 1),
  });
  const levels = [newLevel(), newLevel()];

  /** The candidates are those of the level above, from `first` to `end`. `count` is the size of `spared`. */
  function expand(depth: number, count: number, first: number, end: number, low: number, high: number): void {
    tick();
    const { spared, candidates, commons, worths } = levels[depth];
    const above = levels[depth - 1].candidates;
    // A member of T spares at least |T| of these clients. The candidates are sorted by how many they spare.
    let length = 0;
    for (let at = first; at < end; at++) {
      const piece = above[at];
      let common = 0;
      for (let word = 0; word < words; word++)
        common += countBits(spared[word] & spares[piece * words + word]);
      if (common < low || common < needs[piece]) continue;
      let place = length++;
      for (; place > 0 && commons[place - 1] > common; place--) {
        candidates[place] = candidates[place - 1];
        commons[place] = commons[place - 1];
      }
      candidates[place] = piece;
      commons[place] = common;
      const from = Math.max(low, gainsFrom[piece]);
      if (from > common) continue;
      baseSteps[from] += bases[piece];
      slopeSteps[from] += slopes[piece];
      baseSteps[common + 1] -= bases[piece];
      slopeSteps[common + 1] -= slopes[piece];
    }
    // So with |T| = t, T is worth at most the positive gains of the candidates that spare t or more.
    let least = count + 1;
    for (let t = low, base = 0, slope = 0; t <= count; t++) {
      base += baseSteps[t];
      slope += slopeSteps[t];
      baseSteps[t] = slopeSteps[t] = 0;
      worths[t] = base + slope * t;
      if (worths[t] > threshold && t < least) least = t;
    }
    baseSteps[count + 1] = slopeSteps[count + 1] = 0;
    if (least > Math.min(count, high)) return;

    // A piece that spares all these clients and is no candidate is no member of T, so T is too small for its gain.
    for (let at = 0; at < length; at++) isCandidate[candidates[at]] = 1;
    for (let piece = 0; piece < size; piece++) {
      let word = 0;
      while (word < words && (spared[word] & ~spares[piece * words + word]) === 0) word++;
      if (word === words && !isCandidate[piece]) high = Math.min(high, needs[piece] - 1);
      isCandidate[piece] = 0;
    }
    if (least > high) return;

    let open = length;
    while (open > 0 && commons[open - 1] === count) open--;
    if (count <= high && open < length && worths[count] > threshold) {
      const members: number[] = [];
      for (let at = open; at < length; at++) members.push(candidates[at]);
      report(members, count, worths[count]);
    }
    const next = (levels[depth + 1] ??= newLevel()).spared;
    for (let at = 0; at < open; at++) {
      const [piece, common] = [candidates[at], commons[at]];
      if (common < least) continue;
      // The candidates from here on spare at least `common`, and gains rise with |T|: `worths` bounds the whole child.
      if (worths[common] > threshold) {
        for (let word = 0; word < words; word++) next[word] = spared[word] & spares[piece * words + word];
        expand(depth + 1, common, at, length, Math.max(least, needs[piece]), high);
      }
      worths[common] -= Math.max(0, bases[piece] + slopes[piece] * common);
    }
  }

  levels[0].candidates.set([...bases.keys()]);
  for (let client = 0; client < clients; client++) levels[1].spared[client >> 5] |= 1 << client;
  if (fewest <= clients) expand(1, clients, 0, size, fewest, clients);
}

/**
 * Finds the closed sets T of exactly `target` clients, by sparing clients. On the one way to T, `pieces` holds the
 * members of T, and the candidates hold T. The next step on that way takes the first client of T that not all of `pieces`
 * spare yet.
 */
function searchByClients(
  graph: Graph,
  { threshold, leastGains, tick }: Terms,
  target: number,
  report: Report,
): void {
  const { size, clients, neighbors } = graph;
  const words = (size + 31) >> 5;
  const newLevel = () => ({
    pieces: new Int32Array(words),
    candidates: new Int32Array(clients),
    worths: new Float64Array(clients),
  });
  const levels = [newLevel(), newLevel()];
  /** For each client the pieces that spare it, and for each value of each byte of such a bitset its positive gains. */
  const sparing = new Int32Array(clients * words);
  const table = new Float64Array(1024 * words);
  let total = 0;
  for (let piece = 0; piece < size; piece++) {
    const gain = graph.gain(piece, target);
    if (gain < leastGains[piece]) continue;
    total += Math.max(0, gain);
    levels[1].pieces[piece >> 5] |= 1 << piece;
    for (let client = 0; client < clients; client++)
      if (!neighbors[piece].has(client)) sparing[client * words + (piece >> 5)] |= 1 << piece;
    for (let byte = 0; byte < 256; byte++)
      if ((byte >> (piece & 7)) & 1) table[256 * (piece >> 3) + byte] += Math.max(0, gain);
  }

  function sparesAll(pieces: Int32Array, client: number): boolean {
    for (let word = 0; word < words; word++) if (pieces[word] & ~sparing[client * words + word]) return false;
    return true;
  }

  /** The candidates are those of the level above, from `first` to `end`. */
  function expand(depth: number, worth: number, first: number, end: number): void {
    tick();
    const { pieces, candidates, worths } = levels[depth];
    const above = levels[depth - 1].candidates;
    // T is worth at most the pieces that spare any one of its clients. The candidates are sorted by that, and those
    // that all pieces spare come last.
    let [length, settled] = [0, 0];
    for (let at = first; at < end && length + end - at >= target; at++) {
      const client = above[at];
      let left = 0;
      for (let word = 0, row = 0; word < words; word++, row += 1024) {
        const bits = pieces[word] & sparing[client * words + word];
        left += table[row + (bits & 255)] + table[row + 256 + ((bits >>> 8) & 255)];
        left += table[row + 512 + ((bits >>> 16) & 255)] + table[row + 768 + (bits >>> 24)];
      }
      if (left <= threshold) continue;
      if (left === worth && sparesAll(pieces, client)) [left, settled] = [Infinity, settled + 1];
      let place = length++;
      for (; place > 0 && worths[place - 1] > left; place--) {
        candidates[place] = candidates[place - 1];
        worths[place] = worths[place - 1];
      }
      candidates[place] = client;
      worths[place] = left;
    }
    if (length < target || settled > target) return;
    // T is closed, so it holds every client that all pieces spare, and each of those is a candidate.
    let spared = 0;
    for (let client = 0; client < clients; client++) spared += Number(sparesAll(pieces, client));
    if (spared > settled) return;
    if (settled === target) {
      const members: number[] = [];
      for (let word = 0; word < words; word++)
        for (let bits = pieces[word]; bits !== 0; bits &= bits - 1) members.push(lowestBit(word, bits));
      return void (members.length > 0 && report(members, target, worth));
    }
    const next = (levels[depth + 1] ??= newLevel()).pieces;
    for (let at = 0; at <= length - target; at++) {
      for (let word = 0; word < words; word++)
        next[word] = pieces[word] & sparing[candidates[at] * words + word];
      expand(depth + 1, worths[at], at, length);
    }
  }

  for (let client = 0; client < clients; client++) levels[0].candidates[client] = client;
  if (total > threshold) expand(1, total, 0, clients);
}
