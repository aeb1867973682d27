import { Heap } from 'heap-js';
import type { SearchNode } from './search.js';

/** A node with its place in the tree. */
export interface OpenNode extends SearchNode<unknown> {
  readonly depth: number;
  /** The key of its parent's trace; null if that was not traced. */
  readonly parent: number | null;
  /** How often a solver or a worker has failed on it. */
  readonly failures: number;
}

export function leastBound(nodes: readonly OpenNode[]): number {
  return nodes.reduce((least, node) => Math.min(least, node.bound), Infinity);
}

function byBound(a: OpenNode, b: OpenNode): number {
  if (a.bound === b.bound) return b.depth - a.depth;
  return a.bound < b.bound ? -1 : 1;
}

/**
 * The open nodes. Those on the stack go first, then the least bound. Within the budget only the child to
 * plunge into is stacked; past it all are, which is depth-first search and keeps the heap from growing.
 */
export class Frontier {
  private readonly heap = new Heap<OpenNode>(byBound);
  private readonly exclusives = new Heap<OpenNode>(byBound);
  private readonly stack: OpenNode[] = [];
  /** The least bound on the stack up to each position. */
  private readonly stackBounds: number[] = [];

  constructor(public budget: number) {}

  get size(): number {
    return this.ordinary + this.exclusives.length;
  }

  /** How many nodes are not exclusive. */
  get ordinary(): number {
    return this.heap.length + this.stack.length;
  }

  get bound(): number {
    return Math.min(this.ordinaryBound, this.exclusives.peek()?.bound ?? Infinity);
  }

  get plunging(): boolean {
    return this.stack.length > 0;
  }

  get full(): boolean {
    return this.size >= this.budget;
  }

  /** The node whose turn it is. An exclusive one lets others of the same bound go first. */
  peek(): OpenNode | undefined {
    const exclusive = this.exclusives.peek();
    if (exclusive && (this.ordinary === 0 || exclusive.bound < this.ordinaryBound)) return exclusive;
    return this.stack.at(-1) ?? this.heap.peek();
  }

  pop(): OpenNode | undefined {
    if (this.peek()?.exclusive) return this.exclusives.pop();
    this.stackBounds.pop();
    return this.stack.pop() ?? this.heap.pop();
  }

  /** Adds nodes, given with the most promising first. */
  add(nodes: readonly OpenNode[], plunge: boolean): void {
    const { full } = this;
    for (let index = nodes.length - 1; index >= 0; index--) {
      const node = nodes[index];
      if (node.exclusive) this.exclusives.push(node);
      else if (full || (plunge && index === 0)) this.pushOnStack(node);
      else this.heap.push(node);
    }
  }

  /** Removes and returns the nodes whose bound has reached the cutoff. */
  prune(cutoff: number): OpenNode[] {
    const pruned = this.nodes().filter((node) => node.bound >= cutoff);
    if (pruned.length === 0) return pruned;
    const alive = (node: OpenNode): boolean => node.bound < cutoff;
    for (const heap of [this.heap, this.exclusives]) heap.init(heap.toArray().filter(alive));
    this.stackBounds.length = 0;
    for (const node of this.stack.splice(0).filter(alive)) this.pushOnStack(node);
    return pruned;
  }

  /** All nodes, those on the stack first and in their turn. */
  nodes(): OpenNode[] {
    return [...this.stack.toReversed(), ...this.heap.toArray(), ...this.exclusives.toArray()];
  }

  private get ordinaryBound(): number {
    return Math.min(this.heap.peek()?.bound ?? Infinity, this.stackBounds.at(-1) ?? Infinity);
  }

  private pushOnStack(node: OpenNode): void {
    this.stackBounds.push(Math.min(node.bound, this.stackBounds.at(-1) ?? Infinity));
    this.stack.push(node);
  }
}
