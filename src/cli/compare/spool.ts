import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { mayBlock } from '../files.js';
import { bytesAt, nameOf } from '../../io/source.js';
import { kebabCase, SIDE_FILES } from '../../model/side-files.js';
import { withinLimit } from '../instances.js';

/** Every run reads its files anew, so what can be read only once, such as a pipe, is copied to a temporary file. */
export class Spool {
  private folder: string | undefined;
  private readonly copies = new Map<string, string>();

  constructor(private readonly timeLimit?: number) {}

  async keepAll(paths: readonly string[]): Promise<string[]> {
    const kept: string[] = [];
    for (const path of paths) kept.push(await this.keep(path));
    return kept;
  }

  /** The same for the flags that name a file to read. `own` are the keys of the problem's. */
  async keepIn(flags: readonly string[], own: readonly string[]): Promise<string[]> {
    const names = [...SIDE_FILES, 'start', ...own.map(kebabCase)];
    const kept: string[] = [];
    for (const word of flags) {
      const [, flag, path] = /^--([^=]+)=(.*)/s.exec(word) ?? [];
      kept.push(names.includes(flag) ? `--${flag}=${await this.keep(path)}` : word);
    }
    return kept;
  }

  /** A message with the names that the user gave in place of those of the copies. */
  asGiven(message: string): string {
    return [...this.copies].reduce(
      (text, [path, copy]) => text.replaceAll(copy, () => nameOf(path)),
      message,
    );
  }

  remove(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }

  private async keep(path: string): Promise<string> {
    const earlier = this.copies.get(path);
    if (earlier || !mayBlock(path)) return earlier ?? path;
    const bytes = await withinLimit(path, this.timeLimit, () => bytesAt(path));
    this.folder ??= mkdtempSync(join(tmpdir(), 'bnp-'));
    const own = join(this.folder, String(this.copies.size));
    mkdirSync(own);
    const copy = join(own, basename(path));
    writeFileSync(copy, bytes);
    this.copies.set(path, copy);
    return copy;
  }
}
