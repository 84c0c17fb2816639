import { type Rule, runAsync, runSync, type Steps } from '@kit/internal';
import { checkOptions } from '../errors.js';
import { closeHandle, Job, SHARE } from './calls.js';

/** The options of `holdPath`. */
export interface HoldOptions {
  /** What may still be done to it, by any process. `delete` covers renaming. Default: read and write. */
  share?: readonly ('read' | 'write' | 'delete')[];
}

/** Windows also lets go when the process ends. */
export interface HeldPath extends Disposable {
  close(): void;
}

/** FILE_READ_DATA, or FILE_LIST_DIRECTORY. A share mode counts only with access to the content. */
const READ_CONTENT = 0x1;

const someSharing: Rule = {
  expected: 'an array of any of read, write and delete',
  accepts: (value) => Array.isArray(value) && value.every((one) => Object.hasOwn(SHARE, one)),
};

function* holdSteps(path: string, options: HoldOptions): Steps<HeldPath> {
  checkOptions('holdPath', options, { share: someSharing });
  const { share = ['read', 'write'] } = options;
  const mode = share.reduce((bits, one) => bits | SHARE[one], 0);
  let handle: number | undefined = yield* new Job('hold', path).open(READ_CONTENT, mode);
  function close(): void {
    // Windows soon gives the same number to something else.
    if (handle !== undefined) {
      closeHandle(handle);
      handle = undefined;
    }
  }
  return { close, [Symbol.dispose]: close };
}

/**
 * Keeps a file or directory open with a share mode, so that by default nothing can delete, rename
 * or replace it.
 *
 * @throws {OsError} `BUSY` if it is already open in a way that `share` forbids.
 */
export function holdPath(path: string, options: HoldOptions = {}): Promise<HeldPath> {
  return runAsync(holdSteps(path, options));
}

/** The blocking form of {@link holdPath}. */
export function holdPathSync(path: string, options: HoldOptions = {}): HeldPath {
  return runSync(holdSteps(path, options));
}
