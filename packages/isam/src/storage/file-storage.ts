import { dirname } from 'node:path';
import {
  deleteFileSync,
  type FileErrorCode,
  type FileHandleSync,
  fileInfoSync,
  flushDirSync,
  openFileSync,
  realPathSync,
} from '@kit/filehdl';
import { codeOf } from '@kit/internal';
import { IsamError } from '../errors.js';
import { onFile } from './file-errors.js';
import type { Storage, StorageFile } from './storage.js';

export interface FileAccess {
  readOnly: boolean;
  lockTimeout: number;
}

/** Runs `action`, and gives `undefined` in place of the one failure that is expected. */
function unless<Result>(expected: FileErrorCode, action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (codeOf(error) === expected) {
      return undefined;
    }
    throw error;
  }
}

function storageFile(handle: FileHandleSync): StorageFile {
  return {
    size: () => onFile(() => handle.size()),
    read: (target, position) => onFile(() => handle.read(target, position)),
    write: (bytes, position) => onFile(() => handle.write(bytes, position)),
    truncate: (size) => onFile(() => handle.truncate(size)),
    sync: () => onFile(() => handle.flush()),
  };
}

function identityAt(path: string): string | undefined {
  return unless('NOT_FOUND', () => fileInfoSync(path).identity);
}

const heldByThisThread = new Set<{ identity: string; readOnly: boolean }>();

/** The OS lock would refuse too, but only after a wait that nothing could end. */
function refuseOwnLock(path: string, readOnly: boolean): void {
  const identity = identityAt(path);
  for (const held of heldByThisThread) {
    if (held.identity === identity && !(held.readOnly && readOnly)) {
      throw new IsamError('LOCKED', `cannot lock ${path}: this process already has it open`);
    }
  }
}

function openLocked(path: string, { readOnly, lockTimeout }: FileAccess): FileHandleSync {
  refuseOwnLock(path, readOnly);
  if (readOnly) {
    return openFileSync(path, { lock: 'shared', lockTimeout });
  }
  const open = (mode: 'update' | 'createNew'): FileHandleSync =>
    openFileSync(path, { mode, lock: 'exclusive', lockTimeout });
  // The last try is for when another process creates the file between the first two.
  return (
    unless('NOT_FOUND', () => open('update')) ??
    unless('ALREADY_EXISTS', () => open('createNew')) ??
    open('update')
  );
}

function storageAround(handle: FileHandleSync, readOnly: boolean): Storage {
  const { type, identity, permissions: own } = handle.info();
  if (type !== 'file') {
    throw new IsamError('NOT_A_DATABASE', `${handle.path} is not a regular file`);
  }
  // Resolved, so that neither a link nor a later change of directory parts file and log.
  const path = realPathSync(handle.path);
  const logName = `${path}-log`;
  const permissions = own & 0o666;
  let log: FileHandleSync | undefined;
  const held = { identity, readOnly };
  heldByThisThread.add(held);

  function openLog(): StorageFile | undefined {
    log?.close();
    log = unless('NOT_FOUND', () => openFileSync(logName));
    return log && storageFile(log);
  }

  function createLog(): StorageFile {
    log = openFileSync(logName, { mode: 'createNew', permissions });
    flushDirSync(dirname(logName));
    return storageFile(log);
  }

  function removeLog(): void {
    log?.close();
    // If the file was deleted while open, the log's name may now serve another database.
    if (identityAt(path) === identity) {
      deleteFileSync(logName);
    }
  }

  function close(): void {
    heldByThisThread.delete(held);
    try {
      log?.close();
    } finally {
      handle.close();
    }
  }

  return {
    name: handle.path,
    logName,
    permissions,
    data: storageFile(handle),
    openLog: () => onFile(openLog),
    createLog: () => onFile(createLog),
    removeLog: () => onFile(removeLog),
    close: () => onFile(close),
  };
}

/** Opens and locks a database file. A writer creates it if it is missing. */
export function fileStorage(path: string, access: FileAccess): Storage {
  return onFile(() => {
    const handle = openLocked(path, access);
    try {
      return storageAround(handle, access.readOnly);
    } catch (error) {
      handle.close();
      throw error;
    }
  });
}
