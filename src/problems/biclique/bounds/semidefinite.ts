// The dual of a semidefinite relaxation. Let x_c mark the services of cluster c, and y_c the clients that it spares. A solution
// costs all missing edges less the savings Σ x_cᵀ M y_c, where M holds the costs of the missing edges, and anything at the edges.
//
// Each service is in one of k clusters, which may be empty. So with client j spared by u_j of them, and m_j the sum of its column,
//
//     savings = Σ_c (x_c − 1/k)ᵀ M (y_c − u/k) + Σ_j u_j · m_j / k.
//
// Take any positive diagonal D and E, and let σ be the largest singular value of B = D^-½ M E^-½. As ab ≤ (a² + b²) / 2,
//
//     savings ≤ σ/2 · (1 − 1/k) · Σ_i d_i + Σ_j (σ/2 · e_j · u_j · (1 − u_j/k) + u_j · m_j / k),
//
// in which each u_j is taken at its worst. What remains is to choose D, E and the entries at the edges.
import type { Control } from '../../../plugin/api.js';
import { innerProduct, sum } from '../../shared/arrays.js';
import { ratesOf } from '../closure/query.js';
import type { Objective } from '../duals/quasi-newton.js';
import { type BicliqueInstance, mergedCosts, mergedEdges } from '../instance.js';
import { type Global, instantiate, type Wasm } from '../wasm.js';
import { clamp } from './linear.js';

interface Exports extends Record<'matrix' | 'raised', Global> {
  layOutGram(rows: number, columns: number): void;
  raise(squarings: number): number;
}

/** After so many squarings, the estimate of σ is above it by less than a thousandth. */
const EXACT_SQUARINGS = 12;
/** This share of σ covers the errors of 32-bit floats. It is confirmed in 64 bits. */
const MARGIN = 2e-4;

const padded = (count: number): number => 8 * Math.ceil(count / 8);

/** A step cannot be interrupted, and keeps some thirty numbers for each edge. */
const MOST_CELLS = 750_000;
/** About what a step takes: for each cell, and for each multiplication or addition of its products. */
const [CELL_SECONDS, PRODUCT_SECONDS] = [5e-8, 5e-11];

/** Infinity if the instance is too large. */
export function secondsPerStep(instance: BicliqueInstance): number {
  const sides = [instance.neighbors.length, mergedEdges(instance).copies.length].map(padded);
  const [few, many] = sides.sort((a, b) => a - b);
  if (few * many > MOST_CELLS) return Infinity;
  return CELL_SECONDS * few * many + PRODUCT_SECONDS * few ** 2 * (3 * many + 6 * few);
}

/**
 * It has only the services that can cost something, and their distinct clients. Services and then clients are its **lines**. A point
 * has the logarithm of each line's entry of D or E, and then the entries of M at the edges. M is scaled to the D and E of the start.
 */
export class Semidefinite {
  readonly start: Float64Array;
  private readonly services: number;
  private readonly k: number;
  /** By line: the root of its first entry of D or E, and the offset of its entries in the kernel's matrix. */
  private readonly roots: Float64Array;
  private readonly offsets: Int32Array;
  /** The scaled M, laid out as the kernel's matrix, and the places of the edges in it. */
  private readonly entries: Float64Array;
  private readonly edges: number[] = [];
  /** Costs are counted in this unit. `total` is that of all missing edges. */
  private readonly unit: number;
  private readonly total: number = 0;
  private readonly constant: number;
  private readonly wasm: Wasm<Exports> = instantiate();

  constructor(instance: BicliqueInstance) {
    const { starts, entries, copies } = mergedEdges(instance);
    const [costs, rates] = [mergedCosts(instance), ratesOf(instance)];
    const services = [...rates.keys()].filter((service) => rates[service] > 0);
    const owned = services.map((service) => new Set(entries.subarray(starts[service], starts[service + 1])));
    const clients = [...copies.keys()].filter((client) => owned.some((own) => own.has(client)));
    const [n, m] = [services.length, clients.length];
    [this.services, this.k, this.constant] = [n, instance.k, sum(instance.innerCosts)];
    this.unit = sum(rates) / n;
    const rows = padded(Math.max(n, m));
    const columns = padded(Math.min(n, m));
    this.wasm.layOutGram(rows, columns);
    this.offsets = new Int32Array(n + m).map(
      (_, line) => (line < n ? line : line - n) * (line < n === n >= m ? columns : 1),
    );
    this.entries = new Float64Array(rows * columns);
    const squares = new Float64Array(n + m);
    // At first the edges of a client balance the rest of its column, each in proportion to its service's rate.
    for (const [column, client] of clients.entries()) {
      const missing = services.map((one, row) =>
        owned[row].has(client) ? 0 : (costs?.[one * copies.length + client] ?? rates[one] * copies[client]),
      );
      const balance =
        sum(missing) / sum(services.map((one, row) => (owned[row].has(client) ? rates[one] : 0)));
      this.total += sum(missing) / this.unit;
      services.forEach((one, row) => {
        const at = this.offsets[row] + this.offsets[n + column];
        this.entries[at] = (owned[row].has(client) ? -balance * rates[one] : missing[row]) / this.unit;
        squares[row] += this.entries[at] ** 2;
        squares[n + column] += this.entries[at] ** 2;
      });
    }
    this.roots = squares.map((square) => (square + 1e-12) ** 0.25);
    for (let row = 0; row < n; row++) {
      clients.forEach((client, column) => {
        const at = this.offsets[row] + this.offsets[n + column];
        this.entries[at] /= this.roots[row] * this.roots[n + column];
        if (owned[row].has(client)) this.edges.push(at);
      });
    }
    this.start = new Float64Array(n + m + this.edges.length);
    this.edges.forEach((at, edge) => (this.start[n + m + edge] = this.entries[at]));
  }

  /** The bound with a smooth estimate of σ, which more squarings make sharper. It proves nothing. */
  smoothed(squarings: number): Objective {
    return (point, gradient) => {
      const { services, k, roots, offsets, entries } = this;
      const { factors, sums } = this.load(point);
      const { norm, share } = this.estimate(squarings);
      const { savings, spared, variances } = this.savings(factors, sums, norm, false);
      // How the savings change with an entry of B, for each unit of its entry in `raised`.
      const rate = sum(variances) * share;
      const raised = this.floats('raised');
      const slopes = new Float64Array(entries.length);
      variances.forEach((variance, line) => (gradient[line] = -variance));
      for (let row = 0; row < services; row++) {
        for (let line = services; line < roots.length; line++) {
          const at = offsets[row] + offsets[line];
          const slope = rate * raised[at] * factors[row] * factors[line];
          gradient[row] += (slope * entries[at]) / 2;
          gradient[line] += (slope * entries[at]) / 2;
          slopes[at] = slope + (spared[line] / k) * roots[row] * roots[line];
        }
      }
      this.edges.forEach((at, edge) => (gradient[roots.length + edge] = -slopes[at]));
      return this.total - savings;
    };
  }

  /** The bound that any point proves, or −Infinity. */
  async bound(point: Float64Array, control: Control): Promise<number> {
    if (control.shouldStop()) return -Infinity;
    const { services, offsets } = this;
    const { factors, sums, sizes } = this.load(point);
    const norm = (1 + MARGIN) * this.estimate(EXACT_SQUARINGS).norm;
    const [few, many] = [[...offsets.keys()].slice(0, services), [...offsets.keys()].slice(services)].sort(
      (a, b) => a.length - b.length,
    );
    const vectors = few.map((line) =>
      Float64Array.from(
        many,
        (other) => this.entries[offsets[line] + offsets[other]] * factors[line] * factors[other],
      ),
    );
    if (!(await isNormBelow(vectors, norm / (1 + MARGIN / 10), control))) return -Infinity;
    const { savings, variances } = this.savings(factors, sums, norm, true);
    const roundoff = 1e-10 * (this.unit * (sizes + sum(variances)) + this.constant);
    const bound = this.constant + this.unit * (this.total - savings) - roundoff;
    return Number.isFinite(bound) ? bound : -Infinity;
  }

  /** Gives the kernel B. By line, returns what its entries were multiplied by and, for a client, its sum in M; and the sum of all their sizes. */
  private load(point: Float64Array): { factors: Float64Array; sums: Float64Array; sizes: number } {
    const { services, roots, offsets, entries } = this;
    const factors = roots.map((_, line) => Math.exp(-point[line] / 2));
    const [matrix, sums] = [this.floats('matrix'), new Float64Array(roots.length)];
    this.edges.forEach((at, edge) => (entries[at] = point[roots.length + edge]));
    let sizes = 0;
    for (let row = 0; row < services; row++) {
      for (let line = services; line < roots.length; line++) {
        const at = offsets[row] + offsets[line];
        matrix[at] = entries[at] * factors[row] * factors[line];
        const entry = entries[at] * roots[row] * roots[line];
        sums[line] += entry;
        sizes += Math.abs(entry);
      }
    }
    return { factors, sums, sizes };
  }

  /** A Schatten norm of B, which is at least σ. Its logarithm changes with B by `share` times the kernel's `raised`. */
  private estimate(squarings: number): { norm: number; share: number } {
    const logDivisor = this.wasm.raise(squarings);
    const [matrix, raised] = [this.floats('matrix'), this.floats('raised')];
    let product = 0;
    for (let at = 0; at < matrix.length; at++) product += matrix[at] * raised[at];
    return {
      norm: Math.exp((logDivisor + Math.log(product)) / (2 * 2 ** squarings + 2)),
      share: 1 / product,
    };
  }

  /** The most that can be saved, the u for that, and by line its term with σ. A cluster with one of its services does not spare a client. */
  private savings(
    factors: Float64Array,
    sums: Float64Array,
    norm: number,
    whole: boolean,
  ): { savings: number; spared: Float64Array; variances: Float64Array } {
    const { services, k } = this;
    const diagonal = this.roots.map((root, line) => norm * (root / factors[line]) ** 2);
    const spared = diagonal.map((entry, line) => {
      const best = line < services ? 1 : clamp(k / 2 + sums[line] / entry, 0, k - 1);
      return whole ? Math.round(best) : best;
    });
    const variances = spared.map((count, line) => (diagonal[line] / 2) * count * (1 - count / k));
    const savings = sum(variances) + sum(spared.map((count, line) => (count * sums[line]) / k));
    return { savings, spared, variances };
  }

  private floats(address: 'matrix' | 'raised'): Float32Array {
    return new Float32Array(this.wasm.memory.buffer, this.wasm[address].value, this.entries.length);
  }
}

/**
 * Whether a matrix with these rows has no singular value above `norm`: then norm² · I less its Gram matrix has a Cholesky
 * factor. With some thousands of rows, rounding can hide less than a millionth of the norm.
 */
async function isNormBelow(vectors: Float64Array[], norm: number, control: Control): Promise<boolean> {
  const factor: Float64Array[] = [];
  for (const [row, vector] of vectors.entries()) {
    const own = (factor[row] = new Float64Array(row + 1));
    for (let column = 0; column <= row; column++) {
      const [other, earlier] = [vectors[column], factor[column]];
      let rest = (column === row ? norm ** 2 : 0) - innerProduct(vector, other);
      for (let at = 0; at < column; at++) rest -= own[at] * earlier[at];
      own[column] = column === row ? Math.sqrt(rest) : rest / earlier[column];
    }
    if (!(own[row] > 0) || control.shouldStop()) return false;
    await control.pause();
  }
  return true;
}
