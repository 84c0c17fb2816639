import { constants } from 'node:fs';
import { hasCode, runAsync, runSync, type Steps } from '@kit/internal';
import { FileError, failure } from '../errors.js';
import { checkTransfer, Transfer } from '../handle/transfer.js';
import * as system from '../system.js';
import { checkPath } from '../system-path.js';

// Without O_NONBLOCK, opening a named pipe would wait for its other end.
const FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);

function* readSteps(path: string, target: Uint8Array): Steps<number> {
  checkPath(path);
  checkTransfer(target, 0);
  try {
    const fd = yield* system.open(path, FLAGS, 0);
    try {
      return yield* new Transfer('read', target, 0).steps(fd);
    } finally {
      yield* system.close(fd);
    }
  } catch (cause) {
    throw hasCode(cause, 'ESPIPE')
      ? new FileError('NOT_A_FILE', `cannot read ${path}: it is a pipe`, { cause })
      : failure('read', path, cause);
  }
}

/**
 * Fills `target` from the start of a file, and gives the number of bytes read, which is short only
 * if the file is. For many small files it is quicker than a handle.
 */
export function readFileInto(path: string, target: Uint8Array): Promise<number> {
  return runAsync(readSteps(path, target));
}

/** The blocking form of {@link readFileInto}. */
export function readFileIntoSync(path: string, target: Uint8Array): number {
  return runSync(readSteps(path, target));
}
