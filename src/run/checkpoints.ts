import { isSameFile } from '../io/write-file.js';
import { InputError } from '../model/errors.js';
import { uses } from '../model/techniques.js';
import { moduleUrl } from '../platform/index.js';
import { isBuiltIn } from '../plugin/derive.js';
import { modelOf } from '../formulations/blocks/build.js';
import { type Evaluator, evaluatorOf } from '../formulations/evaluator.js';
import { fingerprintOf } from '../formulations/fingerprint.js';
import { checkpointStore, type Identity, makeWay, readCheckpoint } from '../tree/checkpoint/file.js';
import { checksum, fingerprint } from '../tree/checkpoint/fingerprint.js';
import type { Snapshot, SnapshotStore } from '../tree/checkpoint/snapshot.js';
import { codeOfModule } from './code.js';
import type { Merged } from './merge.js';
import { migrate } from './migration.js';
import type { Plan } from './open-search.js';
import { withProgramNames } from './program-names.js';

const DEFAULT_INTERVAL_SECONDS = 60;

export interface CheckpointOptions {
  readonly checkpoint?: string;
  readonly checkpointInterval?: number;
  readonly resume?: string;
  readonly sameRules?: boolean;
}

/** Reads the checkpoint to resume from, and prepares the one to write. `plan` is that of the problem as it was given. */
export async function openCheckpoints(
  plan: Plan,
  merged: Merged | null,
  { checkpoint, checkpointInterval = DEFAULT_INTERVAL_SECONDS, resume, sameRules }: CheckpointOptions,
  warn: (message: string) => void,
): Promise<{ snapshot?: Snapshot; store?: SnapshotStore }> {
  const identity = { ...identityOf(plan), merged: merged !== null, blocks: await blocksOf(plan) };
  let snapshot: Snapshot | undefined;
  if (resume) {
    const stored = readCheckpoint(resume, identity, (old) => withProgramNames(old, plan));
    const migrated = migrate(stored, plan, merged, identity.blocks);
    snapshot = recomputed(migrated, evaluatorOf(merged?.problem ?? plan.problem), resume);
    const { code } = stored.identity;
    if (code && code !== identity.code && !sameRules) {
      throw new InputError(
        `${resume}: cannot resume, as the problem's code has changed since it was written. If it still allows the same ` +
          'groups at the same costs, give --same-rules, or the option sameRules.',
      );
    }
  }
  if (!checkpoint) return { snapshot };
  const previous = resume && isSameFile(checkpoint, resume) ? null : makeWay(checkpoint);
  if (previous) warn(`${checkpoint} held a checkpoint that is not being resumed. It is now ${previous}.`);
  return { snapshot, store: checkpointStore(checkpoint, identity, checkpointInterval) };
}

/** A node of the finish refers to a list, which must come out the same when it is made again. */
function identityOf({ problem, settings, oracles }: Plan): Identity {
  const { name, sense, module } = problem.definition;
  // The fingerprint of a model is no sample.
  const isSampled = problem.kind !== 'model' && !isBuiltIn(problem.definition);
  const functions = Object.values(problem.definition).filter((member) => typeof member === 'function');
  const code = isSampled && (module ? codeOfModule(moduleUrl(module)) : functions.join());
  const listing = oracles.length > 0 && {
    pricing: oracles.map((oracle) => oracle.name).join(','),
    enumeration: String(uses(settings, 'enumeration')),
  };
  return {
    problem: name,
    instance: fingerprint([sense, problem.instance]),
    rules: fingerprintOf(problem),
    code: code ? checksum(code) : undefined,
    settings: { method: settings.method, model: settings.model ?? 'default', ...listing },
  };
}

/** The nodes of a model's tree name its blocks and their variables by number. */
async function blocksOf({ problem, settings }: Plan): Promise<string | undefined> {
  if (problem.kind !== 'model' || settings.method !== 'exact') return undefined;
  const { priced, split, inMaster } = (await import('../formulations/blocks/search.js')).masterOf(
    modelOf(problem),
  );
  return fingerprint([priced.map(({ members, rays }) => [members, rays]), split.masterRows, inMaster]);
}

/** The incumbent's cost may show a change of the rules that their fingerprint has missed. */
function recomputed(snapshot: Snapshot, { evaluate }: Evaluator, path: string): Snapshot {
  if (!snapshot.best) return snapshot;
  const { cost, solution } = snapshot.best;
  try {
    const best = evaluate(solution);
    if (Math.abs(best.cost - cost) <= 1e-9 * Math.abs(cost)) return { ...snapshot, best };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw new InputError(`${path}: cannot resume, as the problem no longer gives its solution the same cost.`);
}
