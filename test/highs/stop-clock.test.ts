import { expect, it } from 'vitest';
import { loadHighs } from '../../src/highs/runtime.js';
import { LONGEST_SECONDS, StopClock } from '../../src/highs/stop-clock.js';
import { createRandom } from '../../src/model/random.js';

/** A market split problem, which branch and bound cannot settle within the node limit below. */
function marketSplit(): string {
  const random = createRandom(1);
  const names = Array.from({ length: 40 }, (_, index) => `x${index}`);
  const row = () => `${names.map((name) => `${1 + random.below(99)} ${name}`).join(' + ')} = 1000`;
  const rows = Array.from({ length: 5 }, row).join('\n');
  return `Minimize\nx0\nSubject To\n${rows}\nBinary\n${names.join(' ')}\nEnd`;
}

it('stops HiGHS without any callback, and leaves the real clock to everyone else', async () => {
  const highs = await loadHighs();
  const seen: number[] = [];
  const clock = new StopClock(() => seen.push(performance.now()) > 3);
  const options = { time_limit: LONGEST_SECONDS, mip_max_nodes: 20_000 };
  expect(clock.during(() => highs.solve(marketSplit(), options)).Status).toBe('Time limit reached');
  expect(Math.max(...seen, performance.now())).toBeLessThan(1000 * LONGEST_SECONDS);
  expect(Object.hasOwn(performance, 'now')).toBe(false);
});
