import { FileError } from '@kit/filehdl';
import { explainSystemError, type OptionsCheck, optionsCheck } from '@kit/internal';

/** What went wrong. The README says when each occurs. */
export type DirErrorCode =
  | 'ACCESS_DENIED'
  | 'ALREADY_EXISTS'
  | 'DISK_FULL'
  | 'INVALID_ARGUMENT'
  | 'IO_ERROR'
  | 'LINK_LOOP'
  | 'NAME_TOO_LONG'
  | 'NOT_A_DIRECTORY'
  | 'NOT_A_FILE'
  | 'NOT_FOUND'
  | 'PARENT_MISSING'
  | 'TOO_MANY_OPEN_FILES';

/** The error that this package throws. `cause` holds the system's own error, if there was one. */
export class DirError extends Error {
  override readonly name = 'DirError';
  readonly code: DirErrorCode;
  /** The file or directory at fault, if one is. */
  readonly path: string | undefined;

  constructor(code: DirErrorCode, message: string, options?: ErrorOptions & { path?: string }) {
    super(message, options);
    this.code = code;
    this.path = options?.path;
  }
}

/** Words a failed system call, direct or through @kit/filehdl, as "cannot `action` `path`". */
export function failure(action: string, path: string, error: unknown): DirError {
  if (error instanceof FileError && error.code === 'INVALID_ARGUMENT') {
    return new DirError('INVALID_ARGUMENT', error.message, { cause: error });
  }
  const cause = error instanceof FileError ? error.cause : error;
  const { code, reason } = explainSystemError(cause);
  return new DirError(code, `cannot ${action} ${path}: ${reason}`, { cause, path });
}

export const checkOptions: OptionsCheck = optionsCheck(DirError);
