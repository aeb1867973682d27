import base64 from './kernel-base64.js';

/** An exported variable of the kernel, mostly an address in its memory. */
export interface Global {
  readonly value: number;
}

/** What the closure search calls: see assembly/state.ts and report.ts. */
interface Callbacks {
  found(spared: number): number;
  poll(): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

/** A view of the memory is emptied when that grows. */
export type Wasm<Exports> = Exports & { readonly memory: { readonly buffer: ArrayBuffer } };

let module: object | null = null;

/** The compiled `assembly` folder, with a memory of its own. */
export function instantiate<Exports>(
  calls: Callbacks = { found: () => Infinity, poll: () => Infinity },
): Wasm<Exports> {
  module ??= new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
  return new WebAssembly.Instance(module, { state: calls, report: calls }).exports as Wasm<Exports>;
}
