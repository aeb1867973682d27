/** What the built-in problems call their groups and items. */
const nouns = new Map([
  ['biclique', { group: 'Cluster', item: 'service' }],
  ['bin-packing', { group: 'Bin', item: 'item' }],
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
