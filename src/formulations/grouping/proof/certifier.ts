import type { Awaitable } from '../../../model/control.js';
import type { Context, MasterState, Node, Outcome, State } from '../../../node/state.js';
import type { Visit } from '../../../node/visit.js';
import { roundedUp } from '../../../tree/bounds.js';
import type { Subproblem } from '../subproblem.js';
import type { Recorder } from './recorder.js';

/**
 * Processes nodes so that the tree learns no bound before the certificate has the steps behind it. A node's steps go
 * out together, when it ends. Only the root reports on the way.
 */
export class Certifier {
  private visit: Visit<Subproblem> | null = null;
  /** The best bound that is on record for the node in hand, in units of cost and rounded up. */
  private recorded = -Infinity;
  /** Whether the node in hand has recorded its split, and named its children. */
  private isSplit = false;

  constructor(
    readonly recorder: Recorder,
    private readonly unit: number,
  ) {}

  /** Tells it of the visit in hand, if the node has one. */
  watch(visit: Visit<Subproblem>): void {
    this.visit = visit;
  }

  async process(
    node: Node,
    context: Context,
    process: (node: Node, context: Context) => Awaitable<Outcome>,
  ): Promise<Outcome> {
    const { recorder } = this;
    const { state } = node;
    const isBelowList =
      state.kind === 'master' && state.decisions.length > (state.listing?.decisions.length ?? Infinity);
    recorder.begin(state.name ?? '', isBelowList);
    this.visit = null;
    this.isSplit = false;
    this.recorded = Math.round(roundedUp(node.bound, this.unit) / this.unit);
    const advance: Context['advance'] = (bound, state) => {
      if (!node.exclusive) return;
      this.recordBound();
      context.certify(recorder.take());
      context.advance(bound, state);
    };
    const outcome = await process(node, { ...context, advance });
    if (outcome.fate === 'infeasible') this.recordRay();
    else this.recordBound();
    // A search that a limit has cut short is made again from its start.
    if (outcome.fate !== 'suspended') recorder.endSearch();
    const named =
      outcome.fate === 'branched' && !this.isSplit
        ? { ...outcome, children: this.split(node, outcome.children) }
        : outcome;
    context.certify(recorder.take());
    return named;
  }

  /** One of several splits that a node makes at once. Its bound must come first, while it is still open. */
  splitOnCount(type: number, least: number, path: string): void {
    this.recordBound();
    this.recorder.count(type, least, path);
    this.isSplit = true;
  }

  private recordBound(): void {
    const { visit } = this;
    const proof = visit?.generation?.proof;
    if (!visit || !proof) return;
    const bound = Math.ceil(visit.workspace.safe(proof.bound) / this.unit);
    if (!(bound > this.recorded)) return;
    this.recorded = bound;
    if (bound === Infinity) this.recordRay();
    else this.recorder.bound(visit.subproblem, proof, bound, visit.generation.parts.master.known);
  }

  private recordRay(): void {
    const { subproblem, generation } = this.visit as Visit<Subproblem>;
    const ray = generation.bound === Infinity ? generation.proof : generation.ray;
    this.recorder.infeasible(subproblem, ray, generation.parts.master.known);
  }

  /** Records a split, and names the children. Those that carry on the same work keep their parent's name. */
  private split({ state }: Node, children: readonly Node[]): Node[] {
    const { recorder, visit } = this;
    let letters: readonly string[] = [];
    if (visit && children.length === 2) {
      const decisions = children.flatMap((child) => (child.state as MasterState).decisions.slice(-1));
      letters = recorder.split(visit.subproblem, decisions);
    } else if (state.kind === 'widening' && 'listing' in children[0].state && children[0].state.listing) {
      recorder.target(Math.round(children[0].state.listing.target / this.unit));
      letters = ['0', '1'];
    }
    return children.map((child, place) => ({
      ...child,
      state: { ...child.state, name: recorder.name + (letters[place] ?? '') } satisfies State,
    }));
  }
}
