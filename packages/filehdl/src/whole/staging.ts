import { type BigIntStats, constants } from 'node:fs';
import { NOT_KEPT, quietly, type Steps, stagingName, unless } from '@kit/internal';
import { appendPath, dirName, hasSlash } from '@kit/path';
import { attempt, FileError } from '../errors.js';
import { Descriptor } from '../handle/descriptor.js';
import * as system from '../system.js';
import { UNCHANGED_ID } from './attributes.js';
import { statIfAny } from './info.js';
import { flushDirSteps } from './names.js';
import { rename } from './rename.js';

interface Placing {
  overwrite: boolean;
  /** Have the content and the name on disk before returning. */
  flush: boolean;
}

const CREATE_NEW = constants.O_RDWR | constants.O_CREAT | constants.O_EXCL;

/** Refuses a target before any work is done for it. Gives the file that would be replaced. */
export function* checkTarget(path: string, overwrite: boolean): Steps<BigIntStats | undefined> {
  const stats = yield* attempt('write', path, statIfAny(path, false));
  if (stats && !overwrite) {
    throw new FileError('ALREADY_EXISTS', `cannot write ${path}: it already exists`);
  }
  if (hasSlash(path) || (stats && !stats.isFile() && !stats.isSymbolicLink())) {
    throw new FileError('NOT_A_FILE', `cannot write ${path}: it is a directory, pipe or device`);
  }
  return stats;
}

/** Has `make` create something beside `path`, and gives it that name only once it is whole. */
export function* staged(
  path: string,
  { overwrite, flush }: Placing,
  make: (staging: string) => Steps<void>,
): Steps<void> {
  const staging = appendPath(dirName(path), stagingName());
  try {
    yield* make(staging);
    yield* attempt('write', path, rename(staging, path, overwrite));
  } catch (error) {
    yield* quietly(system.unlink(staging));
    throw error;
  }
  if (flush) {
    yield* flushParent(path);
  }
}

/** The same for a file, which `fill` writes. */
export function stagedFile(
  path: string,
  placing: Placing & { permissions: number },
  fill: (file: Descriptor, staging: string) => Steps<void>,
): Steps<void> {
  return staged(path, placing, function* (staging) {
    const fd = yield* attempt('write', path, system.open(staging, CREATE_NEW, placing.permissions));
    const file = new Descriptor(path, fd, { writable: true });
    try {
      yield* fill(file, staging);
      if (placing.flush) {
        yield* attempt('flush', path, system.fsync(fd));
      }
      // A network file system may report a failed write only now.
      yield* file.close();
    } finally {
      yield* quietly(file.close());
    }
  });
}

/** A directory that may be written but not read cannot be flushed, and that is no failure. */
export function* flushParent(path: string): Steps<void> {
  yield* unless(['ACCESS_DENIED'], flushDirSteps(dirName(path) || '.'));
}

/** Gives the file the owner and group of `model`, or only the group, or neither: what is allowed. */
export function* copyOwner(file: Descriptor, model: BigIntStats): Steps<void> {
  const change = (owner: number, group: number): Steps<void> =>
    attempt('set the owner of', file.path, unless(NOT_KEPT, system.fchown(file.fd, owner, group)));
  yield* change(UNCHANGED_ID, Number(model.gid));
  yield* change(Number(model.uid), UNCHANGED_ID);
}

/** Gives the file the mode of `model`, but no right to run as an owner that it does not share. */
export function* copyMode(file: Descriptor, model: BigIntStats): Steps<void> {
  const mode = Number(model.mode) & 0o7777;
  const own = mode & 0o6000 ? yield* file.info() : undefined;
  const isShared = own?.owner === Number(model.uid) && own.group === Number(model.gid);
  yield* setMode(file, isShared ? mode : mode & ~0o6000);
}

export function* setMode(file: Descriptor, mode: number): Steps<void> {
  yield* attempt('set the mode of', file.path, unless(NOT_KEPT, system.fchmod(file.fd, mode)));
}
