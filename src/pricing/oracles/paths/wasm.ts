import base64 from './kernel-base64.js';

/** An instance whose memory has grown beyond this is not kept, as memory never shrinks. */
const MOST_KEPT_BYTES = 128e6;

/** What assembly/index.ts exports. Arguments are numbers, truth values and addresses. */
type Exports = Record<
  | 'hasListedAll'
  | 'list'
  | 'startListing'
  | 'addCut'
  | 'countAt'
  | 'keepAt'
  | 'keepOver'
  | 'setMarks'
  | 'allocate'
  | 'bytesInUse'
  | 'freeAll'
  | 'restartMeter'
  | 'setArcs'
  | 'setResources'
  | 'setStates'
  | 'setTies'
  | 'complete'
  | 'hasRunAway'
  | 'joinHalves'
  | 'markUseful'
  | 'meet'
  | 'startJoins'
  | 'startPass'
  | 'takeRunaway'
  | 'startWalks'
  | 'walk',
  (...values: (number | boolean)[]) => number
> & { readonly memory: { readonly buffer: ArrayBuffer } };

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: Exports };
};

let module: object | null = null;
let idle: Wasm | null = null;

/** The compiled `assembly` folder. It holds the state of one search, so each call of an oracle borrows its own. */
export class Wasm {
  readonly calls: Exports;
  /** Gets each path that the kernel hands over, and says whether it should go on. */
  take: (arcs: number[], reducedCost: number) => boolean = () => false;

  private constructor() {
    module ??= new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
    const take = (path: number, length: number, reducedCost: number): boolean =>
      this.take(Array.from(this.ints(path, length)), reducedCost);
    this.calls = new WebAssembly.Instance(module, { network: { take } }).exports;
  }

  static async borrow<Result>(use: (wasm: Wasm) => Promise<Result>): Promise<Result> {
    const wasm = idle ?? new Wasm();
    idle = null;
    wasm.calls.restartMeter();
    const result = await use(wasm);
    wasm.take = () => false;
    if (wasm.calls.memory.buffer.byteLength <= MOST_KEPT_BYTES) idle = wasm;
    return result;
  }

  /** Copies arrays into the memory, one after the other. Returns their address. */
  write(...arrays: (Int32Array | Float64Array)[]): number {
    const start = this.calls.allocate(arrays.reduce((sum, { byteLength }) => sum + byteLength, 0));
    const bytes = new Uint8Array(this.calls.memory.buffer);
    arrays.reduce((at, { buffer, byteOffset, byteLength }) => {
      bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
      return at + byteLength;
    }, start);
    return start;
  }

  /** A view, which is emptied when the memory grows. */
  ints(address: number, length: number): Int32Array {
    return new Int32Array(this.calls.memory.buffer, address, length);
  }
}
