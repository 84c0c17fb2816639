import { type BigIntStats, constants } from 'node:fs';
import { aBoolean, hasCode, quietly, runAsync, runSync, type Steps } from '@kit/internal';
import { dirName } from '@kit/path';
import { attempt, checkOptions, FileError, failure } from '../errors.js';
import * as system from '../system.js';
import { checkPath } from '../system-path.js';
import { timesOf } from './attributes.js';
import { PROGRESS_RULES, type ProgressOptions, withSource } from './chunks.js';
import { copySource } from './copy.js';
import { identityOf, statIfAny } from './info.js';
import { readSymlinkSteps } from './links.js';
import { type RenameOptions, rename } from './rename.js';
import { checkTarget, staged } from './staging.js';

/** The options of `moveFile`. */
export interface MoveFileOptions extends RenameOptions, ProgressOptions {}

const KEEP_EVERYTHING = { preserveTimes: true, preserveOwner: true, flush: true };

function* moveSteps(from: string, to: string, options: MoveFileOptions): Steps<void> {
  checkOptions('moveFile', options, { overwrite: aBoolean, ...PROGRESS_RULES });
  checkPath(to);
  options.signal?.throwIfAborted();
  const stats = yield* attempt('move', from, system.lstat(from));
  if (stats.isDirectory()) {
    throw new FileError('NOT_A_FILE', `cannot move ${from}: it is a directory`);
  }
  try {
    return yield* rename(from, to, options.overwrite ?? false);
  } catch (error) {
    if (!hasCode(error, 'EXDEV')) {
      throw failure('move', `${from} to ${to}`, error);
    }
  }
  // Better to learn before the copy that the original cannot be deleted.
  yield* attempt('move', from, system.access(dirName(from) || '.', constants.W_OK));
  yield* copyAcross(from, to, stats, options);
  yield* attempt(`finish the move to ${to} by deleting`, from, system.unlink(from));
}

function* copyAcross(
  from: string,
  to: string,
  stats: BigIntStats,
  options: MoveFileOptions,
): Steps<void> {
  const { overwrite = false } = options;
  if (!stats.isSymbolicLink()) {
    const verify = (): Steps<void> => refuseChanged(from, stats);
    yield* withSource(from, (source) =>
      copySource(source, to, { ...options, ...KEEP_EVERYTHING }, verify),
    );
    return;
  }
  // Two mounts can show one directory, and then the delete would take the copy too.
  const replaced = yield* checkTarget(to, overwrite);
  if (replaced && identityOf(replaced) === identityOf(stats)) {
    throw new FileError('SAME_FILE', `cannot move ${from} to ${to}: they are the same link`);
  }
  const target = yield* readSymlinkSteps(from);
  yield* staged(to, { overwrite, flush: true }, function* (staging) {
    yield* attempt('make the link', to, system.symlink(staging, target, undefined));
    yield* quietly(system.lchown(staging, Number(stats.uid), Number(stats.gid)));
    yield* quietly(system.lutimes(staging, ...timesOf(stats)));
  });
}

function* refuseChanged(path: string, before: BigIntStats): Steps<void> {
  const now = yield* attempt('examine', path, statIfAny(path, false));
  const isSame = now && identityOf(now) === identityOf(before) && now.size === before.size;
  if (!isSame || now.ctimeNs !== before.ctimeNs) {
    throw new FileError('SOURCE_CHANGED', `cannot move ${path}: it changed while it was copied`);
  }
}

/**
 * Moves a file or link, also to another file system. There it is copied with its mode, times and
 * owner, and the original is deleted only once the copy is on disk.
 *
 * @throws {FileError} `SOURCE_CHANGED` if the file is written to meanwhile; it then stays.
 */
export function moveFile(from: string, to: string, options: MoveFileOptions = {}): Promise<void> {
  return runAsync(moveSteps(from, to, options));
}

/** The blocking form of {@link moveFile}. */
export function moveFileSync(from: string, to: string, options: MoveFileOptions = {}): void {
  runSync(moveSteps(from, to, options));
}
