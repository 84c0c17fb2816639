import { hasCode, oneOf, runAsync, runSync, type Steps, unless } from '@kit/internal';
import { combinePath, dirName, pathFromBytes } from '@kit/path';
import { attempt, checkOptions, FileError, failure } from '../errors.js';
import * as system from '../system.js';

/** The options of `makeSymlink`. */
export interface SymlinkOptions {
  /** Windows only. A junction needs no privilege. Default: what the target is now, else `file`. */
  type?: 'file' | 'directory' | 'junction';
}

// Linux gives up after as many.
const MOST_LINKS = 40;

function* makeSteps(path: string, target: string, options: SymlinkOptions): Steps<void> {
  checkOptions('makeSymlink', options, { type: oneOf(['file', 'directory', 'junction']) });
  const type = options.type === 'directory' ? 'dir' : options.type;
  yield* attempt('make the link', path, system.symlink(path, target, type));
}

/**
 * Makes a symbolic link at `path`. A relative `target` is read from the link's directory. The
 * order of the arguments is the reverse of `fs.symlink`'s.
 */
export function makeSymlink(
  path: string,
  target: string,
  options: SymlinkOptions = {},
): Promise<void> {
  return runAsync(makeSteps(path, target, options));
}

/** The blocking form of {@link makeSymlink}. */
export function makeSymlinkSync(path: string, target: string, options: SymlinkOptions = {}): void {
  runSync(makeSteps(path, target, options));
}

export function* readSymlinkSteps(path: string): Steps<string> {
  try {
    return pathFromBytes(yield* system.readlink(path));
  } catch (cause) {
    if (hasCode(cause, 'EINVAL')) {
      throw new FileError('NOT_A_LINK', `cannot read the link ${path}: it is not one`, { cause });
    }
    throw failure('read the link', path, cause);
  }
}

/** A symbolic link's target, exactly as it was written. */
export function readSymlink(path: string): Promise<string> {
  return runAsync(readSymlinkSteps(path));
}

/** The blocking form of {@link readSymlink}. */
export function readSymlinkSync(path: string): string {
  return runSync(readSymlinkSteps(path));
}

/** The name at the end of a chain of links, which unlike a real path need not exist. */
export function* endOfLinks(path: string): Steps<string> {
  let current = path;
  for (let count = 0; count <= MOST_LINKS; count++) {
    const stats = yield* unless(['ENOENT'], system.lstat(current));
    if (!stats?.isSymbolicLink()) {
      return current;
    }
    current = combinePath(dirName(current), yield* readSymlinkSteps(current));
  }
  throw new FileError('LINK_LOOP', `cannot follow ${path}: symbolic links form a loop`);
}
