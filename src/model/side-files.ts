// The further files that a problem's flags name.
import type { InstanceOptions } from './input.js';

/** The options that name a further file. */
export const SIDE_FILES = ['weights', 'categories', 'decomposition'] as const;

/** These describe one table, so a further file has its own: `--stock-ignore` is the `--ignore` of `--stock`. */
export const OWN_OPTIONS = [
  'columns',
  'ignore',
  'header',
  'delimiter',
  'sheet',
  'skip',
  'missing',
] as const satisfies (keyof InstanceOptions)[];

export interface SideFile {
  /** Its path, or just what messages call it if it is `held`. */
  readonly name: string;
  readonly held?: { readonly bytes: Uint8Array; readonly encoding?: string };
  /** Only for the file of a problem's own flag. */
  readonly options?: InstanceOptions;
}

/** `stockIgnore` for `stock` and `ignore`. */
export const ownKey = (flag: string, option: string): string =>
  flag + option[0].toUpperCase() + option.slice(1);

export const kebabCase = (key: string): string =>
  key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
