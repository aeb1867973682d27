import type { ProgressEvent } from './progress.js';
import type { Technique } from './techniques.js';

/** The options that decide how a node is processed. They are plain data, and travel to every worker. */
export interface SearchSettings {
  /** `exact`, `compact` or the name of a heuristic. */
  readonly method: string;
  /** The compact model; null for the problem's first. */
  readonly model: string | null;
  /** Choices of the heuristic named by `method`. */
  readonly methodOptions: Readonly<Record<string, string>>;
  readonly rootOnly: boolean;
  readonly rootSolution: boolean;
  readonly rootMaster?: 'lp' | 'mps';
  readonly traceIterations?: boolean;
  readonly disable: readonly Technique[];
  /** Bytes that one list of the enumeration finish may take. */
  readonly enumerationBytes: number;
  /** Whether a certificate is written. The search then uses nothing that src/verify cannot follow. */
  readonly certified?: boolean;
  /** Whether the checker knows what each type's groups cost, and so can tell that some counts cost no more than a target. */
  readonly certifiesTypeCosts?: boolean;
}

export type ProgressListener = (event: ProgressEvent) => void;

/** Whether the root's LP must be solved to the end, even if the incumbent is proved sooner. */
export function wantsRelaxation({
  rootOnly,
  rootSolution,
  rootMaster,
}: Pick<SearchSettings, 'rootOnly' | 'rootSolution' | 'rootMaster'>): boolean {
  return rootOnly || rootSolution || rootMaster !== undefined;
}
