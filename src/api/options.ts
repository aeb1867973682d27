import * as v from 'valibot';
import type { GivenSolution, LabelGroups } from '../formulations/evaluator.js';
import { InputError } from '../model/errors.js';
import type { ProgressListener } from '../model/options.js';
import { isRecord } from '../model/plain-data.js';
import {
  checkOptionsBy,
  count,
  finite,
  flag,
  listOf,
  members,
  method,
  oneOf,
  recordOf,
  type Schema,
  text,
  whole,
} from '../model/schema.js';
import { type Technique, TECHNIQUE_NAMES } from '../model/techniques.js';
import { cores, isNode, showValue } from '../platform/index.js';
import type { BlockOracle } from '../pricing/block-oracle.js';
import type { Problem } from '../plugin/definition.js';
import type { Oracle } from '../pricing/oracle.js';
import type { NodeOrder } from '../tree/frontier.js';

/** The options of `solve`. One that is undefined takes its default. */
export interface SolveOptions<Instance = unknown> {
  /** `exact` (the default), `compact`, or the name of one of the problem's heuristics. */
  readonly method?: string;
  /** The model of the method `compact`. Default: the problem's first. */
  readonly model?: string;
  /** Choices of the heuristic named by `method`. */
  readonly methodOptions?: Readonly<Record<string, string>>;
  /** The chain of oracles: names, paths or URLs of modules, `program:COMMAND`, or oracles. Default: the problem's. */
  readonly pricing?: readonly (string | URL | Oracle<Instance> | BlockOracle<Instance>)[];
  /** Techniques to do without, by the names in docs/reference/techniques.md. Default: none. */
  readonly disable?: readonly Technique[];
  /** False is short for disabling `enumeration`. */
  readonly enumeration?: boolean;
  /**
   * The memory that one list of the enumeration finish may take. Past it the list is thinned, if the problem's own finish
   * can do that, and otherwise the node is branched on. Default 512
   * MiB.
   */
  readonly enumerationBytes?: number;
  /** False is short for disabling all primal heuristics. */
  readonly heuristics?: boolean;
  /** False is short for disabling `problem-cuts` and `subset-row-cuts`. */
  readonly cuts?: boolean;
  /** False is short for disabling `box-step`, `subgradient` and `guessed-duals`. */
  readonly stabilization?: boolean;
  /** False is short for disabling `strong-branching`. */
  readonly strongBranching?: boolean;
  /**
   * By default an oracle of your own gets a short test, which may pass the time limit by 0.2 s. True makes that a thorough one of every
   * oracle, as by `checkOracle`, and false turns it off.
   */
  readonly checkOracles?: boolean;
  /**
   * Stop after the root node. Column generation then converges, so `root.relaxation` is known. Default false.
   */
  readonly rootOnly?: boolean;
  /** Whether `Result.root.solution` holds the root LP's columns and duals. Default false. */
  readonly rootSolution?: boolean;
  /** Puts the root's last master LP, with its cuts, into `Result.root.master` in this format. */
  readonly rootMaster?: 'lp' | 'mps';
  /** Seek only solutions that are at least as good as this. If there is none, the bound says so. */
  readonly cutoff?: number;
  /** Seconds for this call. Default: no limit. */
  readonly timeLimit?: number;
  /** Stop once `Result.gap` is at most this fraction. Default 0. */
  readonly gap?: number;
  /** Nodes for this call. `choice-clique` may pass it by the few nodes of one descent. Default: no limit. */
  readonly nodeLimit?: number;
  /**
   * Default: the available cores, at most 8. They start only when there is work for them. A problem or an
   * oracle without `module` runs on one.
   */
  readonly threads?: number;
  /**
   * A whole number. Default 1. One thread and one seed give the same result each time, unless time runs out.
   * More threads prove the same objective, perhaps with other groups.
   */
  readonly seed?: number;
  /** Default `best-bound`, with plunging. A function is an order of your own. */
  readonly nodeOrder?: 'best-bound' | 'depth-first' | NodeOrder;
  /** The search goes depth first while this many nodes are open. Default 100,000. */
  readonly maxOpenNodes?: number;
  /** A feasible solution to start from: an earlier `Result`, or its `groups`. */
  readonly start?: LabelGroups | GivenSolution;
  /** The types and the data of the groups of `start`. Default: as `check` chooses them. */
  readonly startTypes?: readonly number[];
  readonly startData?: readonly unknown[];
  /** A file to which the search is saved at intervals and at its end. */
  readonly checkpoint?: string;
  /** Seconds between checkpoints. Default 60. */
  readonly checkpointInterval?: number;
  /** A checkpoint to go on from. */
  readonly resume?: string;
  /** Resumes although the problem's code has changed. Give it only if the same groups are allowed at the same costs. */
  readonly sameRules?: boolean;
  /** A file to which the proof is written, for `verify`; as gzip if the name ends in `.gz`. */
  readonly certificate?: string;
  /** The URL of a Redis server, through which subtrees go to workers on other machines. */
  readonly redis?: string;
  /** Aborting it ends the solve, which still resolves, with the best solution and a valid bound. */
  readonly signal?: AbortSignal;
  /** Gets each event, synchronously. If it throws, the solve stops and rejects with that error. */
  readonly onProgress?: ProgressListener;
  /** For how many nodes `onProgress` gets a `node` event. Default 0. */
  readonly traceNodes?: number;
  /** Whether `onProgress` gets a `node-iteration` event for each round of column generation. Default false. */
  readonly traceIterations?: boolean;
}

/** The options of `runWorker`. */
export interface WorkerOptions {
  /** The URL of the Redis server. */
  readonly redis: string;
  /** Paths or URLs of the modules of your own problems and oracles. The built-in ones need none. */
  readonly modules?: readonly (string | URL)[];
  /** The commands of the pricing programs that it may start, each as it stands after `program:` in a solve. */
  readonly programs?: readonly string[];
  /** For each run. Default: the available cores, at most 8. */
  readonly threads?: number;
  /** Aborting it makes the worker hand back its work and leave. */
  readonly signal?: AbortSignal;
  /** Gets a line when the worker joins or leaves a run, or loses the connection. */
  readonly onLog?: (message: string) => void;
}

const MOST_DEFAULT_THREADS = 8;

export function defaultThreads(): number {
  return Math.min(cores(), MOST_DEFAULT_THREADS);
}

const isText = (value: unknown): boolean => v.is(text, value);
const isLocation = (value: unknown): boolean => isText(value) || value instanceof URL;
const isOracle = (value: unknown): boolean =>
  isRecord(value) && isText(value.name) && typeof value.price === 'function';

const name = v.custom(isText, 'a name');
const path = v.custom(isText, 'the path of a file');
const amount = (what: string): Schema =>
  v.custom((value) => typeof value === 'number' && value >= 0, `${what} of at least 0`);

const shared = {
  redis: v.custom(isText, 'a URL such as redis://localhost:6379'),
  threads: count(1, 256),
  signal: v.custom(
    (value) => isRecord(value) && typeof value.addEventListener === 'function',
    'an AbortSignal',
  ),
};

const solveOptions = members({}, {
  method: name,
  model: name,
  methodOptions: recordOf(text),
  pricing: v.custom(
    (value) =>
      Array.isArray(value) && value.length > 0 && value.every((one) => isLocation(one) || isOracle(one)),
    'a list of one or more oracles, their names, or their modules',
  ),
  disable: listOf(oneOf(...TECHNIQUE_NAMES)),
  enumeration: flag,
  enumerationBytes: amount('a number'),
  heuristics: flag,
  cuts: flag,
  stabilization: flag,
  strongBranching: flag,
  checkOracles: flag,
  rootOnly: flag,
  rootSolution: flag,
  rootMaster: oneOf('lp', 'mps'),
  cutoff: finite,
  timeLimit: amount('a number of seconds'),
  gap: amount('a fraction'),
  nodeLimit: count(1),
  seed: whole,
  nodeOrder: v.union(
    [oneOf('best-bound', 'depth-first'), method],
    "'best-bound', 'depth-first' or a function",
  ),
  maxOpenNodes: count(0),
  start: v.custom(
    (value) => Array.isArray(value) || isRecord(value),
    'a result, or a list of groups, each a list of labels',
  ),
  startTypes: v.custom(Array.isArray, 'a list with the type of each group'),
  startData: v.custom(Array.isArray, 'a list with the data of each group'),
  checkpoint: path,
  checkpointInterval: amount('a number of seconds'),
  resume: path,
  sameRules: flag,
  certificate: path,
  onProgress: method,
  traceNodes: count(0),
  traceIterations: flag,
  ...shared,
} satisfies Record<keyof SolveOptions, Schema>);

const workerOptions = members({}, {
  modules: listOf(v.custom(isLocation, 'a path or a URL')),
  programs: listOf(text),
  onLog: method,
  ...shared,
} satisfies Record<keyof WorkerOptions, Schema>);

const NODE_OPTIONS = ['checkpoint', 'resume', 'certificate', 'redis'] as const;

/** Throws an InputError for an unknown option or an unfit value. */
export function checkOptions<Instance>(options: SolveOptions<Instance>): void {
  checkOptionsBy(solveOptions, options);
  const needsNode = !isNode && NODE_OPTIONS.find((key) => options[key] !== undefined);
  if (needsNode) throw new InputError(`The option ${needsNode} needs Node, and does not work in a browser.`);
}

export function checkWorkerOptions(options: WorkerOptions): void {
  checkOptionsBy(workerOptions, options);
  if (!options.redis) throw new InputError('A worker needs the option redis.');
}

/** Throws an InputError unless it is a problem with an instance. */
export function checkProblem<Instance>(problem: Problem<Instance>): void {
  const given: unknown = problem;
  if (!isRecord(given) || !isRecord(given.definition) || !('instance' in given)) {
    throw new InputError(
      `Expected a problem, not ${showValue(given)}. Call biclique, or what defineProblem returns, with an instance.`,
    );
  }
}
