import { sum } from 'd3-array';
import type { Result } from '../../model/result.js';
import { lineChart } from './chart.js';
import { type Markup, markup, note, section, share, table } from './markup.js';
import type { ReportRun } from './report.js';
import { counted, formatNumber, formatSeconds, senseWords, shorten } from './words.js';

/** So short a convergence is best seen whole. */
const fewIterations = 40;

export function boundsOverTime({ result, recorder }: ReportRun): Markup | null {
  const words = senseWords[result.sense];
  const moments = [...recorder.bounds, result];
  const points = (side: 'lowerBound' | 'upperBound') =>
    moments.map((moment) => [Math.min(moment.seconds, result.seconds), moment[side]] as const);
  const chart = lineChart({
    kind: 'progress',
    xTitle: 'seconds',
    yTitle: words.objective,
    wholeX: false,
    zoom: true,
    curves: [
      { name: 'Best solution', role: 'solution', points: points(words.solutionSide) },
      { name: words.bound, role: 'bound', points: points(words.proofSide) },
    ],
  });
  return chart && section('Bounds over time', chart);
}

export function rootConvergence({ result, recorder }: ReportRun): Markup | null {
  const { iterations, firstWithCuts } = recorder;
  const last = iterations.at(-1);
  if (last === undefined) return null;
  const points = (name: 'master' | 'bound') =>
    iterations.map((round) => [round.iteration, round[name]] as const);
  const chart = lineChart({
    kind: 'progress',
    xTitle: 'iteration',
    yTitle: senseWords[result.sense].objective,
    wholeX: true,
    zoom: iterations.length > fewIterations,
    curves: [
      { name: 'Restricted master', role: 'master', points: points('master') },
      { name: 'Lagrangian bound', role: 'bound', points: points('bound') },
    ],
  });
  const work = `${counted(last.iteration, 'iteration')}, ending with ${counted(last.columns, 'column')}.`;
  return section(
    'Column generation at the root',
    chart,
    note(
      work,
      firstWithCuts !== null && ` Cuts were added from iteration ${formatNumber(firstWithCuts)} on.`,
      ' The master is no bound: stabilisation moves it both ways.',
    ),
  );
}

export function oracleTimes({ pricing, threads }: Result): Markup | null {
  if (pricing.length === 0) return null;
  const total = sum(pricing, (oracle) => oracle.seconds);
  const rows = pricing.map(({ name, calls, columns, seconds }) => [
    markup`${shorten(name)}<span class="bar"><span style="width:${share(total > 0 ? seconds / total : 0)}"></span></span>`,
    formatNumber(calls),
    formatNumber(columns),
    formatSeconds(seconds),
  ]);
  return section(
    'Time by oracle',
    table(['Oracle', 'Calls', 'Columns', 'Time'], rows),
    note('Bars show shares of all pricing time.', threads > 1 && ' Times are summed over threads.'),
  );
}
