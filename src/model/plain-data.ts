import { PluginError } from './errors.js';

const DEEPEST = 100;

/**
 * A copy of a group's data with sorted keys, so that equal data gives equal JSON. Data reaches threads,
 * checkpoints and result files, so anything that JSON would change is refused.
 */
export function plainData(value: unknown, path = 'data', depth = 0): unknown {
  const refuse = (what: string): never => {
    throw new PluginError(
      `A group's data must be plain: finite numbers, strings, booleans, null, and arrays and objects of them. ` +
        `But ${path.slice(0, 60)} is ${what}.`,
    );
  };
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : refuse(String(value));
  if (typeof value !== 'object') return refuse(value === undefined ? 'missing' : `a ${typeof value}`);
  if (depth > DEEPEST) refuse('circular');
  if (Array.isArray(value))
    return Array.from(value, (entry, at) => plainData(entry, `${path}[${at}]`, depth + 1));
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== null && prototype !== Object.prototype) refuse(`a ${value.constructor.name}`);
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  entries.sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(
    entries.map(([key, entry]) => [key, plainData(entry, `${path}.${key}`, depth + 1)]),
  );
}

/** Whether it is an object with named members, and no list. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
