import { lagrangianValue } from '../../../master/lagrangian.js';
import type { Column } from '../../../model/column.js';
import type { Decision } from '../../../model/decision.js';
import type { Proof } from '../../../model/duals.js';
import type { Subproblem } from '../subproblem.js';
import { pieceOrder } from './pieces.js';
import { stepOf } from './splits.js';
import { wholeDuals } from './whole-duals.js';

/** Takes the steps `list` and `prices` of docs/reference/certificates-format.md from biclique completion's finish, by super-nodes. */
export interface ListRecorder {
  list(strays?: {
    readonly scale: number;
    readonly prices: readonly number[];
    readonly profit: number;
  }): void;
  /** `path` is the way from the node of the list. */
  prices(step: {
    readonly path: string;
    readonly scale: number;
    readonly prices: readonly (readonly number[])[];
    readonly set?: readonly number[];
  }): void;
}

/** Puts what one thread proves into the steps of a certificate. */
export class Recorder {
  /** The name of the node in hand. */
  name = '';
  private text = '';
  /** The steps of a search over a list, which stand last. */
  private searchText = '';
  /** Whether the checker has a list for the node, and so needs no hints for labelling. */
  private isListed = false;

  begin(name: string, isListed: boolean): void {
    Object.assign(this, { name, isListed, text: '', searchText: '' });
  }

  /** The steps since the last call, as lines. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  /** `bound` is the proof's bound, in units of cost and rounded up. */
  bound(node: Subproblem, proof: Proof, bound: number, known?: Iterable<Column>): void {
    const spare = proof.bound - (bound - 1) * node.grouping.costUnit;
    this.add('bound', { bound, ...wholeDuals(node, proof, spare, { known, hints: !this.isListed }) });
  }

  /** Without a ray from phase 1, the counts of groups contradict each other, or a type that is needed has no group. */
  infeasible(
    node: Subproblem,
    ray: Pick<Proof, 'duals' | 'pricingBounds'> | null,
    known?: Iterable<Column>,
  ): void {
    const { blocks: types } = node.grouping;
    const empty = types.map(
      (_, type) => ray?.pricingBounds[type] === Infinity && node.countRange(type)[0] > 0,
    );
    const plain = !ray || empty.includes(true);
    const proof = plain
      ? { duals: new Float64Array(node.lower.length), pricingBounds: empty.map(Number) }
      : ray;
    const spare = plain ? 1 : lagrangianValue(node, proof.duals, proof.pricingBounds, true);
    const duals = wholeDuals(node, proof, spare, { known, hints: !this.isListed, isRay: true });
    this.add('ray', { ...duals, scale: undefined });
  }

  /** Records the split into two decisions, and returns the last letter of each child's name. */
  split(node: Subproblem, decisions: readonly Decision[]): string[] {
    const steps = decisions.map((decision) => stepOf(node, decision));
    for (const step of steps) if (step) this.add(...step);
    return steps.map((step) => (step ? '0' : '1'));
  }

  /** For a node without fixed groups. */
  count(type: number, least: number, path: string): void {
    this.add('count', { type, least }, path);
  }

  target(target: number): void {
    this.add('target', { target });
  }

  /** The first of its bounds only says what the groups of each type cost. */
  counts(node: Subproblem, rays: readonly Omit<Proof, 'bound'>[], bound: number, path: string): void {
    const { blocks, costUnit } = node.grouping;
    const floors = blocks.map(({ cost = 0 }) => Math.round(cost / costUnit));
    const bounds = rays.map((ray) => ({
      ...wholeDuals(node, ray, node.margin, { hints: true, isRay: true }),
      scale: undefined,
    }));
    this.add(
      'counts',
      {
        bound: bound < Infinity ? Math.round(bound / costUnit) : undefined,
        bounds: [{ scale: 1, duals: node.members.map(() => 0), floors }, ...bounds],
      },
      path,
    );
  }

  remove(node: Subproblem, proof: Proof, variables: readonly number[]): void {
    this.add('remove', { variables, ...wholeDuals(node, proof, node.margin, { hints: true }) });
  }

  /** From the first such step on, the checker has a list. */
  keep(node: Subproblem, proof: Proof): void {
    this.add('keep', wholeDuals(node, proof, node.margin, { hints: !this.isListed }));
    this.isListed = true;
  }

  search(node: Subproblem, proof: Proof): void {
    this.searchText += this.line('search', wholeDuals(node, proof, node.margin, { hints: !this.isListed }));
  }

  /** Lets the steps of a search count. */
  endSearch(): void {
    this.text += this.searchText;
    this.searchText = '';
  }

  listSearch(node: Subproblem, proof: Proof): ListRecorder {
    const order = pieceOrder(node);
    const ordered = (values: readonly number[]): number[] => order.map((piece) => values[piece]);
    return {
      list: (given) => {
        const strays = given && { ...given, prices: ordered(given.prices) };
        this.searchText += this.line('list', {
          ...wholeDuals(node, proof, node.margin, { hints: false }),
          strays,
        });
      },
      prices: ({ path, scale, prices, set }) => {
        const fields = { scale, prices: prices.map(ordered), set: set?.map((piece) => order.indexOf(piece)) };
        this.searchText += this.line('prices', fields, path);
      },
    };
  }

  private add(step: string, fields: object, path = ''): void {
    this.text += this.line(step, fields, path);
  }

  private line(step: string, fields: object, path = ''): string {
    return `${JSON.stringify({ step, node: this.name + path, ...fields })}\n`;
  }
}
