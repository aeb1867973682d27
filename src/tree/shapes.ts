// Tests for data that comes from a file or from another machine. A node's state is the search's own affair.
import type { Snapshot } from './checkpoint/snapshot.js';
import type { Reply } from './faults.js';
import type { Report, Task, Update } from './threads/executor.js';

type Test = (value: unknown) => boolean;

export const isText: Test = (value) => typeof value === 'string';
export const isFlag: Test = (value) => typeof value === 'boolean';
export const isNumber: Test = (value) => typeof value === 'number' && !Number.isNaN(value);
export const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;

export function either(...tests: Test[]): Test {
  return (value) => tests.some((test) => test(value));
}

export function optional(test: Test): Test {
  return (value) => value === undefined || value === null || test(value);
}

export function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.findIndex((entry) => !test(entry)) < 0;
}

export function shape<Value>(members: Record<string, Test>): (value: unknown) => value is Value {
  const tests = Object.entries(members);
  return (value): value is Value =>
    typeof value === 'object' &&
    value !== null &&
    tests.every(([key, test]) => test((value as Record<string, unknown>)[key]));
}

const isLimit = either(isCount, (value) => value === Infinity);
const isFigures: Test = (value) => value instanceof Map && [...value].every(([name]) => isText(name));
const isTally = shape({ nodes: isCount, counts: isFigures, records: isFigures });
const isBest = optional(shape({ cost: isNumber, solution: listOf(shape({ items: listOf(isCount) })) }));
const isNodes = listOf(
  shape({
    bound: isNumber,
    label: optional(isText),
    exclusive: optional(isFlag),
    depth: isCount,
    parent: optional(isNumber),
    failures: isCount,
  }),
);

export const isSnapshot = shape<Snapshot>({
  best: isBest,
  bound: isNumber,
  open: isNodes,
  tally: isTally,
  root: optional(shape({ lower: isNumber, upper: isNumber, seconds: isNumber })),
  certificate: optional(shape({ bytes: isCount, digest: isText })),
});

export const isTask = shape<Task>({
  id: isCount,
  nodes: isNodes,
  seed: isCount,
  milliseconds: isCount,
  nodeLimit: isLimit,
  depthFirst: isFlag,
  traces: isLimit,
});

export const isUpdate = shape<Update>({ task: isCount, bound: isNumber, best: isBest });

const isReport = shape<Report>({
  open: isNodes,
  plunging: isFlag,
  unproved: isNodes,
  best: isBest,
  tally: isTally,
  traces: listOf(shape({ key: isNumber, depth: isCount, label: isText, bound: isNumber, fate: isText })),
  events: listOf(shape({ type: (type) => type === 'warning' || type === 'iteration' })),
  milliseconds: isNumber,
});

export function isReply(value: unknown): value is Reply<Report> {
  const isFailure = shape({ error: shape({ name: isText, message: isText }), value: (report) => !report });
  return shape({ value: isReport })(value) || isFailure(value);
}
