// The checker of certificates. It reads the claim, "no solution costs less than `goal`", and then keeps one invariant:
// every solution that costs less than the goal is in an open node. The claim holds if no node is open at the end.
// docs/reference/certificates-format.md describes the steps.
import { Duals } from './bound.js';
import { ruleOutCounts } from './counts.js';
import { entryAt, exactly, expectLength, Fields, Malformed, Rejected } from './fields.js';
import { keep, remove, search } from './finish.js';
import { countsOf, highestCost, type Region, rootOf } from './region.js';
import type { Listed, Rules } from './rules.js';
import { costOfSolution } from './solution.js';
import { splitOnCount, splitOnGroup, splitOnPair, splitOnPlace, splitOnSum, splitOnValue } from './splits.js';

export const FORMAT = 'branch-and-price certificate';
export const VERSION = 2;

/** Gives the text of a certificate from its start, in pieces of any length. It is called twice. */
export type CertificateSource = () => Iterable<string> | AsyncIterable<string>;

/** What a certificate proves, in the terms of a `Result`; or the first of its lines that does not hold. */
export type Verification =
  | {
      readonly verified: true;
      readonly status: 'optimal' | 'feasible' | 'infeasible' | 'unknown';
      readonly objective: number | null;
      readonly lowerBound: number | null;
      readonly upperBound: number | null;
      readonly lines: number;
    }
  | { readonly verified: false; readonly line: number; readonly reason: string };

type Node = Region | Listed;

/** The open nodes of the tree, by name. The root's is empty, and a child's is its parent's with a digit added. */
class Tree {
  readonly open = new Map<string, Node>();
  /** The regions that have got a list, by name. */
  private readonly listed = new Map<string, Region>();

  constructor(
    private readonly rules: Rules,
    private readonly goal: number,
    private readonly tick: () => void,
    [name, root]: [string, Region],
  ) {
    if (goal > -Infinity) this.open.set(name, root);
  }

  /** A step about a node that is not open cannot matter, as below a node that the goal has closed early. */
  take(step: Fields): void {
    const name = step.text('node');
    if (step.is('step', 'list')) this.reopen(name);
    const node = this.open.get(name);
    if (!node) return;
    const heirs = 'follow' in node ? node.follow(step) : this.heirsOf(node, step);
    this.open.delete(name);
    heirs.forEach((heir, place) => heir && this.open.set(heirs.length > 1 ? name + place : name, heir));
  }

  /** A search over a list may be begun again. Its region then takes the place of all that is open below it. */
  private reopen(name: string): void {
    const region = this.listed.get(name);
    const below = region ? [...this.open.keys()].filter((other) => other.startsWith(name)) : [];
    for (const other of below) this.open.delete(other);
    if (region && below.length > 0) this.open.set(name, region);
  }

  /** What takes a region's place: nothing if it is closed, one node of the same name, or its children. */
  private heirsOf(region: Region, step: Fields): readonly (Node | null)[] {
    const { rules, tick } = this;
    // The same solutions of this region lie below either.
    const goal = Math.min(this.goal, highestCost(rules, region) + 1);
    const duals = (scale: number): Duals => new Duals(rules, region, step, { scale, tick });
    // Costs are whole, so a solution below the goal costs at most goal − 1.
    const limit = (scale = scaleOf(step)): bigint => {
      if (scale > 0 && goal === Infinity) throw new Rejected('no bound can prove that there is no solution');
      return scale > 0 ? BigInt(scale) * BigInt(goal - 1) : 0n;
    };
    const narrowed = (narrow: (given: Duals, slack: bigint) => Region): (Region | null)[] => {
      const given = duals(scaleOf(step));
      const slack = given.slack(limit());
      const heir = narrow(given, slack);
      return [slack < 0n ? null : heir];
    };
    switch (step.text('step')) {
      case 'pair':
        return splitOnPair(rules, region, step);
      case 'place':
        return splitOnPlace(rules, region, step);
      case 'count':
        return splitOnCount(region, step);
      case 'value':
        return splitOnValue(region, step);
      case 'sum':
        return splitOnSum(rules, region, step);
      case 'group':
        return splitOnGroup(rules, region, step);
      case 'target':
        // The solver splits by cost. One of its two parts proves the goal, and must do so for the whole region.
        return goal - 1 <= step.whole('target') ? [region, null] : [null, region];
      case 'bound':
        if (step.whole('bound') < goal) return [region];
        duals(scaleOf(step)).proveAbove(limit());
        return [];
      case 'ray':
        // With a scale of 0, any solution would have 0 > 0.
        duals(0).proveAbove(0n);
        return [];
      case 'counts': {
        if (step.has('bound') && step.whole('bound') < goal) return [region];
        const rows = step.objects('bounds').flatMap((each) => {
          const scale = each.has('scale') ? scaleOf(each) : 0;
          if (scale > 0 && goal === Infinity) return [];
          return new Duals(rules, region, each, { scale, tick, forAnyCounts: true }).countRow(limit(scale));
        });
        ruleOutCounts(rows, countsOf(rules, region), tick);
        return [];
      }
      case 'remove':
        return narrowed((given, slack) => remove(rules, region, given, slack, step));
      case 'keep':
        return narrowed((given, slack) => keep(region, given, slack));
      case 'search': {
        const given = duals(scaleOf(step));
        search(region, given, given.slack(limit()), goal, tick);
        return [];
      }
      case 'list':
        this.listed.set(step.text('node'), region);
        return duals(scaleOf(step)).list(limit(), goal, step);
      default:
        throw new Malformed(`the step "${step.text('step')}" is unknown, or needs a list before it`);
    }
  }
}

function scaleOf(step: Fields): number {
  if (step.whole('scale') < 1) throw new Malformed('"scale" must be at least 1');
  return step.whole('scale');
}

function goalOf(claim: Fields): number {
  if (claim.is('infeasible', true)) return Infinity;
  return claim.has('bound') ? claim.whole('bound') : -Infinity;
}

/** A tree for each independent part. If each proves its own goal, no solution costs less than their sum. */
function treesOfParts(rules: Rules, root: Region, claim: Fields, tick: () => void): Tree[] {
  const claims = claim.objects('parts');
  const parts = rules.parts?.([...root.firsts.values()], root.demands) ?? [];
  expectLength(claims, parts.length, 'parts');
  const goals = claims.map(goalOf);
  const total = goals.includes(Infinity)
    ? Infinity
    : goals.reduce(
        (sum, goal) => (Math.min(sum, goal) > -Infinity ? exactly(sum + exactly(goal)) : -Infinity),
        0,
      );
  if (total < goalOf(claim)) throw new Rejected('the bounds of its parts sum to less than its own');
  return parts.map(({ rules, factor }, at) => {
    const goal = Math.ceil(goals[at] / factor);
    return new Tree(rules, goal, tick, [claims[at].text('node'), rootOf(rules, [])]);
  });
}

/** The claim's bound and the cost of its solution, which is checked here. */
function readClaim(rules: Rules, claim: Fields): { goal: number; cost: number } {
  const goal = goalOf(claim);
  if (!claim.has('cost')) return { goal, cost: Infinity };
  const cost = claim.whole('cost');
  const found = costOfSolution(rules, claim);
  if (found !== BigInt(cost))
    throw new Rejected(
      `the solution has the objective ${shown(rules, Number(found))}, not ${shown(rules, cost)}`,
    );
  if (goal > cost) throw new Rejected('its own solution is better than its bound');
  return { goal, cost };
}

/** The SHA-256 of the instance's numbers as JSON, in hexadecimal digits. */
export async function instanceHash({ identity }: Rules): Promise<string> {
  const text = JSON.stringify(identity, (_, value) =>
    ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value,
  );
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

async function checkHeader(rules: Rules, header: Fields): Promise<void> {
  if (!header.is('format', FORMAT)) throw new Malformed('it is not the start of a certificate');
  const version = header.whole('version');
  if (version < 1 || version > VERSION)
    throw new Malformed(`it has format version ${version}, and this release reads versions 1 to ${VERSION}`);
  if (header.text('problem') !== rules.name)
    throw new Rejected(`it is a certificate of ${header.text('problem')}, not of ${rules.name}`);
  if (header.whole('items') !== rules.demands.length)
    throw new Rejected(
      `it is about ${header.whole('items')} items, and the instance has ${rules.demands.length}`,
    );
  if (version > 1 && header.text('instance') !== (await instanceHash(rules)))
    throw new Rejected('it is about another instance, or the same file was read with other flags');
}

/** Checks a certificate. Throws a Malformed that names the line. `onProgress` is called often. */
export async function checkCertificate(
  rules: Rules,
  source: CertificateSource,
  onProgress: (line: number, lines: number) => void,
): Promise<Verification> {
  let [line, lines, last] = [1, 0, ''];
  try {
    let root: Region | undefined;
    for await (last of linesOf(source)) {
      if (++lines > 1) continue;
      const header = Fields.parse(last);
      await checkHeader(rules, header);
      rules.defineVariables?.(header);
      root = rootOf(rules, header.wholes('classes'));
    }
    if (!root) throw new Malformed('the file is empty');
    line = lines;
    const claim = Fields.parse(last);
    if (!claim.is('step', 'claim'))
      throw new Malformed('it ends without a claim: the file is cut short, or its solve has not ended');
    const { goal, cost } = readClaim(rules, claim);

    const tick = (): void => onProgress(line, lines);
    const byParts = claim.list('parts').length > 0;
    const trees = byParts
      ? treesOfParts(rules, root, claim, tick)
      : [new Tree(rules, goal, tick, ['', root])];
    line = 0;
    for await (const text of linesOf(source)) {
      const step = ++line > 1 && line < lines ? Fields.parse(text) : null;
      if (step?.has('part') === byParts) entryAt(trees, byParts ? step.whole('part') : 0, 'part').take(step);
      tick();
    }
    for (const [at, { open }] of trees.entries())
      for (const name of open.keys())
        throw new Rejected(`no step proves the claim for node "${name}"${byParts ? ` of part ${at}` : ''}`);
    return { verified: true, ...inOwnSense(rules, goal, cost), lines };
  } catch (error) {
    if (error instanceof Rejected) return { verified: false, line, reason: error.message };
    if (error instanceof RangeError) throw new Malformed(`line ${line}: it is too long or too deep to check`);
    throw error instanceof Malformed ? new Malformed(`line ${line}: ${error.message}`) : error;
  }
}

/** So many units, in the problem's own sense, as the number that prints shortest: 3 tenths are 0.3. */
function shown({ sign, unit = 1 }: Rules, count: number): number {
  const inverse = Math.round(1 / unit);
  return sign * (Math.abs(inverse * unit - 1) < 1e-12 ? count / inverse : count * unit) + 0;
}

function inOwnSense(rules: Rules, goal: number, cost: number) {
  const own = (value: number): number | null => (Number.isFinite(value) ? shown(rules, value) : null);
  const [lowerBound, upperBound] = rules.sign > 0 ? [own(goal), own(cost)] : [own(cost), own(goal)];
  const [proved, open] =
    cost < Infinity ? (['optimal', 'feasible'] as const) : (['infeasible', 'unknown'] as const);
  return { status: goal === cost ? proved : open, objective: own(cost), lowerBound, upperBound };
}

/** Blank lines at the end are left out. */
async function* linesOf(source: CertificateSource): AsyncGenerator<string> {
  let [rest, blanks] = ['', 0];
  function* unlessBlank(line: string): Generator<string> {
    if (line.trim() === '') return void blanks++;
    for (; blanks > 0; blanks--) yield '';
    yield line;
  }
  for await (const chunk of source()) {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) yield* unlessBlank(line);
  }
  yield* unlessBlank(rest);
}
