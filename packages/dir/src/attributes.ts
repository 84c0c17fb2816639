import { FileError, type FileInfo } from '@kit/filehdl';
import { hasCode, NOT_KEPT, type Steps } from '@kit/internal';
import * as system from './system.js';

const UNCHANGED = -1;

/** For attributes that a file system may lack, or that this user may not set. */
export function* ifAllowed(steps: Steps<void>): Steps<void> {
  try {
    yield* steps;
  } catch (error) {
    if (!hasCode(error instanceof FileError ? error.cause : error, ...NOT_KEPT)) {
      throw error;
    }
  }
}

/** The group goes by itself, since a user may set that and still not give a file away. */
export function* copyOwner(path: string, { owner, group }: FileInfo): Steps<void> {
  yield* ifAllowed(system.lchown(path, UNCHANGED, group));
  yield* ifAllowed(system.lchown(path, owner, UNCHANGED));
}
