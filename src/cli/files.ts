import { accessSync, type BigIntStats, constants, fstatSync, statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Option } from 'commander';
import { bytesOf, destinationOf, probeWriting, replaceFile } from '../io/write-file.js';
import { InputError } from '../model/errors.js';
import type { InstanceOptions } from '../model/input.js';
import { SIDE_FILES } from '../model/side-files.js';
import { systemCause } from '../platform/index.js';
import type { Problem } from '../plugin/definition.js';
import { sideFilesOf } from '../plugin/read.js';
import { repeatable } from './repeated-flags.js';
import { nonEmpty } from './values.js';

type Path = string | undefined;

/** A path, or a descriptor that the shell may have led to a file. */
type Place = string | number;

/** The flags that name files to read. */
interface InputFlags extends Pick<InstanceOptions, (typeof SIDE_FILES)[number]> {
  readonly problem?: string;
  readonly pricing?: readonly string[];
}

const [STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR] = [0, 1, 2];

/** A kind of output, which may replace a file of its own kind. */
export interface FileKind {
  /** Completes "it is not …". */
  readonly noun: string;
  /** `head` is the start of the file at `path`. */
  recognises(head: string, path: string): boolean | Promise<boolean>;
}

const HEAD_BYTES = 2 ** 16;

export function outputFlag(help: string): Option {
  return repeatable(new Option('-o, --output <FILE>', `${help}; may be repeated`), (text) => [
    nonEmpty(text),
  ]);
}

export function forceFlag(): Option {
  return new Option('--force', 'let an output replace a file of another kind');
}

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

/** The further files of an instance that the flags name. */
export function sidePathsOf(definition: Problem['definition'], flags: InputFlags): Path[] {
  const own = Object.values(sideFilesOf(definition, flags)).map(({ name }) => name);
  return [...SIDE_FILES.map((key) => flags[key]), ...own];
}

/** All that a command reads: its arguments, and the tables and modules that its flags name. */
export function inputsOf(
  paths: readonly string[],
  flags: InputFlags,
  definition: Problem['definition'],
): Path[] {
  return [...paths, ...sidePathsOf(definition, flags), flags.problem, ...(flags.pricing ?? [])];
}

/** Refuses, before any work is done, an output that cannot be written or would replace another file in use. */
export function checkOutputs(
  outputs: readonly (readonly [flag: string, path: Path])[],
  inputs: readonly Path[],
): void {
  const taken = new Map([
    [identity(STANDARD_ERROR), 'the file that standard error goes to'],
    [identity(STANDARD_OUTPUT), 'the file that standard output goes to'],
  ]);
  for (const path of inputs) {
    if (path === '-') taken.set(identity(STANDARD_INPUT), 'the file that standard input comes from');
    else if (path) taken.set(identity(withoutUrl(path)), `the input ${path}`);
  }
  for (const [flag, path] of outputs) {
    if (path === undefined) continue;
    const cause = obstacleTo(path);
    if (cause) throw new InputError(`${flag} ${path} cannot be written: ${cause}.`);
    const other = taken.get(identity(path));
    if (other) throw new InputError(`${flag} ${path} would overwrite ${other}.`);
    taken.set(identity(path), `the file of ${flag}`);
  }
}

export async function isOfKind(path: string, kind: FileKind): Promise<boolean> {
  const head = attempt(() => bytesOf(path, 0, HEAD_BYTES).toString());
  return head !== null && kind.recognises(head, path);
}

/** Whether the path holds something else than this kind of output. Without `force`, that is refused. */
export async function checkKind(flag: string, path: string, kind: FileKind, force = false): Promise<boolean> {
  if (!statusOf(path)?.size || (await isOfKind(path, kind))) return false;
  if (force) return true;
  throw new InputError(
    `${flag} ${path} would overwrite a file that is not ${kind.noun}. Choose another name, or give --force.`,
  );
}

/** Writes the whole file, or throws an InputError and leaves what was there. */
export function writeOutput(path: string, text: string): void {
  try {
    replaceFile(path, text);
  } catch (error) {
    const kept = statusOf(path) ? ' The earlier file is unchanged.' : '';
    throw new InputError(`${path} could not be written: ${systemCause(error)}.${kept}`);
  }
}

/** Whether reading it might wait for ever, as on a terminal or a pipe. */
export function mayBlock(path: string): boolean {
  return path === '-' || statusOf(path)?.isFile() === false;
}

function obstacleTo(path: string): string | null {
  const status = statusOf(path);
  if (status && !status.isFile()) return status.isDirectory() ? 'it is a folder' : 'it is not a regular file';
  try {
    if (status) accessSync(path, constants.W_OK);
    probeWriting(path);
    return null;
  } catch (error) {
    return systemCause(error);
  }
}

/** Equal for all names of one file, through links too. */
function identity(place: Place): string {
  const file = statusOf(place);
  if (file?.ino) return `${file.dev}:${file.ino}`;
  if (typeof place === 'number') return `descriptor ${place}`;
  return attempt(() => destinationOf(place)) ?? resolve(place);
}

/** A module may be given by its URL. */
function withoutUrl(path: string): string {
  return attempt(() => fileURLToPath(path)) ?? path;
}

function statusOf(place: Place): BigIntStats | null {
  const exact = { bigint: true } as const;
  return attempt(() => (typeof place === 'number' ? fstatSync(place, exact) : statSync(place, exact)));
}

function attempt<Value>(action: () => Value): Value | null {
  try {
    return action();
  } catch {
    return null;
  }
}
