import { describe, expect, it } from 'vitest';
import { binPacking, solve } from '../../src/index.js';
import { unaided } from '../support/grouping.js';

const bins = unaided(binPacking({ capacity: 10, weights: [2, 3, 3, 4, 4, 5, 6, 7] }));

describe.each([false, true])('an oracle that never answers, with checkOracles %s', (checkOracles) => {
  const options = { threads: 1, checkOracles };

  it('does not outlast the time limit', async () => {
    const silent = { name: 'silent', exact: true, price: () => new Promise<never>(() => undefined) };
    const result = await solve(bins, { ...options, pricing: [silent], timeLimit: 1 });
    expect(result.stoppedBy).toBe('time');
  });

  it('does not outlast a signal, and proves nothing', async () => {
    const stop = new AbortController();
    const price = () => new Promise<never>(() => stop.abort());
    const pricing = [{ name: 'silent', exact: true, price }];
    const result = await solve(bins, { ...options, pricing, signal: stop.signal });
    expect(result.stoppedBy).toBe('signal');
    expect(result.status).not.toBe('optimal');
  });
});
