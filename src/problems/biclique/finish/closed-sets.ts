import type { Finish, FinishContext, FinishNode } from '../../../plugin/api.js';
import type { BicliqueInstance } from '../instance.js';
import { collectShare, type CollectTask } from './collect.js';
import { searchFor, type Step } from './k-median.js';
import { Lister } from './listing.js';
import { type Certify, recorderFor } from './proof.js';
import type { SetList } from './set-list.js';
import { strayShare, type StrayTask } from './strays.js';

/** The work of one call, about ten milliseconds. */
const WORK = 1e7;

/** So many more sets in a list prolong its search by about one poll of the kernel. */
const SETS_PER_POLL = 50;
/** The search over even a short list has a long run of bans at its top, which takes about this many. */
const ROUND_POLLS = 3000;

/**
 * The enumeration finish of biclique completion. It lists sets of clients, not clusters: one large cluster
 * has astronomically many subsets within the gap, and they share a few sets of clients.
 */
export const closedSetFinish: Finish<BicliqueInstance, SetList, Step> = {
  list: (request) => new Lister(request).list(),
  portable: true,
  work: (task: CollectTask | StrayTask, control) =>
    'schedule' in task ? collectShare(task, control) : strayShare(task, control),
  // The length of a thinned list says nothing about how whole ones grow.
  bytes: ({ words, thinning }) => (thinning ? 0 : 4 * words),
  effort: ({ polls, stride, words, records }) =>
    (ROUND_POLLS + polls) * SETS_PER_POLL * 4 * stride * (words / records.length || 1),
  thins: () => true,
  explore(list, node, given: FinishContext & { certify?: Certify }) {
    const context = {
      ...given,
      certify: given.certify && recorderFor(given.certify, list.thinning, node.step === null),
    };
    const search = searchFor(list);
    const end = search.work + WORK;
    // Below a thinned list, the run of bans at the top goes first. Its many small subtrees then feed any number of workers.
    const unrolls = list.thinning !== undefined && !node.step?.chosen.length;
    const stack = [node];
    let nodes = 0;
    do {
      const children = search.expand(stack.pop() as FinishNode<Step | null>, context);
      stack.push(...(unrolls ? children : children.reverse()));
      nodes++;
      if (unrolls && children.length === 0) break;
    } while (stack.length > 0 && search.work < end && nodes < context.nodeLimit);
    return { children: stack.reverse() as FinishNode<Step>[], nodes };
  },
};
