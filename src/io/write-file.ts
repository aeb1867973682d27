// Every file that the package writes goes through here. These functions throw the system's errors.
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'there is no permission to write it',
  EPERM: 'there is no permission to write it',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would exceed the limit on the size of a file',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links form a loop',
};

/** Replaces a file at one stroke. After an error or a crash, the old one is still there and whole. */
export function replaceFile(path: string, text: string): void {
  const destination = destinationOf(path);
  const old = statSync(destination, { throwIfNoEntry: false });
  withFileBeside(destination, (temporary) => {
    const descriptor = openSync(temporary, 'wx', old?.mode);
    try {
      if (old) inheritAccess(descriptor, old);
      // Unlike writeSync, it goes on after a short write, and so meets the error behind it.
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, destination);
  });
}

/** Throws unless a file can be made at the path. Only making one shows that for certain. */
export function probeWriting(path: string): void {
  withFileBeside(destinationOf(path), (temporary) => closeSync(openSync(temporary, 'wx')));
}

/** The first name of `PATH.previous`, `PATH.previous.2` and so on that nothing has. */
export function spareName(path: string): string {
  for (let count = 1; ; count++) {
    const name = `${path}.previous${count > 1 ? `.${count}` : ''}`;
    if (!lstatSync(name, { throwIfNoEntry: false })) return name;
  }
}

/** Where a write to the path lands, through any links, also one to a file that is not there yet. */
export function destinationOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })) return realpathSync.native(path);
  const folder = realpathSync.native(path.endsWith(sep) ? path : dirname(path));
  if (!lstatSync(path, { throwIfNoEntry: false })) return join(folder, basename(path));
  const target = readlinkSync(path);
  return destinationOf(isAbsolute(target) ? target : folder + sep + target);
}

/** Why a write failed, in words that do not name the temporary file. */
export function causeOfFailedWrite(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

function withFileBeside(destination: string, use: (temporary: string) => void): void {
  const temporary = join(dirname(destination), `.bnp-${Math.random().toString(36).slice(2)}`);
  try {
    use(temporary);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** As far as the user and the file system allow: neither is a reason to lose the content. */
function inheritAccess(descriptor: number, { uid, gid, mode }: Stats): void {
  for (const inherit of [() => fchownSync(descriptor, uid, gid), () => fchmodSync(descriptor, mode)]) {
    try {
      inherit();
    } catch {
      continue;
    }
  }
}
