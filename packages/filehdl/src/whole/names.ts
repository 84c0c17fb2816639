import { constants } from 'node:fs';
import { hasCode, runAsync, runSync, type Steps } from '@kit/internal';
import { pathFromBytes } from '@kit/path';
import { failure } from '../errors.js';
import * as system from '../system.js';
import { checkPath } from '../system-path.js';

function* realPathSteps(path: string): Steps<string> {
  try {
    return pathFromBytes(yield* system.realpath(path));
  } catch (error) {
    throw failure('resolve', path, error);
  }
}

/** The absolute path of an existing file or directory, with links and dots resolved. */
export function realPath(path: string): Promise<string> {
  return runAsync(realPathSteps(path));
}

/** The blocking form of {@link realPath}. */
export function realPathSync(path: string): string {
  return runSync(realPathSteps(path));
}

function* deleteSteps(path: string): Steps<boolean> {
  try {
    yield* system.unlink(path);
    return true;
  } catch (error) {
    if (hasCode(error, 'ENOENT')) {
      return false;
    }
    throw failure('delete', path, error);
  }
}

/** Deletes a file, or a link but not its target. Gives `false` if there was none. */
export function deleteFile(path: string): Promise<boolean> {
  return runAsync(deleteSteps(path));
}

/** The blocking form of {@link deleteFile}. */
export function deleteFileSync(path: string): boolean {
  return runSync(deleteSteps(path));
}

export function* flushDirSteps(path: string): Steps<void> {
  checkPath(path);
  if (process.platform === 'win32') {
    return;
  }
  try {
    const fd = yield* system.open(path, constants.O_RDONLY | constants.O_DIRECTORY, 0);
    try {
      yield* system.fsync(fd);
    } finally {
      yield* system.close(fd);
    }
  } catch (error) {
    // Some network and FUSE file systems have no such operation.
    if (!hasCode(error, 'EINVAL', 'ENOTSUP')) {
      throw failure('flush the directory', path, error);
    }
  }
}

/**
 * Puts a directory's list of names on disk. Until then a new file can vanish in a power cut,
 * even if its content was flushed. Does nothing on Windows, where Node cannot ask for it.
 */
export function flushDir(path: string): Promise<void> {
  return runAsync(flushDirSteps(path));
}

/** The blocking form of {@link flushDir}. */
export function flushDirSync(path: string): void {
  runSync(flushDirSteps(path));
}
