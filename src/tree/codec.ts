import { parse, stringify } from 'devalue';
import type { OpenNode } from './frontier.js';

/** devalue knows no shared memory, so a SharedArrayBuffer is written as its bytes. */
const SHARED = 'SharedView';

type View = Exclude<NodeJS.ArrayBufferView, DataView>;

function unshare(value: unknown): unknown {
  if (value instanceof SharedArrayBuffer) return [new Uint8Array(value).slice(), 'buffer'];
  return ArrayBuffer.isView(value) && value.buffer instanceof SharedArrayBuffer && [(value as View).slice()];
}

function share([view, form]: [View, string?]): unknown {
  if (!ArrayBuffer.isView(view)) throw new TypeError('Shared data must be a typed array.');
  const buffer = new SharedArrayBuffer(view.byteLength);
  new Uint8Array(buffer).set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
  return form ? buffer : new (view.constructor as new (buffer: SharedArrayBuffer) => View)(buffer);
}

/**
 * Plain data as text. An object to which many nodes refer is written once, and is one object
 * again when read.
 */
export function encode(value: unknown): string {
  return stringify(value, { [SHARED]: unshare });
}

export function decode(text: string): unknown {
  return parse(text, { [SHARED]: share });
}

/** The nodes as they may leave this process. */
export function withoutCaches(nodes: readonly OpenNode[]): OpenNode[] {
  return nodes.map((node) => ({ ...node, cache: undefined }));
}
