import { PHASES, type Result } from '../model/result.js';
import type { TableColumn } from './table.js';

/** One of several solves: its result, and what sets it apart from the others. */
export interface SeriesRow extends Result {
  readonly file: string;
  readonly k?: number;
}

export interface SeriesShape {
  /** Whether there are several files. */
  readonly files: boolean;
  /** Whether k is a range. */
  readonly range: boolean;
  readonly rootOnly: boolean;
}

type Column = TableColumn<SeriesRow>;

interface Figure extends TableColumn<Result> {
  readonly key: string;
  readonly cell: (result: Result) => number | null;
}

function figure(key: string, heading: string, format: Figure['format'], cell: Figure['cell']): Figure {
  return { key, heading, format, cell };
}

export const ROOT_FIGURES = [
  figure('relaxation', 'relaxation', 'value', ({ root }) => root.relaxation),
  figure('boundWithCuts', 'with cuts', 'value', ({ root }) => root.cuts?.bound ?? null),
  figure('cuts', 'cuts', 'count', ({ root }) => root.cuts?.count ?? null),
  figure('rootLowerBound', 'root LB', 'value', ({ root }) => root.lowerBound),
  figure('rootUpperBound', 'root UB', 'value', ({ root }) => root.upperBound),
];

/** Ending after the root is what a table of roots is about, so it is not noted. */
export const stopOf = ({ stoppedBy }: Result): string | null => (stoppedBy === 'root' ? null : stoppedBy);

const COUNTS = ['cpuSeconds', 'iterations', 'columns', 'treeNodes', 'finishNodes'] as const;

/** What a row of CSV has room for, and a line of a terminal has not. */
export const ACCOUNT_COLUMNS: readonly Column[] = [
  ...COUNTS.map((key): Column => ({ heading: key, cell: (row) => row.statistics[key] })),
  ...PHASES.map((phase): Column => ({
    heading: `${phase}Seconds`,
    cell: (row) => row.statistics.seconds[phase],
  })),
  { heading: 'version', cell: (row) => row.provenance.version },
];

/** The columns of the table of several files, of a range of k, or of both. `objective` heads that column for people. */
export function seriesColumns(shape: SeriesShape, objective = 'objective'): Column[] {
  const names: Column[] = [];
  if (shape.files || !shape.range) names.push({ heading: 'file', cell: (row) => row.file });
  if (shape.range) names.push({ heading: 'k', format: 'count', cell: (row) => row.k ?? null });
  const ofRoot = [...ROOT_FIGURES, figure('rootGap', 'root gap', 'gap', ({ root }) => root.gap)];
  const final: Column[] = [
    { heading: 'status', cell: (row) => row.status },
    figure('objective', objective, 'value', (row) => row.objective),
    figure('bound', 'bound', 'value', (row) => (row.sense === 'min' ? row.lowerBound : row.upperBound)),
    figure('gap', 'gap', 'gap', (row) => row.gap),
    figure('nodes', 'nodes', 'count', (row) => row.nodes),
  ];
  return [
    ...names,
    ...(shape.rootOnly ? ofRoot : final),
    figure('seconds', 'time', 'seconds', (row) => row.seconds),
    { heading: 'stopped by', key: 'stoppedBy', cell: stopOf },
  ];
}
