import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { defineOracle } from 'branch-and-price';

const program = fileURLToPath(new URL('knapsack-program.js', import.meta.url));

// Prices bin packing with another program, which gets JSON on standard input and prints its best bin.
export default defineOracle({
  name: 'external',
  module: import.meta.url,
  exact: true,
  async price({ instance: { weights, capacity }, duals, apart, groupDual, reducedCost, improves }) {
    const running = promisify(execFile)(process.execPath, [program]);
    running.child.stdin.end(JSON.stringify({ weights, capacity, values: [...duals], conflicts: apart }));
    const { items: group, value } = JSON.parse((await running).stdout);
    return { columns: improves(reducedCost(group)) ? [{ group }] : [], bound: 1 - value - groupDual };
  },
});
