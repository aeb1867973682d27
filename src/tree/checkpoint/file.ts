// A checkpoint is one line, "branch-and-price checkpoint VERSION SHA256", and then the text
// with that checksum.
import { readFileSync, renameSync, statSync } from 'node:fs';
import * as v from 'valibot';
import { bytesOf, probeWriting, replaceFile, spareName } from '../../io/write-file.js';
import { InputError } from '../../model/errors.js';
import { systemCause } from '../../platform/index.js';
import { decode, encode, withoutCaches } from '../codec.js';
import { guard, isSnapshot } from '../shapes.js';
import { checksum } from './fingerprint.js';
import type { Snapshot, SnapshotStore } from './snapshot.js';

const SIGNATURE = 'branch-and-price checkpoint';
/** Raise it when the snapshot, or the state of any built-in search, changes its form or meaning. */
export const VERSION = 4;

/** All that gives the stored nodes their meaning. */
export interface Identity {
  readonly problem: string;
  /** The fingerprint of the instance. */
  readonly instance: string;
  /** The fingerprint of the problem's rules. Checkpoints of release 0.2.0 and earlier have none. */
  readonly rules?: string;
  /** The checksum of the problem's module and the files that it imports, if it has one. */
  readonly code?: string;
  /** Whether the search was over merged items. */
  readonly merged?: boolean;
  /** The fingerprint of a model's decomposition. Under another one the stored nodes mean nothing. */
  readonly blocks?: string;
  /** By the name of the option. */
  readonly settings: Readonly<Record<string, string>>;
}

/** A checkpoint as it was written. Its nodes have the states of its version. */
export interface Stored {
  readonly version: number;
  readonly identity: Identity;
  readonly snapshot: Snapshot;
}

const isContent = guard<Omit<Stored, 'version'>>(
  v.object({
    identity: v.object({
      problem: v.string(),
      instance: v.string(),
      settings: v.record(v.string(), v.string()),
    }),
    snapshot: v.custom(isSnapshot),
  }),
);

/** Throws an InputError if no file can be made at the path. A `save` that throws leaves the last checkpoint. */
export function checkpointStore(path: string, identity: Identity, intervalSeconds: number): SnapshotStore {
  try {
    probeWriting(path);
  } catch (error) {
    throw unwritable(path, error);
  }
  const save = (snapshot: Snapshot): void => {
    try {
      // Traces do not outlive a run, and a node that failed gets a fresh start.
      const open = withoutCaches(snapshot.open).map((node) => ({ ...node, parent: null, failures: 0 }));
      const text = encode({ identity, snapshot: { ...snapshot, open } });
      replaceFile(path, `${SIGNATURE} ${VERSION} ${checksum(text)}\n${text}`);
    } catch (error) {
      throw unwritable(path, error);
    }
  };
  return { intervalSeconds, save };
}

export function isCheckpoint(path: string): boolean {
  return bytesOf(path, 0, SIGNATURE.length).toString() === SIGNATURE;
}

/**
 * Makes way for a new checkpoint without losing anything. An earlier one is kept under another name, which is
 * returned, and any other file is refused.
 */
export function makeWay(path: string): string | null {
  const refusal = `${path} exists and is no checkpoint. Choose another path, or remove it.`;
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found || (found.isFile() && found.size === 0)) return null;
    if (!found.isFile() || !isCheckpoint(path)) throw new InputError(refusal);
    const previous = spareName(path);
    renameSync(path, previous);
    return previous;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw unwritable(path, error);
  }
}

/**
 * Throws an InputError unless the file is a whole checkpoint of the same search. It is never changed. `renamed` brings
 * the names in it up to date, before they are compared.
 */
export function readCheckpoint(
  path: string,
  identity: Identity,
  renamed = (stored: Stored) => stored,
): Stored {
  const refuse = (cause: string): never => {
    throw new InputError(`${path}: cannot resume, as ${cause}.`);
  };
  const file = attempt(
    () => readFileSync(path, 'utf8'),
    (cause) => refuse(`it cannot be read: ${cause}`),
  );
  if (!file.startsWith(SIGNATURE)) refuse('it is no checkpoint, or is damaged');
  const [header = '', version, sum] = /^[a-z -]+(\d+) (\w+)\r?\n/.exec(file) ?? [];
  if (header && !(Number(version) >= 1 && Number(version) <= VERSION)) {
    refuse(`it has format version ${version}, and this release reads versions 1 to ${VERSION}`);
  }
  const text = file.slice(header.length);
  if (sum !== checksum(text)) refuse('it is damaged: its checksum does not match');
  const content = attempt(
    () => decode(text),
    () => null,
  );
  if (!isContent(content)) return refuse('it is damaged: it holds no search');
  const stored = renamed({ ...content, version: Number(version) });
  const difference = differenceOf(stored.identity, identity);
  return difference ? refuse(difference) : stored;
}

function differenceOf(stored: Identity, wanted: Identity): string | null {
  if (stored.problem !== wanted.problem) return `it belongs to the problem ${stored.problem}`;
  if (stored.instance !== wanted.instance)
    return 'it belongs to another instance, or to this one with other flags, such as -k or --decomposition';
  if (stored.rules && stored.rules !== wanted.rules)
    return "the problem's rules have changed since it was written";
  if (stored.merged && !wanted.merged)
    return 'it was written with equal items merged, which these oracles or options do not allow';
  for (const [option, value] of Object.entries(wanted.settings)) {
    const before = stored.settings[option];
    if (before !== value) return `it was written with ${option} ${before}, and this solve has ${value}`;
  }
  return null;
}

function unwritable(path: string, error: unknown): InputError {
  return new InputError(`${path}: cannot write the checkpoint: ${systemCause(error)}.`);
}

function attempt<Value>(action: () => Value, otherwise: (cause: string) => Value): Value {
  try {
    return action();
  } catch (error) {
    return otherwise(systemCause(error));
  }
}
