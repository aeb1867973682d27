import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const MOST_MEGABYTES = 256;
const MOST_BYTES = MOST_MEGABYTES * 2 ** 20;
const STANDARD_INPUT = 0;

const causes: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'no permission to read it',
};

/** The content of a file, of a pipe, or of standard input for `-`. It works on any thread. */
export function readBytes(path: string, fail: (cause: string) => never): Uint8Array {
  let descriptor = STANDARD_INPUT;
  let bytes: Buffer | null;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    bytes = readWithinLimit(descriptor);
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    return fail(causes[code] ?? `cannot be read (${code})`);
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
  return bytes ?? fail(`the input is larger than the limit of ${MOST_MEGABYTES} MB`);
}

function readWithinLimit(descriptor: number): Buffer | null {
  const { size } = fstatSync(descriptor);
  if (size > MOST_BYTES) return null;
  let buffer = Buffer.allocUnsafe(size + 65_536);
  for (let length = 0; length <= MOST_BYTES;) {
    if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(2 * length, MOST_BYTES + 1));
    const count = readSome(descriptor, buffer.subarray(length));
    if (count === 0) return buffer.subarray(0, length);
    length += count;
  }
  return null;
}

function readSome(descriptor: number, into: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, into);
    } catch (error) {
      // Windows ends a pipe with EOF. A pipe that does not block says EAGAIN while its writer is busy.
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
