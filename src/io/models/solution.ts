import type { InputSource } from '../../model/input.js';
import { eachLine } from '../line.js';
import { quote } from '../messages.js';
import { numberIn } from './text.js';

/** What a .sol file says. A variable that it leaves out is 0. */
export interface StatedSolution {
  readonly objective?: number;
  /** Any name may be a key, also `__proto__`: read it with `Object.entries` or `Object.hasOwn`. */
  readonly values: Readonly<Record<string, number>>;
}

/** How MIPLIB, SCIP and Gurobi state the objective. */
const OBJECTIVE = /^(?:=obj=|objective value:|# objective value =)\s*(\S+)$/i;
const NO_SOLUTION = /^(=infeas=|no solution available)/;

/** MIPLIB's solution format. */
export function writeSolution({ objective, values }: StatedSolution): string {
  const lines = Object.entries(values).map(([name, value]) => `${name} ${value}\n`);
  return (objective === undefined ? '' : `=obj= ${objective}\n`) + lines.join('');
}

/** Reads MIPLIB's solution format, and those of SCIP, Gurobi and HiGHS. Names are not checked against a model. */
export function readSolution(source: InputSource): StatedSolution {
  const values = new Map<string, number>();
  let objective: number | undefined;
  const body = { text: withoutHighsFrame(source), fail: source.fail.bind(source) };
  for (const { text: whole, number: line } of eachLine(body)) {
    const finite = (field: string): number => {
      const value = numberIn(field);
      return Number.isFinite(value)
        ? value
        : source.fail(`expected a number, but found ${quote(field)}`, line);
    };
    const text = whole.trim();
    if (NO_SOLUTION.test(text)) source.fail('the file says that there is no solution', line);
    const stated = OBJECTIVE.exec(text);
    if (stated) objective = finite(stated[1]);
    if (stated || /^($|#(\s|$)|solution status:)/.test(text)) continue;
    // SCIP adds each variable's cost.
    const pair = text.split(/\s\(obj:/, 1)[0].trimEnd();
    const value = pair.split(/\s+/).pop() ?? '';
    const name = pair.slice(0, -value.length).trimEnd();
    if (!name) source.fail(`expected a variable and its value, but found ${quote(text)}`, line);
    if (values.has(name)) source.fail(`${quote(name)} has a value already`, line);
    values.set(name, finite(value));
  }
  if (objective === undefined && values.size === 0) source.fail('the file holds no solution');
  return { objective, values: Object.fromEntries(values) };
}

/** Of a file of HiGHS, the objective and the primal values, each on its own line. Any other text stays as it is. */
function withoutHighsFrame({ text }: InputSource): string {
  if (!text.startsWith('Model status\n')) return text;
  const head = /^[^]*?\n# Columns -?\d+\n/.exec(text)?.[0];
  if (!head) return '';
  const kept = head
    .split('\n')
    .map((line) => (line.startsWith('Objective ') ? `=obj= ${line.slice(10)}` : ''));
  return kept.join('\n') + text.slice(head.length).split('\n# Rows', 1)[0];
}
