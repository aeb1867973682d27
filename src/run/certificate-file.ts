import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { bytesOf, destinationOf, keepCopy, spareName } from '../io/write-file.js';
import { InputError } from '../model/errors.js';
import { systemCause } from '../platform/index.js';
import { checksum } from '../tree/checkpoint/fingerprint.js';
import type { CertificateMark } from '../tree/checkpoint/snapshot.js';
import { FORMAT } from '../verify/checker.js';

/** Text is written in batches of about this length. In a `.gz` file each is a gzip member of its own. */
const BATCH = 1 << 20;
/** A checkpoint knows its certificate by so many of the last bytes. */
const TAIL = 4096;
/** Steps beyond a checkpoint are read only up to so many bytes. More are kept unread. */
const LONGEST_READ = 2 ** 24;

/** Hears where an earlier certificate has been kept. */
type OnKept = (name: string) => void;

/** A certificate that is being written. Its methods throw an InputError that names the file. */
export class CertificateFile {
  private pending = '';
  private failure: InputError | null = null;

  private constructor(
    private readonly path: string,
    private readonly descriptor: number,
    /** Where it is written for as long as an earlier certificate holds the path. */
    private partial?: string,
  ) {}

  /**
   * Starts a new file. An earlier certificate stays at the path until `finish`. A checkpoint needs the new one there
   * at once, so with `onKept` the earlier one is renamed now.
   */
  static create(path: string, onKept?: OnKept): CertificateFile {
    return writing(path, () => {
      const found = statSync(path, { throwIfNoEntry: false });
      if (found && !(found.isFile() && (found.size === 0 || isCertificate(path))))
        throw new InputError(`${path} exists and is no certificate. Choose another path, or remove it.`);
      if (found?.size && !onKept) {
        const partial = spareName(destinationOf(path), 'partial');
        return new CertificateFile(path, openSync(partial, 'ax', found.mode), partial);
      }
      if (found?.size) onKept?.(putAside(path));
      return new CertificateFile(path, openSync(path, 'a', found?.mode));
    });
  }

  /**
   * Goes on where a checkpoint was saved. What the file holds beyond that, such as the last claim, is dropped. If that
   * completes a proof which the checkpoint lacks, a copy is kept.
   */
  static resume(path: string, { bytes, digest }: CertificateMark, onKept: OnKept): CertificateFile {
    return writing(path, () => {
      if (!statSync(path, { throwIfNoEntry: false })?.isFile() || digestAt(path, bytes) !== digest)
        throw new InputError(
          `${path}: cannot resume, as it is not the certificate that the checkpoint was written with.`,
        );
      if (mayCompleteProof(path, bytes)) onKept(keepCopy(path));
      const descriptor = openSync(path, 'a+');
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
      return { bytes: size, digest: digestAt(this.path, size) };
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

  /** Takes the path from an earlier certificate. With `onKept`, that is renamed instead of replaced. */
  finish(onKept?: OnKept): void {
    const { path, partial } = this;
    if (!partial) return;
    writing(path, () => {
      fsyncSync(this.descriptor);
      if (onKept && statSync(path, { throwIfNoEntry: false })) onKept(putAside(path));
      renameSync(partial, destinationOf(path));
      this.partial = undefined;
    });
  }

  /** A file that was not finished leaves the earlier certificate as it was. */
  close(): void {
    closeSync(this.descriptor);
    if (this.partial) rmSync(this.partial, { force: true });
  }
}

export function isCertificate(path: string): boolean {
  return textOf(bytesOf(path, 0, TAIL)).startsWith(`{"format":"${FORMAT}"`);
}

/** Renames the file itself, so that a link to it leads to the next one. */
function putAside(path: string): string {
  const file = lstatSync(path).isSymbolicLink() ? destinationOf(path) : path;
  const name = spareName(file);
  renameSync(file, name);
  return name;
}

/** Whether further steps follow `start`, and then a claim that leaves no gap. */
function mayCompleteProof(path: string, start: number): boolean {
  const length = statSync(path).size - start;
  const proof = /\n\{"step":"claim",("infeasible":true|"bound":(-?\d+),"cost":\2,)/;
  return length > LONGEST_READ || proof.test(textOf(bytesOf(path, start, length)));
}

/** As much text as the bytes hold, which may be gzip that is cut short. */
function textOf(bytes: Buffer): string {
  try {
    const plain = bytes[0] === 0x1f ? gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }) : bytes;
    return plain.toString('latin1');
  } catch {
    return '';
  }
}

function digestAt(path: string, end: number): string {
  const start = Math.max(0, end - TAIL);
  return checksum(bytesOf(path, start, end - start).toString('hex'));
}

function writing<Value>(path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? error : unwritable(path, error);
  }
}

function unwritable(path: string, error: unknown): InputError {
  return new InputError(`${path}: cannot write the certificate: ${systemCause(error)}.`);
}
