import * as v from 'valibot';
import { parseJson } from '../io/json.js';
import type { Fail } from '../io/messages.js';
import { bytesAt, failIn, nameOf } from '../io/source.js';
import { unpack } from '../io/unpack.js';
import { InputError } from '../model/errors.js';
import { isRecord } from '../model/plain-data.js';
import type { Result } from '../model/result.js';
import { checkShape, finite, listOf, recordOf, whole } from '../model/schema.js';
import type { Problem } from '../plugin/definition.js';
import type { GivenSolution, LabelGroups } from '../formulations/evaluator.js';
import { parseGroupsCsv } from '../report/groups-csv.js';
import { endsOf } from './short-names.js';

/** The solution in a file, and what the file claims about it. `groups` is null if it holds none. */
export type SavedSolution = GivenSolution &
  Partial<Pick<Result, 'problem' | 'objective' | 'lowerBound' | 'upperBound'>>;

/** Which result to take from the file of a series. */
export interface Selection {
  readonly file: string;
  readonly k?: number;
}

const FORMAT_VERSION: Result['formatVersion'] = 1;

/** Reads a result as JSON, or groups as a table, whatever the file is called. */
export async function readSolution(
  path: string,
  selection: Selection,
  encoding?: string,
): Promise<SavedSolution> {
  const fail = failIn(path);
  // Not `readSource`, which would even out the line ends within labels.
  const bytes = await bytesAt(path);
  // --encoding is the instance's. A result is in UTF-8 all the same, and the CSV that bnp writes has a mark.
  const isJson = /[[{]/.test(String.fromCharCode(bytes[0]));
  const { text } = await unpack(bytes, isJson ? {} : { encoding }, fail, { usual: 'groups' });
  if (!/^(\s*(#|%|\/\/).*\n)*\s*[[{]/.test(text))
    return underAnyName(selection, (named) => parseGroupsCsv({ text, fail }, named));
  const value = parseJson({ text, fail });
  if (!Array.isArray(value)) return validate(value as Record<string, unknown>, path);
  if (value.length === 0 || !value.every(isRecord)) return validate({ groups: value }, path);
  const chosen = underAnyName(selection, (named) => select(value, named, fail));
  return validate(chosen, path);
}

/** A series names a file by the end of its path. Release 0.2.0 named it as it was given. */
function underAnyName<Value>({ file, k }: Selection, choose: (selection: Selection) => Value): Value {
  let refusal: unknown;
  for (const name of [file, ...endsOf(file).reverse()]) {
    try {
      return choose({ file: name, k });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

function select(
  results: Record<string, unknown>[],
  { file, k }: Selection,
  fail: Fail,
): Record<string, unknown> {
  const ofK = results.filter((result) => result.k === undefined || result.k === k);
  const chosen = ofK.length === 1 ? ofK : ofK.filter((result) => result.file === file);
  if (chosen.length === 1) return chosen[0];
  return fail(
    `it holds ${results.length} results; choose one by the file and the -k that it was solved with`,
  );
}

const claim = v.nullish(v.number('a number or null'));
const savedShape = v.object({
  groups: v.nullable(listOf(listOf(v.union([v.string(), v.number()], 'a label')))),
  groupTypes: v.optional(listOf(whole)),
  groupAmounts: v.optional(listOf(finite)),
  values: v.optional(recordOf(finite)),
  problem: v.optional(v.string('a name')),
  objective: claim,
  lowerBound: claim,
  upperBound: claim,
});

function validate(saved: Record<string, unknown>, path: string): SavedSolution {
  const { formatVersion = FORMAT_VERSION, values, groups = values && [] } = saved;
  if (formatVersion !== FORMAT_VERSION) {
    const found = JSON.stringify(formatVersion);
    failIn(path)(
      `its formatVersion is ${found}, and this bnp reads only ${FORMAT_VERSION}; a newer one may read it`,
    );
  }
  checkShape(nameOf(path), { ...saved, groups }, savedShape, InputError);
  return saved as unknown as SavedSolution;
}

/** The solution of a file as the problem knows it, without the file's claims. */
export function solutionFor(problem: Problem, saved: SavedSolution): GivenSolution {
  const { groups, groupTypes, groupData, groupAmounts, values } = saved;
  return { groups: groupsFor(problem, groups ?? []), groupTypes, groupData, groupAmounts, values };
}

function groupsFor(problem: Problem, groups: LabelGroups): LabelGroups {
  if (problem.kind === 'model') return groups;
  const known =
    problem.kind === 'grouping'
      ? [problem.definition.items(problem.instance)]
      : problem.definition.labels(problem.instance);
  const labels = new Set(known.flatMap((items) => (typeof items === 'number' ? [] : items)));
  // An accent is one character or two, depending on the system that wrote the file.
  const spellings = new Map([...labels].map((label) => [String(label).normalize(), label]));
  const spelled = groups.map((group) =>
    group.map((label) =>
      labels.has(String(label)) ? label : (spellings.get(String(label).normalize()) ?? label),
    ),
  );
  if (problem.kind === 'grouping') return spelled;
  // Where groups count by their place, the last may be empty, and CSV has no row for such a group.
  return Array.from({ length: Math.max(groups.length, known.length) }, (_, index) => spelled[index] ?? []);
}
