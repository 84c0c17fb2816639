import { describeValue, messageOf } from '@kit/internal';
import { pathToBytes } from '@kit/path';
import { FileError } from './errors.js';

/**
 * Checks a path and gives it in the form that `node:fs` needs: unchanged, or as bytes if it
 * stands for a name that is not UTF-8. Use it to hand a path from `@kit/dir` to Node.
 *
 * @throws {FileError} `INVALID_ARGUMENT` if the path is empty or holds a NUL.
 * @example
 * createReadStream(toSystemPath(entry.path));
 */
export function toSystemPath(path: string): string | Buffer {
  if (typeof path !== 'string' || path === '' || path.includes('\0')) {
    const message = `a path must be a non-empty string with no NUL, got ${describeValue(path)}`;
    throw new FileError('INVALID_ARGUMENT', message);
  }
  // Windows names are UTF-16, where a lone surrogate stands for itself.
  if (path.isWellFormed() || process.platform === 'win32') {
    return path;
  }
  try {
    return Buffer.from(pathToBytes(path));
  } catch (cause) {
    throw new FileError('INVALID_ARGUMENT', messageOf(cause), { cause });
  }
}

/** Refuses a bad path before any work is done for it. */
export function checkPath(path: string): void {
  toSystemPath(path);
}
