import { counted } from '../io/messages.js';
import {
  lacksOptimum,
  missesCutoff,
  type OracleFigures,
  type Result,
  type StopReason,
} from '../model/result.js';
import type { Answer } from './answer.js';
import { describeDecomposition } from './decomposition.js';
import { whyInfeasible } from './infeasible.js';
import { renderSolution } from './listing.js';
import { phaseShares, settingOf } from './statistics.js';
import { renderTable, type TableColumn } from './table.js';
import { formatGap, formatSeconds, formatValue, printableLine } from './text.js';
import { wrapText } from './wrap.js';

/** A phase with a smaller share of the time is not named. */
const LEAST_SHARE = 0.02;

const STOPS: Record<StopReason, string> = {
  time: 'Stopped at the time limit',
  gap: 'Stopped at the gap limit',
  nodes: 'Stopped at the node limit',
  root: 'Stopped after the root',
  signal: 'Interrupted',
};

const ORACLE_COLUMNS: TableColumn<OracleFigures>[] = [
  { heading: 'oracle', cell: (oracle) => oracle.name },
  { heading: 'calls', format: 'count', cell: (oracle) => oracle.calls },
  { heading: 'columns', format: 'count', cell: (oracle) => oracle.columns },
  { heading: 'time', format: 'seconds', cell: (oracle) => oracle.seconds },
];

/** A result for people: the verdict and any advice, the bounds, the work of each oracle, the groups and the values. */
export async function renderSummary(
  answer: Answer,
  width: number,
  advice: string | null = null,
): Promise<string> {
  const { result } = answer;
  const sentences = [
    ...verdict(answer).map(printableLine),
    ...[...describeDecomposition(result), answer.presentation.remark, advice].flatMap((text) =>
      text ? wrapText(text, width) : [],
    ),
  ];
  const sections = [`${sentences.join('\n')}\n`, (await figures(result)) + account(result, width)];
  if (result.pricing.some(({ calls }) => calls > 0))
    sections.push(await renderTable(ORACLE_COLUMNS, result.pricing));
  return [...sections, ...(await renderSolution(answer, width))].join('\n');
}

function verdict(answer: Answer): string[] {
  const { result, terms } = answer;
  const { status, stoppedBy, sense, objective, lowerBound, upperBound, gap, cutoff = 0 } = result;
  const amount = (value: number): string => terms.amount(value, formatValue);
  const optimum = `${sense}imum${terms.measure ? ` ${terms.measure}` : ''}`;
  if (status === 'infeasible') {
    const reason = whyInfeasible(answer);
    return [`Infeasible: it is proved that no solution exists${terms.scope}.`, ...(reason ? [reason] : [])];
  }
  if (status === 'unbounded')
    return [
      `Unbounded: it is proved that solutions exist, and that there is no ${optimum}.`,
      `Check that the objective is to be ${sense}imised, and that no row or bound is missing.`,
    ];
  if (status === 'optimal')
    return [`Optimal: ${amount(objective ?? 0)} is the proved ${optimum}${terms.scope}.`];
  const bound = sense === 'min' ? lowerBound : upperBound;
  const found =
    objective === null
      ? `Unknown: no solution was found${terms.scope}.`
      : `Feasible: ${amount(objective)} is the best found${terms.scope}, not proved optimal.`;
  const proved =
    bound === null
      ? 'No bound is proved.'
      : `The ${optimum} is at ${sense === 'min' ? 'least' : 'most'} ${amount(bound)}` +
        `${gap === null ? '' : ` (gap ${formatGap(gap)})`}.`;
  const ending = missesCutoff(result)
    ? `It is proved that no solution meets the cutoff of ${amount(cutoff)}`
    : stoppedBy && STOPS[stoppedBy];
  return [`${found} ${proved}`, ...(ending ? [`${ending}.`] : [])];
}

async function figures(result: Result): Promise<string> {
  const { root, nodes, threads, seed } = result;
  const table = await renderTable(
    [
      { heading: '', cell: (row) => row.name },
      { heading: 'LB', format: 'value', cell: (row) => row.lowerBound },
      { heading: 'UB', format: 'value', cell: (row) => row.upperBound },
      { heading: 'gap', format: 'gap', cell: (row) => row.gap },
      { heading: 'time', format: 'seconds', cell: (row) => row.seconds },
    ],
    [
      { ...root, name: 'root' },
      { ...result, name: 'final' },
    ],
  );
  const { relaxation, cuts } = root;
  const withCuts = cuts ? `, and ${formatValue(cuts.bound)} with ${counted(cuts.count, 'cut')}` : '';
  const lp = relaxation === null ? '' : `Root relaxation ${formatValue(relaxation)}${withCuts}; `;
  const work = `${counted(nodes, 'node')} in ${formatSeconds(result.seconds)} on ${counted(threads, 'thread')}`;
  return `${lacksOptimum(result) ? '' : table}${lp}${work}; seed ${seed}.\n`;
}

/** Where the time went, and what the result came from. */
function account({ statistics, provenance, decomposition }: Result, width: number): string {
  const { cpuSeconds, iterations, columns, finishNodes } = statistics;
  const phases = phaseShares(statistics)
    .filter(({ share }) => share >= LEAST_SHARE)
    .map(({ name, share }) => `${name} ${Math.round(100 * share)}%`);
  const work = [
    ...(iterations > 0 ? [counted(iterations, 'iteration'), counted(columns, 'column')] : []),
    ...(finishNodes > 0 ? [`${counted(finishNodes, 'node')} of the finish`] : []),
    ...(cpuSeconds === null ? [] : [`${formatSeconds(cpuSeconds)} of CPU time`]),
  ];
  // HiGHS's time beside the decomposition is in no phase.
  const mayRace = decomposition && decomposition.source !== 'given' && provenance.options.method === 'exact';
  const lines = [
    ...(phases.length > 0 ? [`Time${mayRace ? ' of the decomposition' : ''}: ${phases.join(', ')}.`] : []),
    `Work: ${work.join(', ')}.`,
    `${settingOf(provenance)}${provenance.instance ? `; instance ${provenance.instance}` : ''}.`,
  ];
  return `${lines.flatMap((line) => wrapText(line, width)).join('\n')}\n`;
}
