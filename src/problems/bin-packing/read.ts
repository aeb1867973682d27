import { type Flag, type FlagValues, InputError, type InputSource } from '../../plugin/api.js';
import { chooseReader, counted, firstLines } from '../shared/reading.js';
import { decimalsOf } from './exact.js';
import { readBpplib } from './formats/bpplib.js';
import type { Contents } from './formats/contents.js';
import { nameOf } from './formats/materials.js';
import { isOrLibrary, readOrLibrary } from './formats/or-library.js';
import { readTable } from './formats/table.js';
import { type BinPackingInstance, MAX_WEIGHT, MAX_WEIGHTS, oversized, wordings } from './instance.js';
import { readJob, Units } from './read-job.js';

export const binPackingFlags: Readonly<Record<string, Flag>> = {
  capacity: {
    description: "what a bin holds, or the length of a bar, as in 100 or 2.4m; overrides the file's",
    type: 'length',
  },
  stock: {
    description: 'a table of the bars to cut from: length, and perhaps cost, quantity and material',
    type: 'file',
  },
  kerf: { description: 'what the saw takes between two pieces, as in 3mm or 1/8in', type: 'length' },
  trim: { description: 'what is lost at each end of a bar', type: 'length' },
  unit: {
    description: 'the unit of the lengths that have none',
    type: 'string',
    choices: ['mm', 'cm', 'm', 'in', 'ft'],
  },
};

const readers = { table: readTable, bpplib: readBpplib, 'or-library': readOrLibrary };

/** Reads any of the formats in docs/reference/formats.md. Decimals are scaled to whole numbers, so that sums are exact. */
export function readBinPacking(source: InputSource, flags: FlagValues = {}): BinPackingInstance {
  const reader = chooseReader(source, readers, () => formatOf(source, flags), 'table');
  if (source.options.instance !== undefined && reader !== readOrLibrary)
    source.fail('--instance needs a file of several instances, and this is none');
  const contents = reader(source);
  const { capacity: stated, weights, table } = contents;
  const { size } = new Set(weights);
  if (size > MAX_WEIGHTS) source.fail(`there are ${size} different weights, and the limit is ${MAX_WEIGHTS}`);
  const hasStock = flags.stock !== undefined;
  if (hasStock && flags.capacity !== undefined) throw new InputError('Give --stock or --capacity, not both.');
  const units = new Units(source, contents, flags);
  const capacity = units.flag('capacity') ?? (hasStock || !stated ? null : { value: stated, unit: '' });
  if (!capacity && !hasStock)
    source.fail(
      'the file does not say what a bin holds; add --capacity, as in --capacity 100, or a table of bars with --stock',
    );
  if (stated !== undefined && stated !== capacity?.value) {
    // A list of weights may start, by chance, with the number of those below the second.
    if (!source.options.format && reader === readBpplib && weights.some((weight) => weight > stated))
      source.fail(
        'its first lines may be a count and a capacity, or weights; give --format bpplib or --format table',
      );
    source.note(`the file's capacity of ${stated} overridden`);
  }
  const isJob =
    !capacity ||
    (flags.kerf ?? flags.trim) !== undefined ||
    new Set(table?.materials).size > 1 ||
    (table?.writtenUnits.length ?? 0) > 1 ||
    (capacity.unit && capacity.unit !== units.unit);
  if (isJob) return readJob(source, contents, units, capacity, flags);
  if (units.unit) source.note(`weights and capacity in ${units.unit}`);
  return plainInstance(source, contents, capacity.value);
}

function plainInstance(source: InputSource, contents: Contents, capacity: number): BinPackingInstance {
  const { weights, labels, demands, remarks, table } = contents;
  const sizes = [capacity, ...new Set(weights)];
  const kinds = sizes.length - 1;
  const finest = sizes.reduce((one, other) => (decimalsOf(other) > decimalsOf(one) ? other : one));
  const scale = Number(`1e${decimalsOf(finest)}`);
  const largest = Math.max(...sizes);
  if (largest * scale > MAX_WEIGHT) {
    source.fail(
      scale === 1
        ? `--capacity must be at most 1e11, not ${capacity}`
        : `${finest} and ${largest} together need more than 11 digits to be taken exactly; round the weights`,
    );
  }
  const count = demands?.reduce((sum, demand) => sum + demand, 0) ?? weights.length;
  source.note(
    `${counted(count, 'item')}${kinds < count ? ` of ${counted(kinds, 'weight')}` : ''}, capacity ${capacity}`,
  );
  const whole = (size: number): number => Math.round(size * scale);
  const plain = { weights, labels, ...(demands && { demands }), capacity };
  const instance =
    scale === 1 ? plain : { ...plain, capacity: whole(capacity), weights: weights.map(whole), scale };
  const item = oversized(instance);
  if (item >= 0) source.note(`item ${labels?.[item] ?? item + 1} is larger than a bin`);
  wordings.set(instance, { remarks, materials: table && [nameOf(table.materials[0])] });
  return instance;
}

function formatOf(source: InputSource, { capacity, stock }: FlagValues): keyof typeof readers {
  const { columns, header } = source.options;
  if (columns || header !== undefined) return 'table';
  if (isOrLibrary(source)) return 'or-library';
  const [first, second] = firstLines(source, 2);
  if (!first) return 'table';
  const isLoneNumber = (fields: readonly string[] = []): boolean =>
    fields.length === 1 && /^[\d.,+-]+$/.test(fields[0]);
  if (!isLoneNumber(first.fields) && !isLoneNumber(second?.fields)) return 'table';
  // What stands above the numbers is a title in BPPLIB's format, and a header in a table of one column.
  const above = source.text.split('\n', first.number - 1).findLast((text) => /^\s*[^\s#%/]/.test(text));
  if (above === undefined) return 'bpplib';
  if (/^\W*(weight|size|length|width|volume)s?([\s_]*[([].*|_\w+)?\W*$/i.test(above)) return 'table';
  if ((capacity ?? stock) === undefined) return 'bpplib';
  if (Number(first.fields[0]) !== [...source.lines()].length - 2) return 'table';
  return first.fail(
    'this may be the number of items or the first weight; give --format bpplib or --format table',
  );
}
