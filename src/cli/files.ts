import { accessSync, constants, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { InputError } from '../model/errors.js';

type Path = string | undefined;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'there is no permission to write it',
  EPERM: 'there is no permission to write it',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
};

/** The extension of a file without its dot, which must be one of those given. */
export function formatOf<const Format extends string>(
  flag: string,
  path: string,
  formats: readonly Format[],
): Format {
  const format = formats.find((name) => `.${name}` === extname(path).toLowerCase());
  if (format) return format;
  throw new InputError(
    `${flag} ${path}: the name must end in ${formats.map((name) => `.${name}`).join(' or ')}.`,
  );
}

/** Refuses, before any work is done, an output that cannot be written or would replace another file in use. */
export async function checkOutputs(
  outputs: Readonly<Record<string, Path>>,
  inputs: readonly Path[],
): Promise<void> {
  const taken = new Map(inputs.flatMap((path) => (path ? [[identity(path), `the input ${path}`]] : [])));
  for (const [flag, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    const other = taken.get(identity(path));
    if (other) throw new InputError(`${flag} ${path} would overwrite ${other}.`);
    taken.set(identity(path), `the file of ${flag}`);
    const cause = await obstacleTo(path);
    if (cause) throw new InputError(`${flag} ${path} cannot be written: ${cause}.`);
  }
}

/** Replaces the file at one stroke, so that no reader and no crash finds it half written. */
export async function writeAtomically(path: string, text: string): Promise<void> {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  try {
    await writeFileAtomic(path, text);
  } catch (error) {
    throw new InputError(`${path} could not be written: ${causeOf(error)}.`);
  }
}

/** Whether reading it might wait for ever, as on a terminal or a pipe. */
export function mayBlock(path: string): boolean {
  return path === '-' || statusOf(path)?.isFile() === false;
}

/** Only creating a file shows for certain that the folder takes one. */
async function obstacleTo(path: string): Promise<string | null> {
  const { randomBytes } = await import('node:crypto');
  const { rm, writeFile } = await import('node:fs/promises');
  const status = statusOf(path);
  if (status && !status.isFile()) return status.isDirectory() ? 'it is a folder' : 'it is not a regular file';
  try {
    if (status) accessSync(path, constants.W_OK);
    const probe = `${status ? realpathSync(path) : path}.${randomBytes(5).toString('hex')}`;
    await writeFile(probe, '', { flag: 'wx' });
    await rm(probe);
    return null;
  } catch (error) {
    return causeOf(error);
  }
}

/** Equal for all names of one file, through links too. */
function identity(path: string): string {
  const file = statusOf(path);
  if (file?.ino) return `${file.dev}:${file.ino}`;
  return statusOf(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : resolve(path);
}

function statusOf(path: string): Stats | null {
  try {
    return statSync(path);
  } catch {
    return null;
  }
}

function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message;
}
