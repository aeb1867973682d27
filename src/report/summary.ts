import { counted } from '../io/messages.js';
import { missesCutoff, type OracleFigures, type Result, type StopReason } from '../model/result.js';
import { aboutGroup, groupName, nounsOf, withRepeatsCounted } from './names.js';
import { renderTable, type TableColumn } from './table.js';
import { formatGap, formatSeconds, formatValue, printableLine } from './text.js';

/** A solution with more items than this is shown in part, one line a group. */
const MOST_ITEMS_IN_FULL = 1000;
const MOST_GROUPS_IN_PART = 100;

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

/** A result for people: the verdict, the bounds, the work of each oracle, and the groups. */
export function renderSummary(result: Result, width: number): string {
  const sections = [`${verdict(result)}\n`, figures(result)];
  if (result.pricing.length > 0) sections.push(renderTable(ORACLE_COLUMNS, result.pricing));
  if (result.groups?.length) sections.push(renderGroups(result, width));
  return sections.join('\n');
}

function verdict(result: Result): string {
  const { status, stoppedBy, sense, objective, lowerBound, upperBound, gap, cutoff = null } = result;
  if (status === 'optimal') return `Optimal: ${formatValue(objective)} is the proved ${sense}imum.`;
  if (status === 'infeasible') return 'Infeasible: it is proved that no solution exists.';
  const bound = sense === 'min' ? lowerBound : upperBound;
  const found =
    status === 'feasible'
      ? `Feasible: ${formatValue(objective)} is the best found, not proved optimal.`
      : 'Unknown: no solution was found.';
  const proved =
    bound === null
      ? 'No bound is proved.'
      : `The ${sense}imum is at ${sense === 'min' ? 'least' : 'most'} ${formatValue(bound)}` +
        `${gap === null ? '' : ` (gap ${formatGap(gap)})`}.`;
  if (missesCutoff(result))
    return `${found} ${proved}\nIt is proved that no solution meets the cutoff of ${formatValue(cutoff)}.`;
  return `${found} ${proved}${stoppedBy ? `\n${STOPS[stoppedBy]}.` : ''}`;
}

function figures(result: Result): string {
  const { root, nodes, threads, seed } = result;
  const table = renderTable(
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
  return `${table}${lp}${work}; seed ${seed}.\n`;
}

/** A line of the summary: a group, or equal groups. */
interface Entry {
  readonly title: string;
  readonly labels: readonly string[];
}

function entriesOf({ problem, groups, groupTypes, groupData, patterns }: Result): Entry[] {
  if (!patterns) {
    return (groups ?? []).map((labels, index) => {
      const facts = [counted(labels.length, 'item'), ...aboutGroup(groupTypes?.[index], groupData?.[index])];
      return {
        title: `${groupName(problem, index, 'Group')} (${facts.join(', ')}): `,
        labels: labels.map(quote),
      };
    });
  }
  return patterns
    .toSorted((a, b) => b.count - a.count)
    .map(({ items, count, type, data }) => ({
      title: `${[counted(count, nounsOf(problem).group.toLowerCase()), ...aboutGroup(type, data)].join(', ')}: `,
      labels: withRepeatsCounted(items.map(quote)),
    }));
}

function renderGroups(result: Result, width: number): string {
  const groups = entriesOf(result);
  const inFull = groups.reduce((sum, { labels }) => sum + labels.length, 0) <= MOST_ITEMS_IN_FULL;
  const shown = inFull ? groups : groups.slice(0, MOST_GROUPS_IN_PART);
  const titles = shown.map(({ title }) => title);
  const indent = Math.max(...titles.map((title) => title.length));
  const lines = shown.map((group, index) => {
    const rows = wrap(group.labels, width - indent - 2);
    const body = inFull || rows.length === 1 ? rows.join(`\n${' '.repeat(indent)}`) : `${rows[0]} …`;
    return (titles[index].padEnd(indent) + body).trimEnd();
  });
  if (shown.length < groups.length)
    lines.push(
      `… and ${counted(groups.length - shown.length, result.patterns ? 'more pattern' : 'more group')}`,
    );
  if (!inFull) lines.push('--output and --json give every group in full.');
  return `${lines.join('\n')}\n`;
}

/** Quotes a label where the commas of the list would not show its ends. */
function quote(label: string): string {
  return /^$|^[\s"]|\s$|,/.test(label) ? printableLine(JSON.stringify(label)) : printableLine(label);
}

function wrap(labels: readonly string[], width: number): string[] {
  const rows = [''];
  labels.forEach((label, index) => {
    const entry = index < labels.length - 1 ? `${label},` : label;
    const last = rows.length - 1;
    if (index === 0) rows[last] = entry;
    else if (rows[last].length + 1 + entry.length <= width) rows[last] += ` ${entry}`;
    else rows.push(entry);
  });
  return rows;
}
