import { Source } from '../../src/io/noted-source.js';

/** A source without side files. */
export const sourceFromText = (name: string, text: string, options = {}) =>
  new Source(name, { text }, options);
