import { parse, stringify } from 'devalue';
import type { OpenNode } from './frontier.js';

/** devalue knows no shared memory, so a SharedArrayBuffer is written as its bytes. */
const SHARED = 'SharedView';

export type View = Exclude<NodeJS.ArrayBufferView, DataView>;

export const isSharedView = (value: unknown): value is View =>
  ArrayBuffer.isView(value) && value.buffer instanceof SharedArrayBuffer;

/** Zeros in shared memory, in an array of the same kind. */
export function sharedLike(view: View, length: number): View {
  if (!ArrayBuffer.isView(view)) throw new TypeError('Shared data must be a typed array.');
  const buffer = new SharedArrayBuffer(length * view.BYTES_PER_ELEMENT);
  return new (view.constructor as new (buffer: SharedArrayBuffer) => View)(buffer);
}

function unshare(value: unknown): unknown {
  if (value instanceof SharedArrayBuffer) return [new Uint8Array(value).slice(), 'buffer'];
  return isSharedView(value) && [value.slice()];
}

function share([view, form]: [View, string?]): unknown {
  const shared = sharedLike(view, view.length);
  shared.set(view as never);
  return form ? shared.buffer : shared;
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
