import { constants } from 'node:fs';
import { aFileMode, aTimeout, codeOf, oneOf, runAsync, runSync, type Steps } from '@kit/internal';
import { Descriptor } from './descriptor.js';
import { checkOptions, FileError, failure } from './errors.js';
import { blockingHandle, type FileHandle, type FileHandleSync, promisedHandle } from './handle.js';
import { identityOf } from './info.js';
import { type LockMode, tryLock } from './lock.js';
import * as system from './system.js';
import { toSystemPath } from './system-path.js';

/**
 * - `read`: an existing file, to read.
 * - `update`: an existing file, to read and write.
 * - `create`: a new file, or an existing one emptied.
 * - `createNew`: a new file; an existing one is an error.
 */
export type OpenMode = 'read' | 'update' | 'create' | 'createNew';

export interface OpenOptions {
  /** Default: `read`. */
  mode?: OpenMode;
  /** Hold an OS lock until the handle closes or the process dies. Default: none. */
  lock?: LockMode;
  /** Milliseconds to wait for the lock, or `Infinity`. Default: 0. */
  lockTimeout?: number;
  /** Permission bits of a new file, before the umask. Default: `0o666`. */
  permissions?: number;
}

// `create` has no O_TRUNC: a file is emptied only once its lock is held.
const FLAGS: Record<OpenMode, number> = {
  read: constants.O_RDONLY,
  update: constants.O_RDWR,
  create: constants.O_RDWR | constants.O_CREAT,
  createNew: constants.O_RDWR | constants.O_CREAT | constants.O_EXCL,
};

const OPTION_RULES = {
  mode: oneOf(Object.keys(FLAGS)),
  lock: oneOf(['shared', 'exclusive']),
  lockTimeout: aTimeout,
  permissions: aFileMode,
};

const LOCK_POLL_MILLISECONDS = 10;

/**
 * Opens a file.
 *
 * @throws {FileError} `LOCKED` if another handle, in any process, holds a lock that conflicts.
 * @example
 * await using file = await openFile('data.bin', { mode: 'update', lock: 'exclusive' });
 */
export async function openFile(path: string, options: OpenOptions = {}): Promise<FileHandle> {
  return promisedHandle(await runAsync(openSteps(path, options)));
}

/** The blocking form of {@link openFile}. */
export function openFileSync(path: string, options: OpenOptions = {}): FileHandleSync {
  return blockingHandle(runSync(openSteps(path, options)));
}

function* openSteps(path: string, options: OpenOptions): Steps<Descriptor> {
  checkOptions('openFile', options, OPTION_RULES);
  if (options.lock === 'exclusive' && (options.mode ?? 'read') === 'read') {
    throw new FileError('INVALID_ARGUMENT', 'openFile: an exclusive lock needs a mode that writes');
  }
  const deadline = performance.now() + (options.lockTimeout ?? 0);
  try {
    let file: Descriptor | undefined;
    do {
      file = yield* tryOpen(path, options, deadline);
    } while (!file);
    return file;
  } catch (error) {
    throw failure('open', path, error);
  }
}

/** Gives `undefined` if the lock's last holder replaced the file, which must be opened anew. */
function* tryOpen(
  path: string,
  { mode = 'read', lock, permissions = 0o666 }: OpenOptions,
  deadline: number,
): Steps<Descriptor | undefined> {
  // Without O_NONBLOCK, opening a named pipe would wait for its other end.
  const flags = FLAGS[mode] | (constants.O_NONBLOCK ?? 0);
  const fd = yield* system.open(toSystemPath(path), flags, permissions);
  let file: Descriptor | undefined;
  try {
    const stats = yield* system.fstat(fd);
    if (stats.isDirectory() || stats.isFIFO()) {
      const kind = stats.isFIFO() ? 'pipe' : 'directory';
      throw new FileError('NOT_A_FILE', `cannot open ${path}: it is a ${kind}`);
    }
    if (lock) {
      yield* waitForLock(path, fd, lock, deadline);
      if ((yield* identityAt(path)) !== identityOf(stats)) {
        return undefined;
      }
    }
    if (mode === 'create' && stats.isFile()) {
      yield* system.ftruncate(fd, 0);
    }
    file = new Descriptor(path, fd, mode !== 'read');
    return file;
  } finally {
    if (!file) {
      yield* system.close(fd);
    }
  }
}

function* waitForLock(path: string, fd: number, lock: LockMode, deadline: number): Steps<void> {
  while (!tryLock(fd, lock)) {
    const remaining = deadline - performance.now();
    if (remaining <= 0) {
      throw new FileError('LOCKED', `cannot lock ${path}: another handle or process holds it`);
    }
    yield* system.sleep(Math.min(remaining, LOCK_POLL_MILLISECONDS));
  }
}

function* identityAt(path: string): Steps<string | undefined> {
  try {
    return identityOf(yield* system.stat(toSystemPath(path)));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') {
      return undefined;
    }
    throw error;
  }
}
