// Every row stands for some runs: one, those of a file and a configuration, or all of a configuration.
import { groups, mean, min, max } from 'd3-array';
import { isProved, lacksOptimum, PHASES } from '../../model/result.js';
import { ROOT_FIGURES, stopOf } from '../series.js';
import { PHASE_NAMES } from '../statistics.js';
import type { TableColumn } from '../table.js';
import { type Run, shiftedGeometricMean } from './runs.js';

export const ROW_KINDS = ['config', 'file', 'run'] as const;
export type RowKind = (typeof ROW_KINDS)[number];

export interface ComparisonRow {
  readonly runs: readonly Run[];
  /** The runs of the first configuration on the same files. */
  readonly baseline: readonly Run[];
}

type Column = TableColumn<ComparisonRow> & { readonly key: string };
type Figure = (run: Run) => number | null | undefined;
type Combine = (values: readonly (number | null)[]) => number | null;

const isKnown = (values: readonly (number | null)[]): values is number[] => !values.includes(null);

const none: Combine = () => null;
const highest: Combine = (values) => max(values, Number) ?? null;
const average: Combine = (values) => (isKnown(values) ? (mean(values) ?? null) : null);
const shifted =
  (shift: number): Combine =>
  (values) =>
    isKnown(values) ? shiftedGeometricMean(values, shift) : null;
/** No run may drop out of a mean by failing, and none may swamp it. */
const meanGap: Combine = (gaps) =>
  gaps.every((gap) => gap === null) ? null : average(gaps.map((gap) => Math.min(1, gap ?? 1)));

const [TIMES, COUNTS] = [shifted(1), shifted(10)];

function combined(runs: readonly Run[], figure: Figure, combine: Combine): number | null {
  const values = runs.map((run) => figure(run) ?? null);
  return values.every((value) => value === values[0]) ? (values[0] ?? null) : combine(values);
}

function column(
  key: string,
  heading: string,
  format: Column['format'],
  figure: Figure,
  combine = average,
): Column {
  return { key, heading, format, cell: ({ runs }) => combined(runs, figure, combine) };
}

/** The different texts of a row's runs. */
function texts(key: string, heading: string, text: (run: Run) => string | null): Column {
  return {
    key,
    heading,
    cell: ({ runs }) => [...new Set(runs.flatMap((run) => text(run) ?? []))].join(' ') || null,
  };
}

function ratio(key: string, heading: string, figure: Figure): Column {
  const cell = ({ runs, baseline }: ComparisonRow): number | null => {
    const [own, first] = [runs, baseline].map((each) => combined(each, figure, TIMES));
    return own !== null && first ? own / first : null;
  };
  return { key, heading, format: 'ratio', cell };
}

/** The best of a row's solutions, or of its bounds. */
function best(key: 'objective' | 'bound'): Column {
  const cell = ({ runs }: ComparisonRow): number | null =>
    ((runs[0].sense === 'min') === (key === 'objective')
      ? min(runs, (run) => run.upperBound)
      : max(runs, (run) => run.lowerBound)) ?? null;
  return { key, heading: key, format: 'value', cell };
}

/** A proof of infeasibility has no gap, and leaves none. */
const gapOf = (run: Run, { gap }: Pick<Run, 'gap'>): number | null => (lacksOptimum(run) ? 0 : gap);

export const COLUMNS: readonly Column[] = [
  texts('file', 'file', (run) => run.file),
  texts('config', 'config', (run) => run.config),
  column('seed', 'seed', 'value', (run) => run.seed, none),
  { key: 'runs', heading: 'runs', format: 'count', cell: ({ runs }) => runs.length },
  { key: 'proved', heading: 'proved', format: 'count', cell: ({ runs }) => runs.filter(isProved).length },
  texts('status', 'status', (run) => run.status),
  ...ROOT_FIGURES.map(({ key, heading, format, cell }) => column(key, heading, format, cell)),
  column('rootGap', 'root gap', 'gap', (run) => gapOf(run, run.root), meanGap),
  column('rootSeconds', 'root time', 'seconds', ({ root }) => root.seconds, TIMES),
  best('objective'),
  best('bound'),
  column('gap', 'gap', 'gap', (run) => gapOf(run, run), meanGap),
  column('iterations', 'iterations', 'count', (run) => run.statistics.iterations, COUNTS),
  column('columns', 'columns', 'count', (run) => run.statistics.columns, COUNTS),
  column('nodes', 'nodes', 'count', (run) => run.nodes, COUNTS),
  column('treeNodes', 'tree nodes', 'count', (run) => run.statistics.treeNodes, COUNTS),
  column('finishNodes', 'finish nodes', 'count', (run) => run.statistics.finishNodes, COUNTS),
  column('seconds', 'time', 'seconds', (run) => run.seconds, TIMES),
  ratio('ratio', 'ratio', (run) => run.seconds),
  column('cpuSeconds', 'CPU time', 'seconds', (run) => run.statistics.cpuSeconds, TIMES),
  ratio('cpuRatio', 'CPU ratio', (run) => run.statistics.cpuSeconds),
  column('processCpuSeconds', 'process CPU', 'seconds', (run) => run.processCpuSeconds, TIMES),
  column('processSeconds', 'process time', 'seconds', (run) => run.processSeconds, TIMES),
  column('megabytes', 'peak MB', 'count', (run) => run.megabytes, highest),
  ...PHASES.map((phase) =>
    column(`${phase}Seconds`, PHASE_NAMES[phase], 'seconds', (run) => run.statistics.seconds[phase]),
  ),
  texts('stoppedBy', 'stopped by', stopOf),
];

/** What the means of a table are, in a sentence. */
export const MEANS =
  'Times and counts are geometric means, shifted by 1 s and by 10. Gaps are arithmetic means, in which none counts as more than 100%.';

const ROOT = 'relaxation boundWithCuts cuts rootLowerBound rootUpperBound rootGap iterations columns seconds';

/** The keys of the columns that are shown unless others are chosen: for whole solves, and for roots. */
const USUAL: Readonly<Record<RowKind, readonly [string, string]>> = {
  config: [
    'runs proved rootGap gap nodes seconds ratio cpuSeconds cpuRatio',
    'runs proved rootGap gap iterations columns seconds ratio cpuSeconds cpuRatio',
  ],
  file: ['proved objective bound rootGap gap nodes seconds cpuSeconds', ROOT],
  run: ['status objective bound rootGap gap nodes seconds cpuSeconds stoppedBy', `${ROOT} stoppedBy`],
};

const NAMES: Readonly<Record<RowKind, readonly string[]>> = {
  config: ['config'],
  file: ['file', 'config'],
  run: ['file', 'config', 'seed'],
};

/** The columns that name a row, and then those with the given keys or else the usual ones. */
export function columnsOf(kind: RowKind, runs: readonly Run[], keys?: readonly string[]): Column[] {
  const rootOnly = runs.every(({ provenance }) => provenance.options.rootOnly);
  const alone = runs.every(({ config }) => config === runs[0].config);
  const usual = USUAL[kind][Number(rootOnly)].split(' ').filter((key) => !(alone && /ratio/i.test(key)));
  return [...new Set([...NAMES[kind], ...(keys ?? usual)])].flatMap(
    (key) => COLUMNS.find((each) => each.key === key) ?? [],
  );
}

/** In the order of the runs. */
export function rowsOf(kind: RowKind, runs: readonly Run[]): ComparisonRow[] {
  const first = runs[0]?.config;
  return groups(runs, (run) => (kind === 'config' ? '' : run.file)).flatMap(([, members]) => {
    const baseline = members.filter(({ config }) => config === first);
    const rows =
      kind === 'run'
        ? members.map((run) => [run])
        : groups(members, (run) => run.config).map(([, own]) => own);
    return rows.map((own) => ({ runs: own, baseline }));
  });
}
