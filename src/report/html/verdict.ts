import { missesCutoff, type Result, type Status, type StopReason } from '../../model/result.js';
import { markup, type Markup, note, section, table } from './markup.js';
import { counted, formatGap, formatNumber, formatSeconds, senseWords } from './words.js';

export const statusNames: Readonly<Record<Status, string>> = {
  optimal: 'Proved optimal',
  feasible: 'Not proved optimal',
  infeasible: 'Infeasible',
  unknown: 'No solution found',
};

const stops: Readonly<Record<StopReason, string>> = {
  time: 'The search stopped at its time limit.',
  gap: 'The search stopped once the gap was as small as requested.',
  nodes: 'The search stopped at its node limit.',
  root: 'The search stopped after the root node, as requested.',
  signal: 'The search was interrupted.',
};

function verdictSentence(result: Result): string {
  const { has, beats, proofSide } = senseWords[result.sense];
  const { status, objective, gap } = result;
  if (status === 'infeasible') return 'No solution exists: it is proved that the rules cannot all be met.';
  if (status === 'optimal')
    return `This solution ${has} ${formatNumber(objective)}, and no solution ${beats}.`;
  const bound = result[proofSide];
  const limit = `${beats} than ${formatNumber(bound)}`;
  if (objective === null) {
    return `No solution was found, though one may exist${bound === null ? '' : `; none ${limit}`}.`;
  }
  const found = `The best solution found ${has} ${formatNumber(objective)}`;
  if (bound === null) return `${found}; no bound was proved, so a better one may exist.`;
  return `${found}, and no solution ${limit}${gap === null ? '' : `: a gap of ${formatGap(gap)}`}.`;
}

/** The outcome in a sentence, and its main figures. */
export function verdict(result: Result): Markup {
  const words = senseWords[result.sense];
  const figures = [
    [words.objective, formatNumber(result.objective)],
    [words.bound, formatNumber(result[words.proofSide])],
    ['Gap', formatGap(result.gap)],
    ['Nodes', formatNumber(result.nodes)],
    ['Time', formatSeconds(result.seconds)],
  ];
  const open = result.status === 'feasible' || result.status === 'unknown';
  const ending = missesCutoff(result)
    ? 'It is proved that no solution meets the cutoff.'
    : 'The method ran to its end without a proof.';
  const stop = result.stoppedBy === null ? ending : stops[result.stoppedBy];
  return markup`<section class="verdict ${result.status}">
    <p class="status">${statusNames[result.status]}</p>
    <p class="sentence">${verdictSentence(result)}</p>
    <dl>${figures.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>
    ${note(open && `${stop} `, `${counted(result.threads, 'thread')}, seed ${result.seed}.`)}
  </section>`;
}

export function boundsSection(result: Result): Markup {
  const { root } = result;
  const rows = Object.entries({ 'At the root': root, 'At the end': result }).map(([name, bounds]) => [
    name,
    formatNumber(bounds.lowerBound),
    formatNumber(bounds.upperBound),
    formatGap(bounds.gap),
    formatSeconds(bounds.seconds),
  ]);
  return section(
    'Root and final bounds',
    table(['Moment', 'Lower', 'Upper', 'Gap', 'Time'], rows),
    note(
      result.status !== 'infeasible' && 'The optimum lies between the two bounds.',
      (root.gap === null || result.gap === null) && ' A dash means that a figure is not known.',
      root.relaxation !== null && ` The root's linear relaxation is ${formatNumber(root.relaxation)}.`,
      root.cuts !== undefined &&
        ` With ${counted(root.cuts.count, 'cut')}, its bound is ${formatNumber(root.cuts.bound)}.`,
    ),
  );
}
