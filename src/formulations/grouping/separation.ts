import { allColumns, variableSums } from '../../branching/rules/sums.js';
import type { Memory } from '../../cuts/memory.js';
import { checkCut, cutName, CutPool } from '../../cuts/pool.js';
import { separateSubsetRows } from '../../cuts/subset-rows.js';
import type { MasterSolution } from '../../master/restricted-master.js';
import { isMasterVariable, type WeightedColumn } from '../../model/column.js';
import { type Control, controlOf } from '../../model/control.js';
import type { Cut } from '../../model/cut.js';
import type { Proof } from '../../model/duals.js';
import { callPlugin, PluginError } from '../../model/errors.js';
import { isValid } from '../../model/features.js';
import { linearRow } from '../../model/rows.js';
import type { Constraint } from '../../model/rules.js';
import { uses } from '../../model/techniques.js';
import type { Separation } from '../../node/formulation.js';
import type { Visit } from '../../node/visit.js';
import { keyOf } from '../../platform/index.js';
import type { ProblemDefinition } from '../../plugin/definition.js';
import type { FractionalRequest } from '../../plugin/fractional.js';
import { rankOneOf } from '../../pricing/described.js';
import type { Oracle } from '../../pricing/oracle.js';
import type { NodeControl } from '../../tree/search.js';
import { bestColumns } from './cost-scale.js';
import { eliminateVariables } from './finish/enumerate.js';
import type { Grouping } from './grouping.js';
import type { Recorder } from './proof/recorder.js';
import type { Subproblem } from './subproblem.js';

/** Cuts that remember items raise the bound far sooner than those that remember steps. Only pricing of fewer polls can afford more of them. */
const QUICK_POLLS = 100;

/** An LP solution of a node, as a problem's own rules see it. */
export function fractionalRequest(
  node: Subproblem,
  solution: MasterSolution,
  control: Control,
): FractionalRequest<unknown> {
  const all = allColumns(node, solution);
  const columns = all
    .filter(({ column }) => !isMasterVariable(column))
    .map(({ column: { items, type, data }, value }) => ({
      items,
      type,
      data,
      value,
    }));
  return {
    ...controlOf(control),
    instance: node.grouping.instance,
    values: variableSums(node.grouping, all),
    masterValues: Float64Array.from(solution.variables, ({ value }) => value),
    columns,
  };
}

/** The cuts of the problem's separator, checked. One that the best known solution breaks is not valid. */
async function separateOwnCuts(
  definition: ProblemDefinition<unknown>,
  node: Subproblem,
  solution: MasterSolution,
  context: NodeControl,
): Promise<Cut[]> {
  const { grouping } = node;

  const constraints = await callPlugin("The problem's separate", () =>
    definition.separate?.(fractionalRequest(node, solution, context)),
  );
  if (!Array.isArray(constraints))
    throw new PluginError("The problem's separate must give a list of constraints.");
  const best = bestColumns(grouping, context);
  return constraints.map((given: Constraint) => {
    linearRow(given, cutName(given), '', grouping);
    const text = JSON.stringify([given.terms, given.relation, given.rightHandSide]);
    const [terms, relation, rightHandSide] = JSON.parse(text);
    const cut = {
      key: `cut ${keyOf(text)}`,
      constraint: { name: given.name, terms, relation, rightHandSide, derivation: given.derivation },
    };
    if (context.best()) checkCut(cut, grouping, best);
    return cut;
  });
}

/** The cuts of a grouping on one thread, and the variables that its oracles can rule out. */
export class GroupSeparation implements Separation<Visit<Subproblem>> {
  readonly pool: CutPool;
  readonly hasOwnCuts: boolean;

  constructor(
    private readonly definition: ProblemDefinition<unknown>,
    grouping: Grouping,
    private readonly oracles: readonly Oracle<unknown>[],
    private readonly recorder?: Recorder,
  ) {
    this.pool = new CutPool(grouping);
    this.hasOwnCuts = definition.separate !== undefined;
  }

  async ownCuts(
    { subproblem: node, workspace, generation, context }: Visit<Subproblem>,
    solution: MasterSolution,
  ): Promise<Cut[]> {
    const isPriced = this.hasOwnCuts && generation.parts.understands.ownRows;
    if (!isPriced || !uses(workspace.settings, 'problem-cuts')) return [];
    this.pool.add(await separateOwnCuts(this.definition, node, solution, context));
    return this.pool.violated(node, solution);
  }

  subsetRows({
    subproblem: node,
    workspace,
    generation,
  }: Visit<Subproblem>): ReturnType<Separation<Visit>['subsetRows']> {
    if (!isValid('subset-row-cuts', node)) return null;
    const { grouping } = node;
    const isListed = workspace.listed !== undefined;
    const abilities = this.oracles.filter(({ pricesCuts }) => pricesCuts).map(rankOneOf);
    // On sets of single items, the cuts of three do as well.
    const isGeneral =
      (grouping.ordered || grouping.hasDemands) &&
      isValid('rank-one-cuts', node) &&
      uses(workspace.settings, 'rank-one-cuts') &&
      (isListed || abilities.every(Boolean));
    const memoryFor = (support: readonly WeightedColumn[], sparing: boolean): Memory | null => {
      if (!grouping.ordered || isListed) return null;
      const isEasy = !sparing && generation.parts.oracles.polls < QUICK_POLLS;
      if (isEasy || !isGeneral || !abilities.every((followsSteps) => followsSteps?.(grouping.instance)))
        return 'items';
      const reverses = ({ column: { items, type, cost } }: WeightedColumn): boolean =>
        Math.abs((grouping.cost(items.toReversed(), type) ?? Infinity) - cost) <= 1e-9 * Math.abs(cost);
      return support.every(reverses) ? 'steps' : 'directed steps';
    };
    return ({ support }, most, thorough, sparing) =>
      separateSubsetRows(grouping, support, {
        most,
        memory: memoryFor(support, sparing),
        kinds: !isGeneral ? 'triples' : thorough ? 'all' : 'easy',
        present: node.cuts,
      });
  }

  elimination({
    subproblem: node,
    context,
  }: Visit<Subproblem>): ((proof: Proof, cutoff: number) => Promise<number[]>) | null {
    const oracle = this.oracles.find(({ eliminate }) => eliminate);
    if (!oracle || node.grouping.variables.names.length === 0 || !isValid('variable-elimination', node))
      return null;
    const control = { ...controlOf(context), threads: 1, parallel: context.parallel };
    return async (proof, target) => {
      const found = await eliminateVariables({
        node,
        oracle,
        proof,
        request: { ...control, target, bytes: 0 },
      });
      if (found.length > 0) this.recorder?.remove(node, proof, found);
      return found;
    };
  }
}
