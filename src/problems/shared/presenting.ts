import type { Presentation } from '../../api.js';

/** A `present` that falls silent in a derived definition with another `cost`, where its unit would be wrong. */
export function presenting<Instance>(
  cost: unknown,
  present: (instance: Instance) => Presentation,
): (instance: Instance) => Presentation {
  return function (this: { readonly cost?: unknown }, instance) {
    return this.cost === cost ? present(instance) : {};
  };
}
