import {
  aBoolean,
  aSignal,
  forEach,
  hasCode,
  patiently,
  runAsync,
  runSync,
  type Steps,
  unless,
} from '@kit/internal';
import { appendPath } from '@kit/path';
import { ifAllowed } from './attributes.js';
import { DirCursor } from './cursor.js';
import { entryPath } from './entry-path.js';
import { attempt, checkOptions, failure } from './errors.js';
import { listDirectory } from './listing.js';
import { requireDirectory } from './status.js';
import * as system from './system.js';

/** The options of `removeDir`. */
export interface RemoveDirOptions {
  /** Delete what it holds first. Default: `false`, which gives `NOT_EMPTY`. */
  clear?: boolean;
  /** With `clear`, give yourself the permissions that your own directories lack. Default: `false`. */
  force?: boolean;
  /** Ends the work with the signal's reason. What is deleted stays deleted. */
  signal?: AbortSignal;
}

export function* removeSteps(given: string, options: RemoveDirOptions): Steps<boolean> {
  checkOptions('removeDir', options, { clear: aBoolean, force: aBoolean, signal: aSignal });
  const path = entryPath('remove', given);
  options.signal?.throwIfAborted();
  if (!(yield* unless(['NOT_FOUND'], requireDirectory('remove', path, false)))) {
    return false;
  }
  if (options.clear) {
    if (yield* removeIfEmpty(path, path)) {
      return true;
    }
    const cursor = new DirCursor();
    try {
      yield* cursor.down(path);
      yield* clear(cursor, options);
    } finally {
      yield* cursor.close();
    }
    yield* removeCleared(path, path);
  } else {
    yield* attempt('remove', path, unless(['ENOENT'], system.rmdir(path)));
  }
  return true;
}

function removeCleared(path: string, location: string): Steps<unknown> {
  const removal = patiently(['ENOTEMPTY', 'EBUSY', 'EPERM'], () => system.rmdir(location));
  return attempt('remove', path, unless(['ENOENT'], removal));
}

/**
 * Tried before a directory is cleared: the system refuses a mount point, or a directory that we
 * may not remove, before it looks inside. So neither loses its contents.
 */
function* removeIfEmpty(path: string, location: string): Steps<boolean> {
  try {
    yield* unless(['ENOENT'], system.rmdir(location));
    return true;
  } catch (error) {
    if (hasCode(error, 'ENOTEMPTY', 'EEXIST')) {
      return false;
    }
    throw failure('remove', path, error);
  }
}

/** Keeps a stack of its own, so a tree of any depth costs one open directory. */
function* clear(cursor: DirCursor, options: RemoveDirOptions): Steps<void> {
  /** For each level, the subdirectories that are left. The last is the one we are inside. */
  const levels = [yield* deleteAllButDirectories(cursor, options)];
  for (;;) {
    options.signal?.throwIfAborted();
    const left = levels[levels.length - 1];
    const name = left.at(-1);
    if (name === undefined) {
      levels.pop();
      const cleared = levels.at(-1)?.pop();
      if (cleared === undefined) {
        return;
      }
      const { path } = cursor;
      yield* cursor.up();
      yield* removeCleared(path, cursor.locate(cleared));
    } else if (yield* enterUnlessRemoved(cursor, name)) {
      levels.push(yield* deleteAllButDirectories(cursor, options));
    } else {
      left.pop();
    }
  }
}

function* enterUnlessRemoved(cursor: DirCursor, name: string): Steps<boolean> {
  const path = appendPath(cursor.path, name);
  try {
    if (yield* removeIfEmpty(path, cursor.locate(name))) {
      return false;
    }
    yield* cursor.down(name);
    return true;
  } catch (error) {
    if (!hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY', 'PATH_REDIRECTED')) {
      throw error;
    }
    // It has gone or been replaced since it was listed.
    yield* attempt('delete', path, system.deleteFile(cursor.locate(name)));
    return false;
  }
}

/** Gives the names of the directories. */
function* deleteAllButDirectories(
  cursor: DirCursor,
  { force, signal }: RemoveDirOptions,
): Steps<string[]> {
  if (force && (cursor.info.permissions & 0o700) !== 0o700) {
    yield* attempt(
      'clear',
      cursor.path,
      ifAllowed(system.setAttributes(cursor.locate(), { permissions: 0o700 })),
    );
  }
  const entries =
    (yield* unless(['NOT_FOUND'], listDirectory(cursor.path, 1, cursor.locate()))) ?? [];
  const files = entries.filter((entry) => entry.type !== 'directory');
  yield* forEach(files, function* ({ path, name }) {
    signal?.throwIfAborted();
    yield* attempt('delete', path, system.deleteFile(cursor.locate(name)));
  });
  return entries.filter((entry) => entry.type === 'directory').map((entry) => entry.name);
}

/**
 * Removes a directory, and gives `false` if there was none. It never follows a link, and never
 * clears a file system that is mounted inside.
 *
 * @throws {DirError} `NOT_EMPTY` without `clear`; `NOT_A_DIRECTORY` for a file or a link.
 */
export function removeDir(path: string, options: RemoveDirOptions = {}): Promise<boolean> {
  return runAsync(removeSteps(path, options));
}

/** The blocking form of {@link removeDir}. */
export function removeDirSync(path: string, options: RemoveDirOptions = {}): boolean {
  return runSync(removeSteps(path, options));
}
