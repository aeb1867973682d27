/**
 * A member of a built-in definition that gives null in any definition derived from it. Such a definition may have other
 * costs or rules, and one written for an earlier release does not know that it should replace the member.
 */
export function unlessDerived<Instance, Value>(
  own: () => object,
  member: (instance: Instance) => Value,
): (instance: Instance) => Value | null {
  return function (this: unknown, instance) {
    return this === own() ? member(instance) : null;
  };
}
