import { expect, test, vi } from 'vitest';
import { answersOf } from '../../src/tree/parallel.js';

const unfit = Object.assign(new Error('no module'), { name: 'WorkerUnfit' });

test('the answer of a fit thread is kept, and only the task of an unfit one runs again', async () => {
  const onUnfit = vi.fn();
  const sent = [Promise.resolve('all the work'), Promise.reject(unfit)];
  expect(await answersOf(2, sent, (index) => `the rest of ${index}`, onUnfit)).toEqual([
    'all the work',
    'the rest of 1',
  ]);
  expect(onUnfit.mock.calls).toEqual([[unfit]]);
});

test('a task that failed in its work is not run again beside an unfit one', async () => {
  const here = vi.fn();
  const sent = [Promise.reject(unfit), Promise.reject(new Error('broken'))];
  await expect(answersOf(2, sent, here, () => {})).rejects.toThrow('broken');
  expect(here).not.toHaveBeenCalled();
});
