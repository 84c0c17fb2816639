import { FileError, toSystemPath } from '@kit/filehdl';
import { attemptWith, explainSystemError, optionsCheck } from '@kit/internal';

/** What went wrong. The README says when each occurs. */
export type DirErrorCode =
  | 'ACCESS_DENIED'
  | 'ALREADY_EXISTS'
  | 'BUSY'
  | 'CLOSED'
  | 'CROSS_DEVICE'
  | 'DISK_FULL'
  | 'INSIDE_ITSELF'
  | 'INVALID_ARGUMENT'
  | 'IO_ERROR'
  | 'LINK_LOOP'
  | 'NAME_TOO_LONG'
  | 'NOT_A_DIRECTORY'
  | 'NOT_A_FILE'
  | 'NOT_EMPTY'
  | 'NOT_FOUND'
  | 'PARENT_MISSING'
  | 'PATH_REDIRECTED'
  | 'SOURCE_CHANGED'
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

// What @kit/filehdl refuses by itself, with no system error behind it.
const REFUSALS: DirErrorCode[] = ['ALREADY_EXISTS', 'INVALID_ARGUMENT', 'NOT_A_FILE'];

/** Words a failed system call, direct or through @kit/filehdl, as "cannot `action` `path`". */
export function failure(action: string, path: string, error: unknown): DirError {
  if (error instanceof DirError) {
    return error;
  }
  if (error instanceof FileError && (error.code === 'INVALID_ARGUMENT' || !error.cause)) {
    const code = REFUSALS.find((known) => known === error.code) ?? 'IO_ERROR';
    const atFault = code === 'INVALID_ARGUMENT' ? undefined : path;
    return new DirError(code, error.message, { cause: error, path: atFault });
  }
  const cause = error instanceof FileError ? error.cause : error;
  const { code, reason } = explainSystemError(cause);
  return new DirError(code, `cannot ${action} ${path}: ${reason}`, { cause, path });
}

/** A failure that no system call reported. */
export function refusal(
  code: DirErrorCode,
  action: string,
  path: string,
  reason: string,
): DirError {
  return new DirError(code, `cannot ${action} ${path}: ${reason}`, { path });
}

export const attempt = attemptWith(failure);

/** Refuses a bad path before any work is done for it. */
export function checkPath(path: string): void {
  try {
    toSystemPath(path);
  } catch (error) {
    throw failure('use', path, error);
  }
}

export const checkOptions = optionsCheck(DirError);
