// From a path or from bytes to a source, with its further files.
import { InputError } from '../model/errors.js';
import type { InstanceOptions } from '../model/input.js';
import { kebabCase, SIDE_FILES, type SideFile } from '../model/side-files.js';
import { readBytes, systemCause } from '../platform/index.js';
import { MOST_BYTES } from './contents.js';
import type { Fail } from './messages.js';
import { failAt, type NotedSource, Source, withOwnFlags } from './noted-source.js';
import { unpack } from './unpack.js';

/** By the flag that names them. */
type SideFiles = Readonly<Record<string, SideFile>>;

/** Reads, unpacks and decodes a file, or standard input for `-`, and the tables that the options name. */
export async function readSource(
  path: string,
  options: InstanceOptions = {},
  files: SideFiles = {},
): Promise<NotedSource> {
  const further = Object.values(files).map(({ name }) => name);
  refuseTwoReadings([path, ...SIDE_FILES.map((key) => options[key]), ...further]);
  return sourceFromBytes(nameOf(path), await bytesAt(path), options, files);
}

export function refuseTwoReadings(paths: readonly (string | undefined)[]): void {
  if (paths.indexOf('-') !== paths.lastIndexOf('-'))
    throw new InputError('Standard input (-) can be read only once.');
}

export function bytesAt(path: string): Promise<Uint8Array> {
  return readBytes(path, MOST_BYTES).catch((error: unknown) =>
    failIn(path)(
      error instanceof RangeError ? 'the input is larger than the limit of 256 MB' : systemCause(error),
    ),
  );
}

/** Likewise, for a file's content. */
export async function sourceFromBytes(
  name: string,
  bytes: Uint8Array,
  options: InstanceOptions,
  files: SideFiles = {},
): Promise<NotedSource> {
  const named = SIDE_FILES.flatMap((key): [string, SideFile][] =>
    options[key] === undefined ? [] : [[key, { name: options[key] }]],
  );
  const sides = new Map([...named, ...Object.entries(files)]);
  const contents = await unpack(bytes, options, (cause, line) => failAt(name, cause, line), {
    others: [...sides.keys()],
  });
  const sideFiles = new Map<string, Source>();
  for (const [flag, side] of sides) {
    const { bytes: stored, encoding } = side.held ?? { ...options, bytes: await bytesAt(side.name) };
    const own = { ...sideOptions({ ...options, encoding }), ...side.options };
    const prefix = side.options && kebabCase(flag);
    const fail: Fail = (cause, line) => failIn(side.name)(withOwnFlags(cause, prefix), line);
    const table = await unpack(stored, own, fail, { usual: flag });
    sideFiles.set(flag, new Source(nameOf(side.name), table, own, undefined, prefix));
  }
  return new Source(name, contents, options, sideFiles);
}

export const nameOf = (path: string): string => (path === '-' ? 'standard input' : path);

export function failIn(path: string): Fail {
  return (cause, line) => failAt(nameOf(path), cause, line);
}

function sideOptions({ encoding, decimal, comment, hidden, alike }: InstanceOptions): InstanceOptions {
  return { encoding, decimal, comment, hidden, alike };
}
