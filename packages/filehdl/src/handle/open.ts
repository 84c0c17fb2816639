import { constants } from 'node:fs';
import {
  aBoolean,
  aFileMode,
  aLimit,
  anInteger,
  aSignal,
  aTimeout,
  oneOf,
  type Rule,
  runAsync,
  runSync,
  type Steps,
  sleep,
} from '@kit/internal';
import { checkOptions, FileError, failure } from '../errors.js';
import * as system from '../system.js';
import { identityOf, statIfAny } from '../whole/info.js';
import { BlockFile } from './block-file.js';
import { Descriptor } from './descriptor.js';
import { blockingHandle, type FileHandle, type FileHandleSync, promisedHandle } from './handle.js';
import { type LockMode, tryLock } from './lock.js';
import { aSectorSize } from './sector-size.js';

/**
 * - `read`: an existing file, to read.
 * - `update`: an existing file, to read and write.
 * - `create`: a new file, or an existing one emptied.
 * - `createNew`: a new file; an existing one is an error.
 */
export type OpenMode = 'read' | 'update' | 'create' | 'createNew';

/** The options of `openFile`. */
export interface OpenOptions {
  /** Default: `read`. */
  mode?: OpenMode;
  /** Hold an OS lock until the handle closes or the process dies. Default: none. */
  lock?: LockMode;
  /** Milliseconds to wait for the lock, or `Infinity`. Default: 0. */
  lockTimeout?: number;
  /** Permission bits of a new file, before the umask. Default: `0o666`. */
  permissions?: number;
  /** Move whole sectors past the system's cache, where the file system allows. Default: `false`. */
  direct?: boolean;
  /** The unit of `readSectors` and `writeSectors`, a power of two. Default: the device's. */
  sectorSize?: number;
  /** With `direct`, a write past the end first grows the file by this much. Default: 0. */
  extendSize?: number;
  /** The size past which `extendSize` grows a file no more. It limits no write. Default: none. */
  maxExtendSize?: number;
  /** Ends the wait for the lock with the signal's reason. */
  signal?: AbortSignal;
}

// `create` has no O_TRUNC: a file is emptied only once its lock is held.
const FLAGS: Record<OpenMode, number> = {
  read: constants.O_RDONLY,
  update: constants.O_RDWR,
  create: constants.O_RDWR | constants.O_CREAT,
  createNew: constants.O_RDWR | constants.O_CREAT | constants.O_EXCL,
};

export const OPEN_RULES: Record<keyof OpenOptions, Rule> = {
  mode: oneOf(Object.keys(FLAGS)),
  lock: oneOf(['shared', 'exclusive']),
  lockTimeout: aTimeout,
  permissions: aFileMode,
  direct: aBoolean,
  sectorSize: aSectorSize,
  extendSize: anInteger(0),
  maxExtendSize: aLimit(0),
  signal: aSignal,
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

export function* openSteps(path: string, options: OpenOptions = {}): Steps<Descriptor> {
  checkOptions('openFile', options, OPEN_RULES);
  if (options.lock === 'exclusive' && (options.mode ?? 'read') === 'read') {
    throw new FileError('INVALID_ARGUMENT', 'openFile: an exclusive lock needs a mode that writes');
  }
  if (options.extendSize && !options.direct) {
    throw new FileError('INVALID_ARGUMENT', 'openFile: extendSize needs direct: true');
  }
  options.signal?.throwIfAborted();
  const deadline = performance.now() + (options.lockTimeout ?? 0);
  try {
    let file: Descriptor | undefined;
    do {
      file = yield* tryOpen(path, options, deadline);
    } while (!file);
    return file;
  } catch (error) {
    options.signal?.throwIfAborted();
    throw failure('open', path, error);
  }
}

/** Gives `undefined` if the lock's last holder replaced the file, which must be opened anew. */
function* tryOpen(
  path: string,
  options: OpenOptions,
  deadline: number,
): Steps<Descriptor | undefined> {
  const { mode = 'read', lock, permissions = 0o666, signal } = options;
  // Without O_NONBLOCK, opening a named pipe would wait for its other end.
  const flags = FLAGS[mode] | (constants.O_NONBLOCK ?? 0);
  const fd = yield* system.open(path, flags, permissions);
  let file: Descriptor | undefined;
  try {
    const stats = yield* system.fstat(fd);
    if (stats.isDirectory() || stats.isFIFO()) {
      const kind = stats.isFIFO() ? 'pipe' : 'directory';
      throw new FileError('NOT_A_FILE', `cannot open ${path}: it is a ${kind}`);
    }
    if (lock) {
      yield* waitForLock(path, () => tryLock(fd, lock), deadline, signal);
      const current = yield* statIfAny(path);
      if (!current || identityOf(current) !== identityOf(stats)) {
        return undefined;
      }
    }
    if (mode === 'create' && stats.isFile()) {
      yield* system.ftruncate(fd, 0);
    }
    const blocks = options.direct ? yield* BlockFile.open(path, fd, stats, options) : undefined;
    const { sectorSize } = options;
    file = new Descriptor(path, fd, { writable: mode !== 'read', sectorSize, blocks });
    return file;
  } finally {
    if (!file) {
      yield* system.close(fd);
    }
  }
}

function* waitForLock(
  path: string,
  takeLock: () => boolean,
  deadline: number,
  signal: AbortSignal | undefined,
): Steps<void> {
  while (!takeLock()) {
    const remaining = deadline - performance.now();
    if (remaining <= 0) {
      throw new FileError('LOCKED', `cannot lock ${path}: another handle or process holds it`);
    }
    yield* sleep(Math.min(remaining, LOCK_POLL_MILLISECONDS));
    signal?.throwIfAborted();
  }
}
