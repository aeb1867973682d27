import type { Finish, FinishNode } from '../../../api.js';
import type { BicliqueInstance } from '../instance.js';
import { KMedian, type Step } from './k-median.js';
import { listSets, listShare, type SetList } from './set-list.js';

/** The work of one call, about ten milliseconds. */
const WORK = 1e7;

/** A search lives as long as a clone of its list does. */
const searches = new WeakMap<SetList, KMedian>();
let latest: { readonly id: number; readonly search: WeakRef<KMedian> } | null = null;

/** Each task brings a thread a new clone of the list, and a new search would copy all its sets again. */
function searchFor(list: SetList): KMedian {
  const known = searches.get(list);
  if (known) return known;
  const search = (latest?.id === list.id ? latest.search.deref() : null) ?? new KMedian(list);
  searches.set(list, search);
  latest = { id: list.id, search: new WeakRef(search) };
  return search;
}

/**
 * The enumeration finish of biclique completion. It lists sets of clients, not clusters: one large cluster
 * has astronomically many subsets within the gap, and they share a few sets of clients.
 */
export const closedSetFinish: Finish<BicliqueInstance, SetList, Step> = {
  list: listSets,
  work: listShare,
  bytes: ({ records }) => records.byteLength,
  explore(list, node, context) {
    const search = searchFor(list);
    const end = search.work + WORK;
    const stack = search.expand(node, context).reverse();
    let nodes = 1;
    for (; stack.length > 0 && search.work < end && nodes < context.nodeLimit; nodes++) {
      stack.push(...search.expand(stack.pop() as FinishNode<Step>, context).reverse());
    }
    return { children: stack.reverse(), nodes };
  },
};
