import { checkMembers, InputError, type Problem } from '../../plugin/api.js';
import { type Label, LabelIndex, requireList } from '../shared/labels.js';
import { shown } from '../shared/reading.js';
import { type BinPackingInstance, MAX_ITEMS, MAX_WEIGHT, MAX_WEIGHTS, wordings } from './instance.js';
import { instanceOf, type Job, type JobBar } from './job.js';
import { binPackingProblem } from './problem.js';

/** All numbers are whole, so that whether items fit never depends on rounding. */
export interface BinPackingInput {
  /** What a bin holds, or the length of a bar. Give this or `stock`. */
  readonly capacity?: number;
  /** Or the lengths of the pieces. */
  readonly weights: readonly number[];
  /** How many items there are of each weight. Default: one. A group then names an item once for each copy. */
  readonly demands?: readonly number[];
  /** A label for each weight. Default: the items are numbered from 1. */
  readonly items?: readonly Label[];
  /** What is lost between two pieces. This and each member below make it a cutting job, whose result has a `CuttingList`. */
  readonly kerf?: number;
  /** What is lost at each end of a bar. */
  readonly trim?: number;
  /** That of each weight. No bar holds two. */
  readonly materials?: readonly string[];
  /** The bars to cut from. The objective is then their total cost. */
  readonly stock?: readonly StockInput[];
}

/** A kind of bar, or of offcut. */
export interface StockInput {
  readonly length: number;
  /** Of one bar. It may have decimals. Default: the length. */
  readonly cost?: number;
  /** Default: no limit. */
  readonly quantity?: number;
  /** Default: it is there in every material, which does not go with a `quantity` if there are several. */
  readonly material?: string;
  /** For the cutting list. */
  readonly name?: string;
}

const MEMBERS = ['capacity', 'weights', 'demands', 'items', 'kerf', 'trim', 'materials', 'stock'];

/** The problem of packing items into the fewest bins, or of cutting pieces from the cheapest bars. */
export function binPacking(input: BinPackingInput): Problem<BinPackingInstance> {
  const weights = [...requireList(input?.weights, 'weights')];
  // The instance of a problem may be given back. It has `labels` and `scale`.
  const { labels: given, scale, ...rest } = input as BinPackingInput & Partial<BinPackingInstance>;
  checkMembers('The input', rest, MEMBERS);
  const { capacity, items = given } = input;
  if (scale !== undefined && !(Number.isInteger(scale) && scale >= 1))
    throw new InputError(`scale must be a whole number of at least 1, not ${String(scale)}.`);
  const { kerf, trim, materials, stock } = input;
  if (stock === undefined) requireWhole(capacity, 'capacity', 1);
  else if (capacity !== undefined) throw new InputError('Give stock or capacity, not both.');
  weights.forEach((weight, item) => requireWhole(weight, `weights[${item}]`, 0));
  const labels = items ? new LabelIndex('items', items).labels : null;
  const demands = input.demands && [...requireList(input.demands, 'demands')];
  for (const [name, list] of Object.entries({ items: labels, demands, materials })) {
    if (list && requireList(list, name).length !== weights.length)
      throw new InputError(`There are ${list.length} ${name} but ${weights.length} weights.`);
  }
  demands?.forEach((demand, item) => requireWhole(demand, `demands[${item}]`, 0));
  const count = demands?.reduce((sum, demand) => sum + demand, 0) ?? weights.length;
  if (count > MAX_ITEMS) throw new InputError(`There are ${count} items, and the limit is ${MAX_ITEMS}.`);
  const { size } = new Set(weights);
  if (size > MAX_WEIGHTS)
    throw new InputError(`There are ${size} different weights, and the limit is ${MAX_WEIGHTS}.`);
  const more = { labels, ...(demands && { demands }), ...(scale && { scale }) };
  const isJob = [kerf, trim, materials, stock].some((member) => member !== undefined);
  return binPackingProblem(isJob ? jobOf(input, more) : { capacity: capacity as number, weights, ...more });
}

function jobOf(input: BinPackingInput, more: Pick<Job, 'labels' | 'demands' | 'scale'>): BinPackingInstance {
  const { capacity, weights, kerf = 0, trim = 0, materials = weights.map(() => ''), stock } = input;
  requireWhole(kerf, 'kerf', 0);
  requireWhole(trim, 'trim', 0);
  const index = new LabelIndex('materials');
  const numbers = requireList(materials, 'materials').map((material, item) =>
    index.numberOf(material, `materials[${item}]`),
  );
  const names = index.labels.length > 0 ? index.labels : [''];
  const bars = stock === undefined ? undefined : barsOf(stock, names);
  const job = {
    ...more,
    lengths: weights,
    materials: numbers,
    kerf,
    trim,
    stock: bars?.map(({ bar }) => bar) ?? (capacity as number),
  };
  const instance = instanceOf(job, (cause) => {
    throw new InputError(`The job is refused: ${cause}.`);
  });
  const objective = stock && (stock.some(({ cost }) => cost !== undefined) ? 'cost' : 'length');
  wordings.set(instance, { materials: names, bars: bars?.map(({ name }) => name), objective });
  return instance;
}

/** A row stands once for each of the `materials` that it serves. */
function barsOf(
  stock: readonly StockInput[],
  materials: readonly string[],
): { bar: JobBar; name?: string }[] {
  const bars = requireList(stock, 'stock').flatMap((row, place) => {
    const what = `stock[${place}]`;
    checkMembers(what, row, ['length', 'cost', 'quantity', 'material', 'name']);
    const { length, cost = length, quantity, material, name } = row;
    requireWhole(length, `${what}.length`, 1);
    if (quantity !== undefined) requireWhole(quantity, `${what}.quantity`, 0);
    if (!(typeof cost === 'number' && cost >= 0 && cost <= MAX_WEIGHT))
      throw new InputError(`${what}.cost must be a number from 0 to ${MAX_WEIGHT}, not ${shown(cost)}.`);
    const served = [...materials.keys()].filter(
      (each) => String(material ?? materials[each]) === materials[each],
    );
    if (served.length > 1 && quantity)
      throw new InputError(`${what} has a quantity, and so needs a material.`);
    return served.map((each) => ({
      bar: { length, cost, material: each, ...(quantity !== undefined && { quantity }) },
      name: name === undefined ? name : String(name),
    }));
  });
  const lacking = materials.find((_, each) => !bars.some(({ bar }) => bar.material === each));
  if (lacking === undefined) return bars;
  throw new InputError(
    `stock has no bar ${lacking ? `of the material ${shown(lacking)}` : 'for pieces without a material'}.`,
  );
}

function requireWhole(value: number | undefined, name: string, least: number): void {
  if (value !== undefined && Number.isInteger(value) && value >= least && value <= MAX_WEIGHT) return;
  const advice = Number.isFinite(value) && !Number.isInteger(value) ? ' Choose a smaller unit.' : '';
  throw new InputError(
    `${name} must be a whole number from ${least} to ${MAX_WEIGHT}, not ${String(value)}.${advice}`,
  );
}
