import type { Control } from '../../../plugin/api.js';
import { innerProduct } from '../../shared/arrays.js';

/** Returns a smooth concave function's value at a point, and writes its gradient. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

/** How many earlier steps shape the next one. */
const MEMORY = 12;
const HALVINGS = 12;
/** A step must gain this share of what its slope promises. */
const SUFFICIENT = 1e-4;

/**
 * Maximises by limited-memory BFGS.
 * It keeps its curvature from call to call, as the function changes little.
 */
export class QuasiNewton {
  /** The last steps, the oldest first: how the point moved, how the gradient fell, and their product. */
  private readonly history: { move: Float64Array; fall: Float64Array; curvature: number }[] = [];

  /** Takes up to `steps` steps from `point`, in place. No coordinate moves more than `reach` in one step. Returns the gain. */
  async maximize(
    objective: Objective,
    point: Float64Array,
    steps: number,
    reach: number,
    { shouldStop, pause }: Control,
  ): Promise<number> {
    let gradient = new Float64Array(point.length);
    let next = new Float64Array(point.length);
    const trial = new Float64Array(point.length);
    let value = objective(point, gradient);
    const first = value;
    for (let step = 0; step < steps && !shouldStop(); step++) {
      const direction = this.direction(gradient);
      const slope = innerProduct(direction, gradient);
      let length = Math.min(1, reach / largest(direction));
      let reached = -Infinity;
      for (let halving = 0; halving < HALVINGS && slope > 0 && !shouldStop(); halving++, length /= 2) {
        trial.set(point);
        addTo(trial, length, direction);
        reached = objective(trial, next);
        await pause();
        if (reached >= value + SUFFICIENT * length * slope) break;
      }
      if (!(reached > value)) {
        this.history.splice(0);
        break;
      }
      this.remember(difference(trial, point), difference(gradient, next));
      point.set(trial);
      value = reached;
      [gradient, next] = [next, gradient];
    }
    return value - first;
  }

  private remember(move: Float64Array, fall: Float64Array): void {
    const curvature = innerProduct(move, fall);
    if (curvature <= 1e-12 * Math.sqrt(innerProduct(move, move) * innerProduct(fall, fall))) return;
    if (this.history.push({ move, fall, curvature }) > MEMORY) this.history.shift();
  }

  /** The gradient times the estimated inverse curvature, by the two-loop recursion. */
  private direction(gradient: Float64Array): Float64Array {
    const { history } = this;
    const direction = gradient.slice();
    const shares: number[] = [];
    for (let index = history.length - 1; index >= 0; index--) {
      const { move, fall, curvature } = history[index];
      shares[index] = innerProduct(move, direction) / curvature;
      addTo(direction, -shares[index], fall);
    }
    const last = history.at(-1);
    if (last) addTo(direction, last.curvature / innerProduct(last.fall, last.fall) - 1, direction);
    history.forEach(({ move, fall, curvature }, index) => {
      addTo(direction, shares[index] - innerProduct(fall, direction) / curvature, move);
    });
    return direction;
  }
}

function addTo(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * vector[index];
}

function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = a.slice();
  addTo(result, -1, b);
  return result;
}

function largest(vector: Float64Array): number {
  let most = 0;
  for (let index = 0; index < vector.length; index++) most = Math.max(most, Math.abs(vector[index]));
  return most;
}
