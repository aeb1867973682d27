import { setFlagsFromString } from 'node:v8';

/** About how many bytes of a WebAssembly function V8 runs before it optimises it. Its default is 1.8 million. */
const TIERING_BUDGET = 100_000_000;

/**
 * HiGHS has functions so large that optimising one takes longer than a small solve, and the process cannot end
 * meanwhile. So let only code that stays hot be optimised. Call this late: Node cannot use its cached code for
 * modules that it loads after a flag has changed.
 */
export function tuneEngine(): void {
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  // A solve calls few of HiGHS's functions, and each is validated then.
  setFlagsFromString('--wasm-lazy-validation');
}
