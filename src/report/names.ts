import { printableLine } from './text.js';

/** What the built-in problems call their groups and items. */
const nouns = new Map([
  ['biclique', { group: 'Cluster', item: 'service' }],
  ['bin-packing', { group: 'Bin', item: 'item' }],
  ['routing', { group: 'Route', item: 'customer' }],
  ['coloring', { group: 'Colour', item: 'item' }],
]);

/** The problems whose solution is a fixed set of lists. */
const listNames = new Map([
  ['bipartite-qp', ['Chosen rows', 'Chosen columns']],
  ['choice-clique', ['Chosen vertices']],
]);

export function nounsOf(problem: string): { readonly group: string; readonly item: string } {
  return nouns.get(problem) ?? { group: 'Group', item: 'item' };
}

/** The title of one list of `Result.groups`. */
export function groupName(problem: string, index: number, noun = nounsOf(problem).group): string {
  return listNames.get(problem)?.[index] ?? `${noun} ${index + 1}`;
}

const LONGEST_DATA = 30;

/** A group's type and data in a few words each, as far as it has them. */
export function aboutGroup(type?: number, data?: unknown): string[] {
  const facts = type === undefined ? [] : [`type ${type}`];
  if (data === undefined) return facts;
  const text = printableLine(JSON.stringify(data));
  return [...facts, `data ${text.length > LONGEST_DATA ? `${text.slice(0, LONGEST_DATA - 1)}…` : text}`];
}

/** "36, 36, 14" as "2 × 36, 14". */
export function withRepeatsCounted(labels: readonly string[]): string[] {
  const starts = [...labels.keys()].filter((place) => labels[place] !== labels[place - 1]);
  return starts.map((start, run) => {
    const count = (starts[run + 1] ?? labels.length) - start;
    return count > 1 ? `${count} × ${labels[start]}` : labels[start];
  });
}
