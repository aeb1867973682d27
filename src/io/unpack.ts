// From the bytes of a file to its text, through gzip and workbooks.
import type { InstanceOptions } from '../model/input.js';
import { decode } from './decode.js';

export type Fail = (cause: string, line?: number) => never;

export const MOST_BYTES = 256 * 2 ** 20;
export const TOO_LARGE = 'unpacked, the input is larger than the limit of 256 MB';

export interface Contents {
  readonly text: string;
  /** How it was stored, where that is not plain UTF-8. */
  readonly notes: readonly string[];
  readonly warnings?: readonly string[];
  /** The options that the way of storing settles. */
  readonly options?: InstanceOptions;
}

const startsWith = (bytes: Uint8Array, signature: readonly number[]): boolean =>
  signature.every((byte, at) => bytes[at] === byte);

/** `usualSheet` names the sheet to take from a workbook that has several, where no flag can. */
export async function unpack(
  stored: Uint8Array,
  options: InstanceOptions,
  fail: Fail,
  usualSheet?: string,
): Promise<Contents> {
  const bytes = startsWith(stored, [0x1f, 0x8b]) ? await gunzip(stored, fail) : stored;
  if (startsWith(bytes, [0x50, 0x4b, 3, 4])) {
    const { readWorkbook } = await import('./workbook.js');
    return readWorkbook(bytes, options, fail, usualSheet);
  }
  if (options.sheet !== undefined) fail('--sheet needs an .xlsx workbook, and this is none');
  return plainContents(bytes, options, fail);
}

export function plainContents(bytes: Uint8Array, options: InstanceOptions, fail: Fail): Contents {
  const { text, encoding } = decode(bytes, options.encoding, fail);
  return { text, notes: encoding === 'UTF-8' ? [] : [`read as ${encoding}`] };
}

async function gunzip(bytes: Uint8Array, fail: Fail): Promise<Uint8Array> {
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough<Uint8Array>(new DecompressionStream('gzip'))
    .getReader();
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= MOST_BYTES;) {
    const { value } = await reader.read().catch(() => fail('this gzip file is damaged or cut off'));
    if (!value) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  return fail(TOO_LARGE);
}
