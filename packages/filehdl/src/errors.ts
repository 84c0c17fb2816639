import { argumentCheck, attemptWith, explainSystemError, optionsCheck } from '@kit/internal';

/** What went wrong. The README says when each occurs. */
export type FileErrorCode =
  | 'ACCESS_DENIED'
  | 'ALREADY_EXISTS'
  | 'BAD_ENCODING'
  | 'BUSY'
  | 'CLOSED'
  | 'CROSS_DEVICE'
  | 'DISK_FULL'
  | 'INVALID_ARGUMENT'
  | 'IO_ERROR'
  | 'LINK_LOOP'
  | 'LOCK_UNAVAILABLE'
  | 'LOCKED'
  | 'MISALIGNED'
  | 'NAME_TOO_LONG'
  | 'NOT_A_DIRECTORY'
  | 'NOT_A_FILE'
  | 'NOT_A_LINK'
  | 'NOT_EMPTY'
  | 'NOT_FOUND'
  | 'READ_ONLY'
  | 'SAME_FILE'
  | 'SOURCE_CHANGED'
  | 'TOO_LARGE'
  | 'TOO_MANY_OPEN_FILES';

/** The error that this package throws. `cause` holds the system's own error, if there was one. */
export class FileError extends Error {
  override readonly name = 'FileError';
  readonly code: FileErrorCode;

  constructor(code: FileErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Words a failed system call as "cannot `action` `path`: reason". */
export function failure(action: string, path: string, cause: unknown): FileError {
  if (cause instanceof FileError) {
    return cause;
  }
  const { code, reason } = explainSystemError(cause);
  return new FileError(code, `cannot ${action} ${path}: ${reason}`, { cause });
}

export const attempt = attemptWith(failure);

export const checkOptions = optionsCheck(FileError);
export const checkArgument = argumentCheck(FileError);
