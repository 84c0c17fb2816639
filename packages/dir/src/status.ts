import type { FileInfo } from '@kit/filehdl';
import { runAsync, runSync, type Steps } from '@kit/internal';
import { attempt, refusal } from './errors.js';
import * as system from './system.js';

/** `notDirectory` is a file or the like, or a link that leads to no directory. */
export type DirStatus = 'directory' | 'missing' | 'notDirectory';

export function* statusSteps(path: string): Steps<DirStatus> {
  if ((yield* attempt('examine', path, system.type(path))) === 'directory') {
    return 'directory';
  }
  const type = yield* attempt('examine', path, system.type(path, { followLinks: false }));
  return type === undefined ? 'missing' : 'notDirectory';
}

/** Whether `path` leads to a directory, to nothing, or to something else. */
export function dirStatus(path: string): Promise<DirStatus> {
  return runAsync(statusSteps(path));
}

/** The blocking form of {@link dirStatus}. */
export function dirStatusSync(path: string): DirStatus {
  return runSync(statusSteps(path));
}

function* existsSteps(path: string): Steps<boolean> {
  return (yield* statusSteps(path)) === 'directory';
}

/** True if `path` leads to a directory. {@link dirStatus} says why not. */
export function dirExists(path: string): Promise<boolean> {
  return runAsync(existsSteps(path));
}

/** The blocking form of {@link dirExists}. */
export function dirExistsSync(path: string): boolean {
  return runSync(existsSteps(path));
}

export function* requireDirectory(
  action: string,
  path: string,
  followLinks: boolean,
): Steps<FileInfo> {
  const info = yield* attempt(action, path, system.info(path, { followLinks }));
  if (info.type !== 'directory') {
    const reason = info.type === 'symlink' ? 'it is a symbolic link' : 'it is not a directory';
    throw refusal('NOT_A_DIRECTORY', action, path, reason);
  }
  return info;
}
