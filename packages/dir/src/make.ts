import { aBoolean, aFileMode, codeOf, runAsync, runSync, type Steps } from '@kit/internal';
import { checkOptions, DirError, failure } from './errors.js';
import * as system from './system.js';

export interface MakeDirOptions {
  /** Make missing parents too, and accept a directory that exists. Default: `false`. */
  parents?: boolean;
  /** Permission bits of each new directory, before the umask. Default: `0o777`. */
  mode?: number;
}

function* makeDirSteps(path: string, options: MakeDirOptions): Steps<void> {
  checkOptions('makeDir', options, { parents: aBoolean, mode: aFileMode });
  try {
    yield* system.mkdir(path, { recursive: options.parents ?? false, mode: options.mode ?? 0o777 });
  } catch (cause) {
    if (codeOf(cause) === 'ENOENT') {
      const message = `cannot make ${path}: its parent directory does not exist`;
      throw new DirError('PARENT_MISSING', message, { cause, path });
    }
    throw failure('make', path, cause);
  }
}

/**
 * Makes a directory.
 *
 * @throws {DirError} `ALREADY_EXISTS` if the name is taken; `PARENT_MISSING` if there is no parent.
 */
export function makeDir(path: string, options: MakeDirOptions = {}): Promise<void> {
  return runAsync(makeDirSteps(path, options));
}

/** The blocking form of {@link makeDir}. */
export function makeDirSync(path: string, options: MakeDirOptions = {}): void {
  runSync(makeDirSteps(path, options));
}
