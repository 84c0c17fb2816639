import { constants } from 'node:fs';
import {
  aBoolean,
  hasCode,
  patiently,
  quietly,
  runAsync,
  runSync,
  type Steps,
} from '@kit/internal';
import { dirName, fileName } from '@kit/path';
import { attempt, checkOptions, FileError } from '../errors.js';
import * as system from '../system.js';
import { checkPath } from '../system-path.js';
import { identityOf, statIfAny } from './info.js';

/** The options of `renameFile`. */
export interface RenameOptions {
  /** Replace a file that has the new name. Default: `false`, which gives `ALREADY_EXISTS`. */
  overwrite?: boolean;
}

const HELD_FOR_NOW = ['EPERM', 'EACCES', 'EBUSY'];
const NO_HARD_LINKS = ['EPERM', 'ENOTSUP', 'ENOSYS', 'EMLINK', 'EISDIR', 'EINVAL'];

function renamePatiently(from: string, to: string): Steps<void> {
  return patiently(HELD_FOR_NOW, () => system.rename(from, to));
}

function nameTaken(from: string, to: string): FileError {
  return new FileError('ALREADY_EXISTS', `cannot rename ${from} to ${to}: it already exists`);
}

/** Throws the system's own errors, so that the caller can name the paths that its user knows. */
export function* rename(from: string, to: string, overwrite: boolean): Steps<void> {
  const source = yield* system.lstat(from);
  const target = yield* statIfAny(to, false);
  if (target && identityOf(target) === identityOf(source)) {
    if (yield* isSameEntry(from, to)) {
      return yield* renamePatiently(from, to);
    }
    // Between two hard links of one file, rename would do nothing and report success.
    if (overwrite && source.isFile() && source.nlink > 1n) {
      return yield* system.unlink(from);
    }
  }
  if (target && (!overwrite || target.isDirectory() || source.isDirectory())) {
    throw nameTaken(from, to);
  }
  if (source.isDirectory()) {
    return yield* renameDirectory(from, to);
  }
  if (overwrite) {
    return yield* renamePatiently(from, to);
  }
  // Some systems would link to a symbolic link's target.
  if (!source.isFile() || !(yield* renameByLink(from, to))) {
    yield* system.close(
      yield* system.open(to, constants.O_WRONLY | constants.O_CREAT | constants.O_EXCL, 0o600),
    );
    yield* renameOverClaim(from, to, system.unlink);
  }
}

/** True for one name spelt two ways, as `a` and `A` are where letter case is ignored. */
function* isSameEntry(from: string, to: string): Steps<boolean> {
  const comparable = (path: string): string => fileName(path).normalize().toUpperCase();
  const fromParent = yield* system.stat(dirName(from) || '.');
  const toParent = yield* system.stat(dirName(to) || '.');
  return identityOf(fromParent) === identityOf(toParent) && comparable(from) === comparable(to);
}

/** A link is never made over an existing name. Gives `false` where there are no hard links. */
function* renameByLink(from: string, to: string): Steps<boolean> {
  try {
    yield* system.link(from, to);
  } catch (error) {
    if (hasCode(error, ...NO_HARD_LINKS)) {
      return false;
    }
    throw error;
  }
  try {
    yield* system.unlink(from);
    return true;
  } catch (error) {
    // If the old name has gone, the new one may be the file's last.
    if (hasCode(error, 'ENOENT') && (yield* system.lstat(to)).nlink === 1n) {
      return true;
    }
    yield* quietly(system.unlink(to));
    throw error;
  }
}

/** Windows words a rival's having come first as it does a lack of permission. */
function* renameUnlessTaken(from: string, to: string): Steps<void> {
  try {
    yield* system.rename(from, to);
  } catch (error) {
    throw (yield* statIfAny(to, false)) ? nameTaken(from, to) : error;
  }
}

function* renameDirectory(from: string, to: string): Steps<void> {
  // Windows never renames over a directory; POSIX does if it is empty.
  if (process.platform === 'win32') {
    return yield* patiently(HELD_FOR_NOW, () => renameUnlessTaken(from, to));
  }
  yield* system.mkdir(to, 0o700);
  try {
    yield* renameOverClaim(from, to, system.rmdir);
  } catch (cause) {
    if (hasCode(cause, 'EINVAL')) {
      const message = `cannot rename ${from} to ${to}: that is inside itself, or is not a name`;
      throw new FileError('INVALID_ARGUMENT', message, { cause });
    }
    throw cause;
  }
}

/** The caller has just created `to`, empty, which only one of two rivals can do. */
function* renameOverClaim(
  from: string,
  to: string,
  release: (path: string) => Steps<void>,
): Steps<void> {
  try {
    yield* renamePatiently(from, to);
  } catch (error) {
    yield* quietly(release(to));
    throw error;
  }
}

function* renameSteps(from: string, to: string, options: RenameOptions): Steps<void> {
  checkOptions('renameFile', options, { overwrite: aBoolean });
  checkPath(from);
  checkPath(to);
  yield* attempt('rename', `${from} to ${to}`, rename(from, to, options.overwrite ?? false));
}

/**
 * Renames a file, link or directory within one file system. Of two processes that want the same
 * new name, exactly one gets it. A directory never replaces anything, and is never replaced.
 *
 * @throws {FileError} `ALREADY_EXISTS` if the name is taken; `CROSS_DEVICE` if it needs a move.
 */
export function renameFile(from: string, to: string, options: RenameOptions = {}): Promise<void> {
  return runAsync(renameSteps(from, to, options));
}

/** The blocking form of {@link renameFile}. */
export function renameFileSync(from: string, to: string, options: RenameOptions = {}): void {
  runSync(renameSteps(from, to, options));
}
