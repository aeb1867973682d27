import { isUnfit } from './faults.js';

/**
 * The answers to so many tasks. Those that were not `sent` to other threads, or whose thread was unfit and so did nothing, run `here`.
 * No task runs twice: tasks may share their work through counters, and a second run would find none left.
 */
export async function answersOf(
  count: number,
  sent: readonly Promise<unknown>[],
  here: (index: number) => unknown,
  onUnfit: (error: Error) => void,
): Promise<unknown[]> {
  const settled = await Promise.allSettled(sent);
  const failures: unknown[] = settled.flatMap((each) => ('reason' in each ? [each.reason] : []));
  for (const failure of failures) if (!isUnfit(failure)) throw failure;
  if (failures.length > 0) onUnfit(failures[0] as Error);
  const answers = [];
  for (let index = 0; index < count; index++) {
    const outcome = settled.at(index);
    answers.push(outcome?.status === 'fulfilled' ? outcome.value : await here(index));
  }
  return answers;
}
