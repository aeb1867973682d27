import type { Highs } from 'highs';

/** The JavaScript of the package `highs` without its parts for Node. scripts/build-highs.js writes the module. */
export default function createHighs(options: {
  printErr(text: string): void;
  instantiateWasm(imports: object, receive: (instance: object) => void): void;
}): Promise<Highs>;
