/**
 * Zeroed memory that threads share when it is sent to them. A page without cross-origin isolation has no such
 * memory and no other threads, and gets an ordinary buffer.
 */
export function sharedBuffer(bytes: number): ArrayBufferLike {
  return new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(bytes);
}
