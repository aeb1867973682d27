// Schemas of data that comes from a file or from another machine. A node's state is the search's own affair.
import * as v from 'valibot';
import type { Snapshot } from './checkpoint/snapshot.js';
import type { Reply } from './faults.js';
import type { Report, Task, Update } from './threads/executor.js';

/** A test that leaves the value as it is. Parsing would copy it, and so part the objects that nodes share. */
export function guard<Value>(schema: v.GenericSchema): (value: unknown) => value is Value {
  return (value): value is Value => v.is(schema, value);
}

export const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const limit = v.union([count, v.literal(Infinity)]);
const figures = v.map(v.string(), v.unknown());
const tally = v.object({ nodes: count, counts: figures, records: figures });
const best = v.nullish(
  v.object({ cost: v.number(), solution: v.array(v.object({ items: v.array(count) })) }),
);
const nodes = v.array(
  v.object({
    bound: v.number(),
    label: v.nullish(v.string()),
    exclusive: v.nullish(v.boolean()),
    depth: count,
    parent: v.nullish(v.number()),
    failures: count,
  }),
);

export const isSnapshot = guard<Snapshot>(
  v.object({
    best,
    bound: v.number(),
    open: nodes,
    tally,
    root: v.nullish(v.object({ lower: v.number(), upper: v.number(), seconds: v.number() })),
    certificate: v.nullish(
      v.object({ bytes: count, digest: v.string(), parts: v.optional(v.array(v.array(v.number()))) }),
    ),
  }),
);

/** A task on its way to another machine, where `common` is only named. */
export type SentTask = Omit<Task, 'common'> & { readonly common?: string };

/** One of the tasks of `parallel`. */
export interface Work {
  readonly work: unknown;
  readonly seed: number;
}

export const isWork = guard<Work>(v.strictObject({ work: v.unknown(), seed: count }));

export const isTask = guard<SentTask>(
  v.object({
    id: count,
    nodes,
    seed: count,
    milliseconds: count,
    nodeLimit: limit,
    depthFirst: v.boolean(),
    traces: limit,
    common: v.optional(v.string()),
  }),
);

export const isUpdate = guard<Update>(v.object({ task: count, bound: v.number(), best }));

const report = v.object({
  open: nodes,
  plunging: v.boolean(),
  unproved: nodes,
  best,
  tally,
  traces: v.array(
    v.object({ key: v.number(), depth: count, label: v.string(), bound: v.number(), fate: v.string() }),
  ),
  events: v.array(v.object({ type: v.picklist(['warning', 'iteration', 'node-iteration']) })),
  milliseconds: v.number(),
});

const replyWith = (value: v.GenericSchema): v.GenericSchema =>
  v.union([
    v.object({ value }),
    v.strictObject({ error: v.object({ name: v.string(), message: v.string() }) }),
  ]);

export const isReport = guard<Reply<Report>>(replyWith(report));
export const isAnswer = guard<Reply<unknown>>(replyWith(v.unknown()));
