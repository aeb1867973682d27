import type { Grouping } from '../model/grouping.js';
import type { Decision } from './decision.js';
import { Subproblem } from './subproblem.js';

/** Makes the subproblems of one thread. In a plunge, a child is contracted from its parent. */
export class Subproblems {
  private top: Subproblem | undefined;
  private last: Subproblem | undefined;

  constructor(private readonly grouping: Grouping) {}

  get root(): Subproblem {
    return (this.top ??= Subproblem.root(this.grouping));
  }

  under(decisions: readonly Decision[]): Subproblem {
    const follows = this.last?.decisions.every((decision, depth) => decision === decisions[depth]);
    const base = (follows && this.last) || this.root;
    return (this.last = base.apply(...decisions.slice(base.decisions.length)));
  }
}
