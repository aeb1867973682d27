import type { NodeEvent } from '../../model/progress.js';

/** A traced node with its place in a drawing of the tree. */
export interface PlacedNode {
  readonly event: NodeEvent;
  parent: PlacedNode | null;
  readonly children: PlacedNode[];
  /** Leaves stand at 0, 1, 2 and so on, and a parent midway between its outer children. */
  position: number;
}

/**
 * The nodes in depth-first order. Events may come in any order, and a node whose parent is not among them,
 * as after a resumed run, starts a tree of its own.
 */
export function layOutTree(events: readonly NodeEvent[]): PlacedNode[] {
  const nodes = events.map((event): PlacedNode => ({ event, parent: null, children: [], position: 0 }));
  const byId = new Map<number | null, PlacedNode>(nodes.map((node) => [node.event.id, node]));
  for (const node of nodes) {
    node.parent = byId.get(node.event.parent) ?? null;
    node.parent?.children.push(node);
  }
  const ordered: PlacedNode[] = [];
  const stack = nodes.filter(({ parent }) => parent === null).reverse();
  let leaves = 0;
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    ordered.push(node);
    if (node.children.length === 0) node.position = leaves++;
    stack.push(...node.children.toReversed());
  }
  for (const node of ordered.toReversed()) {
    const { children } = node;
    if (children.length > 0)
      node.position = (children[0].position + children[children.length - 1].position) / 2;
  }
  return ordered;
}
