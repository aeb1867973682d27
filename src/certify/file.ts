import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { causeOfFailedWrite, spareName } from '../io/write-file.js';
import { InputError } from '../model/errors.js';
import { checksum } from '../tree/checkpoint/fingerprint.js';
import type { CertificateMark, CertificateStore } from '../tree/checkpoint/snapshot.js';
import { FORMAT } from '../verify/checker.js';

/** Text is written in batches of about this length. In a `.gz` file each is a gzip member of its own. */
const BATCH = 1 << 20;
/** A checkpoint knows its certificate by so many of the last bytes. */
const TAIL = 4096;

/** A certificate that is being written. Its methods throw an InputError that names the file. */
export class CertificateFile implements CertificateStore {
  private pending = '';
  private failure: InputError | null = null;

  private constructor(
    private readonly path: string,
    private readonly descriptor: number,
  ) {}

  /** Starts a new file. An earlier certificate is replaced, unless it is to be `kept`: then this gets its new name. */
  static create(path: string, kept?: (name: string) => void): CertificateFile {
    return writing(path, () => {
      const found = statSync(path, { throwIfNoEntry: false });
      if (found && !(found.isFile() && (found.size === 0 || isCertificate(path))))
        throw new InputError(`${path} exists and is no certificate. Choose another path, or remove it.`);
      if (found?.size && kept) {
        const name = spareName(path);
        renameSync(path, name);
        kept(name);
      }
      const descriptor = openSync(path, 'a+');
      ftruncateSync(descriptor, 0);
      return new CertificateFile(path, descriptor);
    });
  }

  /** Goes on where a checkpoint was saved. What the file holds beyond that, such as the last claim, is dropped. */
  static resume(path: string, { bytes, digest }: CertificateMark): CertificateFile {
    const refusal = new InputError(
      `${path}: cannot resume, as it is not the certificate that the checkpoint was written with.`,
    );
    return writing(path, () => {
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw refusal;
      const descriptor = openSync(path, 'a+');
      if (digestAt(descriptor, bytes) !== digest) {
        closeSync(descriptor);
        throw refusal;
      }
      ftruncateSync(descriptor, bytes);
      return new CertificateFile(path, descriptor);
    });
  }

  append(lines: string): void {
    this.pending += lines;
    if (this.pending.length >= BATCH) this.flush();
  }

  mark(): CertificateMark {
    this.flush();
    return writing(this.path, () => {
      fsyncSync(this.descriptor);
      const { size } = fstatSync(this.descriptor);
      return { bytes: size, digest: digestAt(this.descriptor, size) };
    });
  }

  /** After one failure the file has a hole, and nothing more is written. */
  flush(): void {
    const { path, pending } = this;
    if (this.failure) throw this.failure;
    this.pending = '';
    try {
      if (pending)
        writeFileSync(this.descriptor, /\.gz$/i.test(path) ? gzipSync(pending, { level: 3 }) : pending);
    } catch (error) {
      throw (this.failure = unwritable(path, error));
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

function bytesAt(descriptor: number, start: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, start));
}

function digestAt(descriptor: number, end: number): string {
  const start = Math.max(0, end - TAIL);
  return checksum(bytesAt(descriptor, start, end - start).toString('hex'));
}

function isCertificate(path: string): boolean {
  const descriptor = openSync(path, 'r');
  try {
    const head = bytesAt(descriptor, 0, TAIL);
    const text = head[0] === 0x1f ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head;
    return text.toString('latin1').startsWith(`{"format":"${FORMAT}"`);
  } catch {
    return false;
  } finally {
    closeSync(descriptor);
  }
}

function writing<Value>(path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? error : unwritable(path, error);
  }
}

function unwritable(path: string, error: unknown): InputError {
  return new InputError(`${path}: cannot write the certificate: ${causeOfFailedWrite(error)}.`);
}
