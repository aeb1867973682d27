import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const fixture = (path: string) => fileURLToPath(new URL(`fixtures/${path}`, import.meta.url));

export const readJson = (path: string) => JSON.parse(readFileSync(fixture(path), 'utf8'));

/** The kind of each field, by its path. All entries of a list share one path. */
export function fieldsOf(value: unknown, path = ''): string[] {
  if (typeof value !== 'object' || value === null)
    return [`${path}: ${value === null ? 'null' : typeof value}`];
  const fields = Object.entries(value).flatMap(([key, member]) =>
    fieldsOf(member, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
  return [...new Set(fields)];
}

/** The released entries that today's list lacks. */
export const lost = (released: string[], today: string[]) =>
  released.filter((entry) => !today.includes(entry));

/** Each spelling of each flag in a help text, marked if it takes a value, and once more for each choice. */
export function flagsOf(help: string): string[] {
  const rows = help.replace(/\n {6,}/g, ' ').matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?(.*)$/gm);
  return [...rows].flatMap(([, short, long, value, rest]) => [
    ...[short ?? [], long].flat().map((name) => (value ? `${name} VALUE` : name)),
    ...(/choices: (.*?)\)/.exec(rest)?.[1].match(/"[^"]+"/g) ?? []).map((choice) => `${long} ${choice}`),
  ]);
}
