import fs, { constants } from 'node:fs';
import { hasCode, runAsync } from '@kit/internal';
import { FileError, failure } from '../errors.js';
import { checkTransfer, Transfer } from '../handle/transfer.js';
import * as system from '../system.js';
import { checkPath, toSystemPath } from '../system-path.js';

// Without O_NONBLOCK, opening a named pipe would wait for its other end.
const FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);

/** `fd` is absent if the file could not be opened. */
function readFailure(path: string, fd: number | undefined, cause: unknown): FileError {
  return hasCode(cause, 'ESPIPE')
    ? new FileError('NOT_A_FILE', `cannot read ${path}: it is a pipe`, { cause })
    : failure(fd === undefined ? 'open' : 'read', path, cause);
}

/**
 * Fills `target` from the start of a file, and gives the number of bytes read, which is short only
 * if the file is. For many small files it is quicker than a handle.
 */
export async function readFileInto(path: string, target: Uint8Array): Promise<number> {
  checkPath(path);
  checkTransfer(target, 0);
  let fd: number | undefined;
  try {
    fd = await runAsync(system.open(path, FLAGS, 0));
    try {
      return await new Transfer('read', target, 0).run(fd);
    } finally {
      await runAsync(system.close(fd));
    }
  } catch (cause) {
    throw readFailure(path, fd, cause);
  }
}

/** The blocking form of {@link readFileInto}. */
export function readFileIntoSync(path: string, target: Uint8Array): number {
  // Written out, since steps would make a small file take half as long again.
  const location = toSystemPath(path);
  checkTransfer(target, 0);
  let fd: number | undefined;
  try {
    fd = fs.openSync(location, FLAGS);
    try {
      return new Transfer('read', target, 0).runSync(fd);
    } finally {
      fs.closeSync(fd);
    }
  } catch (cause) {
    throw readFailure(path, fd, cause);
  }
}
