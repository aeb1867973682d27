import { randomBytes } from 'node:crypto';
import { parse, stringify } from 'devalue';
import { isSharedView, sharedLike, type View } from '../codec.js';
import type { RunStore } from './run-store.js';

/** Other commands of the connection, such as heartbeats, get their turn between two chunks. */
const CHUNK_BYTES = 2 ** 22;

/** The bytes of some arrays in chunks, each with the name of its key. */
function chunksOf(name: string, views: readonly View[]): [string, Buffer][] {
  const chunks: [string, Buffer][] = [];
  for (const { buffer, byteOffset, byteLength } of views) {
    for (let at = 0; at < byteLength; at += CHUNK_BYTES) {
      const bytes = Buffer.from(buffer, byteOffset + at, Math.min(CHUNK_BYTES, byteLength - at));
      chunks.push([`${name}-${chunks.length}`, bytes]);
    }
  }
  return chunks;
}

/** The coordinator's end: it writes the data that all tasks have in common once, and a task only names it. */
export class CommonWriter {
  /** The keys that must not expire. */
  names: string[] = [];
  private latest: { readonly common: object; readonly written: Promise<string> } | null = null;

  constructor(private readonly store: RunStore) {}

  /** Resolves to its name, once Redis holds it. */
  write(common: object): Promise<string> {
    if (this.latest?.common !== common) this.latest = { common, written: this.upload(common) };
    return this.latest.written;
  }

  /** If Redis has lost the data, the next task writes it again. */
  async check(): Promise<void> {
    const { names, latest } = this;
    if (names.length > 0 && !(await this.store.holds(names)) && latest === this.latest) this.latest = null;
  }

  private async upload(common: object): Promise<string> {
    const name = `common-${randomBytes(8).toString('hex')}`;
    const views: View[] = [];
    const text = stringify(common, {
      Bulk: (view) => isSharedView(view) && [view.slice(0, 0), view.length, views.push(view) - 1],
    });
    const entries = [...chunksOf(name, views), [name, Buffer.from(text)] as const];
    const names = entries.map(([key]) => key);
    try {
      await this.store.delete(this.names.splice(0));
      for (const [key, bytes] of entries) await this.store.put(key, bytes);
      this.names = names;
    } catch {
      // The data only saves time. If Redis has no room for it, the workers make it again.
      await this.store.delete(names).catch(() => {});
    }
    return name;
  }
}

/** A worker's end. It keeps the latest data, whose arrays its threads share. */
export class CommonReader {
  private latest: { readonly name: string; readonly read: Promise<object | undefined> } | null = null;

  constructor(private readonly store: RunStore) {}

  /** Undefined unless Redis holds all of it. */
  read(name: string): Promise<object | undefined> {
    if (this.latest?.name !== name) this.latest = { name, read: this.download(name).catch(() => undefined) };
    return this.latest.read;
  }

  private async download(name: string): Promise<object | undefined> {
    const text = await this.store.get(name);
    if (!text) return undefined;
    const views: View[] = [];
    const common = parse(text.toString(), {
      Bulk: ([kind, length, place]: [View, number, number]) => (views[place] ??= sharedLike(kind, length)),
    }) as object;
    for (const [key, bytes] of chunksOf(name, views)) {
      const held = await this.store.get(key);
      if (held?.length !== bytes.length) return undefined;
      bytes.set(held);
    }
    return common;
  }
}
