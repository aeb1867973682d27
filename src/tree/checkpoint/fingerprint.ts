import { createHash, type Hash } from 'node:crypto';

export function checksum(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/**
 * A hash of a value's content. It depends neither on the order of keys nor on which equal
 * parts are shared.
 */
export function fingerprint(value: unknown): string {
  const hash = createHash('sha256');
  feed(hash, value, []);
  return hash.digest('hex');
}

function feed(hash: Hash, value: unknown, ancestors: unknown[]): void {
  if (typeof value !== 'object' || value === null) {
    const text = String(value);
    hash.update(`${typeof value} ${text.length} ${text}`);
  } else if (ArrayBuffer.isView(value)) {
    hash.update(`${value.constructor.name} ${value.byteLength} `);
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (value instanceof ArrayBuffer || value instanceof SharedArrayBuffer) {
    feed(hash, new Uint8Array(value), ancestors);
  } else if (ancestors.includes(value)) {
    hash.update(`ancestor ${ancestors.indexOf(value)} `);
  } else {
    const parts = partsOf(value);
    hash.update(`parts ${parts.length} `);
    ancestors.push(value);
    for (const part of parts) feed(hash, part, ancestors);
    ancestors.pop();
  }
}

function partsOf(value: object): unknown[] {
  if (value instanceof Date) return [value.getTime()];
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  return entries.sort(([a], [b]) => (a < b ? -1 : 1));
}
