/**
 * Spread into a definition, it marks a problem whose rules and oracles this package's own tests compare with brute
 * force. A solve spares it the tests that it puts a user's problem to.
 */
export const BUILT_IN = { [Symbol.for('branch-and-price.builtIn')]: true };

/** Put on the `price` of a graph's oracles, it names rules that those tests have shown to agree with the graph. */
export const following = (rules: { readonly cost: unknown; readonly measure: unknown }): object => ({
  [Symbol.for('branch-and-price.follows')]: rules,
});
