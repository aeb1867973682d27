// What a solve does to write a certificate: before the search, and after it.
import { sum } from 'd3-array';
import { Subproblem } from '../formulations/grouping/subproblem.js';
import { CertificateFile } from '../run/certificate-file.js';
import { Recorder } from '../formulations/grouping/proof/recorder.js';
import { lagrangianValue } from '../master/lagrangian.js';
import { ROUNDING_GUARD } from '../master/workspace.js';
import { isMasterVariable } from '../model/column.js';
import { times } from '../model/cost-unit.js';
import { InputError } from '../model/errors.js';
import type { SearchSettings } from '../model/options.js';
import type { Result } from '../model/result.js';
import { disabledBy } from '../model/techniques.js';
import type { SolveOptions } from './options.js';
import type { Presolved, Problem } from '../plugin/definition.js';
import { evaluatorOf, groupingOf } from '../formulations/evaluator.js';
import { outlineOf } from '../pricing/described.js';
import type { Merged } from '../run/merge.js';
import type { CertificateMark, CertificateStore, Snapshot } from '../tree/checkpoint/snapshot.js';
import { rulesOf } from './verify.js';
import { FORMAT, instanceHash, VERSION } from '../verify/checker.js';
import type { Rules } from '../verify/rules.js';

type GroupingProblem = Extract<Problem, { kind: 'grouping' }>;

/** What a solve asks of its certificate, also if it solves only a part of the problem. */
export type Certifying = Pick<Certificate, 'allowsMerging' | 'restrict' | 'boundOf' | keyof CertificateStore>;

export class Certificate implements CertificateStore {
  /** Set by `open`. */
  private file: CertificateFile | undefined;
  private resumed = false;
  /** For each independent part, the bound that each of its solves has proved, minimised. */
  private parts: number[][] = [];
  private onKept: ((name: string) => void) | undefined;

  private constructor(
    private readonly path: string,
    private readonly problem: GroupingProblem,
    private readonly rules: Rules,
    private readonly hash: string,
  ) {}

  /** Throws an InputError that says why, if this solve cannot be certified. It writes nothing yet. */
  static async of(path: string, problem: Problem, options: SolveOptions): Promise<Certificate> {
    const { method = 'exact', redis, cutoff, checkpoint } = options;
    if (method !== 'exact')
      throw new InputError(`The method ${method} gives no certificate. Use the exact method.`);
    if (redis)
      throw new InputError('A solve through Redis gives no certificate. Use the threads of one machine.');
    // What the cutoff has pruned would be searched again from the root, whose steps are written by then.
    if (cutoff !== undefined && checkpoint)
      throw new InputError('A certificate goes with a cutoff or with a checkpoint, but not with both.');
    const rules = await rulesOf(problem);
    return new Certificate(path, problem as GroupingProblem, rules, await instanceHash(rules));
  }

  /** Whether the checker can tell that merged items are equal. */
  get allowsMerging(): boolean {
    return this.rules.alike !== undefined;
  }

  /** The settings without what the checker cannot follow. */
  restrict(settings: SearchSettings): SearchSettings {
    const { finish, separate, split } = this.problem.definition;
    const { list, derive, removesSlowly, parts, types } = this.rules;
    const disable = [
      ...(settings.disable ?? []),
      ...(separate && !derive ? (['problem-cuts'] as const) : []),
      ...(split && !parts ? (['splitting'] as const) : []),
      ...(removesSlowly ? (['variable-elimination'] as const) : []),
    ];
    return {
      ...settings,
      certified: true,
      certifiesTypeCosts: types.every(({ cost }) => cost !== undefined),
      disable: disabledBy({ disable, enumeration: !finish || list !== undefined }),
    };
  }

  open(
    merged: Merged | null,
    snapshot: Snapshot | undefined,
    options: SolveOptions,
    warn: (message: string) => void,
  ): void {
    const { path, rules } = this;
    this.onKept = (name) =>
      warn(`${path} held another certificate, which may prove more. It is now ${name}.`);
    if (snapshot) {
      if (!snapshot.certificate)
        throw new InputError(
          `${options.resume}: cannot resume with a certificate, as it was written without one.`,
        );
      this.file = CertificateFile.resume(path, snapshot.certificate, this.onKept);
      this.resumed = true;
      this.parts = snapshot.certificate.parts?.map((bounds) => [...bounds]) ?? [];
      return;
    }
    // An earlier checkpoint is kept, and is of no use without its certificate.
    this.file = CertificateFile.create(path, options.checkpoint ? this.onKept : undefined);
    const classes = merged ? Array.from(merged.itemOf) : undefined;
    this.write({
      format: FORMAT,
      version: VERSION,
      problem: rules.name,
      items: rules.demands.length,
      instance: this.hash,
      classes,
      arcs: rules.defineVariables && this.arcs(),
    });
  }

  append(lines: string): void {
    this.file?.append(lines);
  }

  mark(): CertificateMark {
    return { ...(this.file as CertificateFile).mark(), parts: this.parts };
  }

  close(): void {
    this.file?.close();
  }

  /**
   * For one solve of the part at this place, among so many. A part may be solved several times, so the names of the nodes begin
   * with the number of the solve. `proved` takes the bound at its end.
   */
  ofPart(place: number, count: number): Certifying & { proved(bound: number): void } {
    while (this.parts.length < count) this.parts.push([]);
    const bounds = this.parts[place];
    const solve = bounds.push(-Infinity) - 1;
    const append = (lines: string): void =>
      this.append(lines.replaceAll('"node":"', `"part":${place},"node":"${solve}:`));
    return {
      allowsMerging: false,
      restrict: (settings) => this.restrict(settings),
      boundOf: (searched, presolved) => recordPresolve(searched, presolved, append),
      append,
      mark: () => this.mark(),
      proved: (bound) => void (bounds[solve] = bound),
    };
  }

  /** Each arc that a variable counts, as that variable, its type, and the items at its ends. */
  private arcs(): number[][] {
    const { definition, instance } = this.problem;
    const { blocks, variables } = groupingOf(this.problem);
    const outline = outlineOf(definition.measure);
    return blocks.flatMap((_, type) => {
      const { vertices = [], arcs = [] } = outline?.(instance as never, type).graph ?? {};
      return arcs.map(({ from, to, variable }) => [
        variables.find(variable as string, 'An arc'),
        type,
        ...[from, to].map((vertex) => vertices[vertex].item ?? -1),
      ]);
    });
  }

  /** As much of a presolve's bound as its duals prove, minimised. `searched` is the problem that it was given. */
  boundOf(searched: Problem, presolved: Presolved): number {
    return this.resumed ? -Infinity : recordPresolve(searched, presolved, (lines) => this.append(lines));
  }

  /** Ends the file with what the result claims. Only a whole proof replaces an earlier certificate. */
  conclude(result: Result): void {
    const { sign, fromLabels } = evaluatorOf(this.problem);
    const bound = sign === 1 ? result.lowerBound : result.upperBound;
    const { costUnit, masterVariables } = groupingOf(this.problem);
    const inUnits = (value: number): number => Math.round(value / costUnit);
    const goal =
      result.status === 'infeasible' ? Infinity : bound === null ? -Infinity : inUnits(sign * bound);
    const ofParts = this.parts.map((bounds) => inUnits(Math.max(...bounds)));
    // Otherwise the tree of the whole has proved more than the parts.
    const byParts = ofParts.includes(Infinity) || (ofParts.length > 0 && sum(ofParts) >= goal);
    const groups = new Map<
      string,
      { items: readonly number[]; type: number; data: unknown; count: number }
    >();
    const values = masterVariables.map(() => 0);
    for (const entry of result.groups ? fromLabels(result) : []) {
      const { items, type = 0, data, count = 1 } = entry;
      const key = JSON.stringify([type, items, data]);
      if (isMasterVariable(entry)) values[data as number] = count;
      else groups.set(key, { items, type, data, count: count + (groups.get(key)?.count ?? 0) });
    }
    this.write({
      step: 'claim',
      ...claimOf(goal),
      ...(result.objective !== null && {
        cost: inUnits(sign * result.objective),
        groups: [...groups.values()],
        ...(values.length > 0 && { values }),
      }),
      ...(byParts && {
        parts: this.parts.map((bounds, place) => ({
          node: `${bounds.indexOf(Math.max(...bounds))}:`,
          ...claimOf(ofParts[place]),
        })),
      }),
    });
    this.file?.finish(
      result.status === 'optimal' || result.status === 'infeasible' ? undefined : this.onKept,
    );
  }

  private write(line: object): void {
    this.file?.append(`${JSON.stringify(line)}\n`);
    this.file?.flush();
  }
}

function claimOf(goal: number): object {
  return goal === Infinity ? { infeasible: true } : { bound: goal > -Infinity ? goal : null };
}

function recordPresolve(searched: Problem, { duals }: Presolved, append: (lines: string) => void): number {
  if (!duals) return -Infinity;
  const grouping = groupingOf(searched as GroupingProblem);
  const root = Subproblem.root(grouping);
  const rows = root.lower.map((_, row) => grouping.sign * (duals[row] ?? 0));
  const pricingBounds = grouping.blocks.map(() => 0);
  const proof = { duals: rows, pricingBounds, bound: lagrangianValue(root, rows, pricingBounds) };
  const bound = Math.ceil(proof.bound / grouping.costUnit - ROUNDING_GUARD);
  if (!Number.isFinite(bound)) return -Infinity;
  const recorder = new Recorder();
  recorder.bound(root, proof, bound);
  append(recorder.take());
  return times(bound, grouping.costUnit);
}
