import { loadHighs } from '../../../highs/runtime.js';
import type { Control } from '../../../model/control.js';
import type { BlockOracle } from '../../../pricing/block-oracle.js';
import { openOracles } from '../../../pricing/open.js';
import type { Oracle } from '../../../pricing/oracle.js';
import { modelOf, type ModelProblem } from '../build.js';
import { masterOf } from '../search.js';
import { testThoroughly } from './audit.js';
import { BlockOracles } from './oracles.js';

/** What `checkOracles` runs before the solve of a model. Throws a PluginError that names an oracle's mistake. */
export async function checkBlockOracles(
  problem: ModelProblem,
  chain: readonly Oracle<unknown>[],
  seed: number,
  control: Control,
): Promise<void> {
  if (chain.length === 0) return;
  const master = masterOf(modelOf(problem));
  const { oracles, close } = openOracles(chain, problem.instance);
  try {
    const asked = new BlockOracles(master, oracles as unknown as BlockOracle[], problem.instance);
    await testThoroughly(master, asked, await loadHighs(), seed, control);
  } finally {
    await close?.();
  }
}
