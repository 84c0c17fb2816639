import type { FileInfo } from '@kit/filehdl';
import { forEach, hasCode, messageOf, runAsync, runSync, type Steps, unless } from '@kit/internal';
import { dirName } from '@kit/path';
import { ifAllowed } from '../attributes.js';
import { entryPath } from '../entry-path.js';
import { attempt, checkOptions, DirError, refusal } from '../errors.js';
import { requireDirectory, statusSteps } from '../status.js';
import * as system from '../system.js';
import { type Original, TreeCopier } from './copier.js';
import { withRoomAt } from './copy.js';
import { refuseInside } from './inside.js';
import { type CopyTreeOptions, MOVE_RULES, type MoveTreeOptions } from './options.js';

const KEEP_EVERYTHING: CopyTreeOptions = {
  preserveTimes: true,
  preserveOwner: true,
  preserveHardLinks: true,
  flush: true,
  onError(error) {
    throw error;
  },
};

function* sourceOf(action: string, given: string, to: string): Steps<Original> {
  const path = entryPath(action, given);
  entryPath(`${action} to`, to);
  return { path, stats: yield* requireDirectory(action, path, false) };
}

function* renameSteps(from: string, to: string): Steps<void> {
  const { path, stats } = yield* sourceOf('rename', from, to);
  yield* refuseInside('rename', path, stats, dirName(to) || '.');
  yield* attempt(`rename ${path} to`, to, system.rename(path, to));
}

/**
 * Renames a directory within one file system. It never replaces anything, where POSIX would
 * replace an empty directory.
 *
 * @throws {DirError} `ALREADY_EXISTS` if the name is taken; `CROSS_DEVICE` if it needs a move.
 */
export function renameDir(from: string, to: string): Promise<void> {
  return runAsync(renameSteps(from, to));
}

/** The blocking form of {@link renameDir}. */
export function renameDirSync(from: string, to: string): void {
  runSync(renameSteps(from, to));
}

function* moveSteps(from: string, to: string, options: MoveTreeOptions): Steps<void> {
  checkOptions('moveTree', options, MOVE_RULES);
  options.signal?.throwIfAborted();
  const source = yield* sourceOf('move', from, to);
  const originals: Original[] = [];
  yield* withRoomAt('move', source, to, function* (madeParents) {
    if ((yield* statusSteps(to)) !== 'missing') {
      throw refusal('ALREADY_EXISTS', `move ${from} to`, to, 'it already exists');
    }
    try {
      return yield* attempt(`move ${from} to`, to, system.rename(source.path, to));
    } catch (error) {
      if (!hasCode(error, 'CROSS_DEVICE')) {
        throw error;
      }
    }
    originals.push(source);
    const copier = new TreeCopier({ ...options, ...KEEP_EVERYTHING }, (original) =>
      originals.push(original),
    );
    yield* copier.copy(source, to, madeParents);
  });
  try {
    yield* deleteOriginals(originals);
  } catch (cause) {
    const { code, path } = cause as DirError;
    const message = `${to} holds the copy of ${from}, but part of the original stays: ${messageOf(cause)}`;
    throw new DirError(code === 'NOT_EMPTY' ? 'SOURCE_CHANGED' : code, message, { cause, path });
  }
}

/** Deletes only what was copied. A file that came or changed since keeps its directory too. */
function* deleteOriginals(originals: Original[]): Steps<void> {
  const directories = originals.filter(({ stats }) => stats.type === 'directory');
  const readOnly = directories.filter(({ stats }) => (stats.permissions & 0o200) === 0);
  for (const { path, stats } of readOnly) {
    yield* attempt(
      'clear',
      path,
      ifAllowed(system.setAttributes(path, { permissions: stats.permissions | 0o200 })),
    );
  }
  const files = originals.filter(({ stats }) => stats.type !== 'directory');
  yield* forEach(files, (original) =>
    attempt('delete', original.path, deleteIfUnchanged(original)),
  );
  let firstFailure: unknown;
  for (const { path } of directories.toReversed()) {
    try {
      yield* attempt('remove', path, unless(['ENOENT'], system.rmdir(path)));
    } catch (error) {
      firstFailure ??= error;
    }
  }
  if (firstFailure) {
    throw firstFailure;
  }
}

function* deleteIfUnchanged({ path, stats }: Original): Steps<void> {
  const now = yield* unless(['NOT_FOUND'], system.info(path, { followLinks: false }));
  // Deleting one hard link changes the `changed` time of the others.
  const versionOf = (info: FileInfo): string =>
    `${info.identity} ${info.size} ${+info.modified} ${stats.hardLinks > 1 || +info.changed}`;
  if (now && versionOf(now) === versionOf(stats)) {
    yield* system.deleteFile(path);
  }
}

/**
 * Moves a directory to the new path `to`, also on another file system. There it is copied with its
 * modes, times, owners and hard links, and the original is deleted only once the copy is on disk.
 *
 * @throws {DirError} `SOURCE_CHANGED` if a file came or changed meanwhile; that file then stays.
 */
export function moveTree(from: string, to: string, options: MoveTreeOptions = {}): Promise<void> {
  return runAsync(moveSteps(from, to, options));
}

/** The blocking form of {@link moveTree}. */
export function moveTreeSync(from: string, to: string, options: MoveTreeOptions = {}): void {
  runSync(moveSteps(from, to, options));
}
