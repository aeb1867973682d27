import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';

const MOST_MEGABYTES = 256;
const MOST_BYTES = MOST_MEGABYTES * 2 ** 20;

const causes: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'no permission to read it',
};

/** The content of a file, of a pipe, or of standard input for `-`. */
export async function readBytes(path: string, fail: (cause: string) => never): Promise<Buffer> {
  const bytes = await readWithinLimit(path).catch((error: NodeJS.ErrnoException) =>
    fail(causes[error.code ?? ''] ?? `cannot be read (${error.code ?? error.message})`),
  );
  return bytes ?? fail(`the input is larger than the limit of ${MOST_MEGABYTES} MB`);
}

async function readWithinLimit(path: string): Promise<Buffer | null> {
  if (path === '-') return collect(process.stdin);
  const file = await stat(path);
  if (!file.isFile()) return collect(createReadStream(path));
  return file.size > MOST_BYTES ? null : readFile(path);
}

async function collect(stream: AsyncIterable<Buffer>): Promise<Buffer | null> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MOST_BYTES) return null;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
