import { FileError } from '@kit/filehdl';
import {
  argumentCheck,
  explainSystemError,
  optionsCheck,
  type Rule,
  type Steps,
} from '@kit/internal';
import type { CommandResult } from './command/result.js';

/** What went wrong. The README says when each occurs. */
export type OsErrorCode =
  | 'ACCESS_DENIED'
  | 'ALREADY_EXISTS'
  | 'BAD_ENCODING'
  | 'BAD_LIBRARY'
  | 'BUSY'
  | 'CLOSED'
  | 'COMMAND_FAILED'
  | 'DISK_FULL'
  | 'INVALID_ARGUMENT'
  | 'IO_ERROR'
  | 'LINK_LOOP'
  | 'MISSING_DEPENDENCY'
  | 'NAME_TOO_LONG'
  | 'NOT_A_DIRECTORY'
  | 'NOT_FOUND'
  | 'TIMED_OUT'
  | 'TOO_LARGE'
  | 'TOO_MANY_OPEN_FILES'
  | 'UNSUPPORTED';

/** The error that this package throws. `cause` holds the system's own error, if there was one. */
export class OsError extends Error {
  override readonly name = 'OsError';
  readonly code: OsErrorCode;
  /** What a command had done by the time it failed, if it started. */
  readonly result: CommandResult | undefined;

  constructor(
    code: OsErrorCode,
    message: string,
    options?: ErrorOptions & { result?: CommandResult },
  ) {
    super(message, options);
    this.code = code;
    this.result = options?.result;
    // It can hold megabytes of output, which a logged error should not print.
    Object.defineProperty(this, 'result', { enumerable: false });
  }
}

const SHARED_CODES: OsErrorCode[] = [
  'ACCESS_DENIED',
  'BAD_ENCODING',
  'DISK_FULL',
  'INVALID_ARGUMENT',
  'LINK_LOOP',
  'NAME_TOO_LONG',
  'NOT_A_DIRECTORY',
  'NOT_FOUND',
  'TOO_LARGE',
  'TOO_MANY_OPEN_FILES',
];

/** Words a failed call, direct or through @kit/filehdl, as "cannot `action`: reason". */
export function failure(action: string, error: unknown): OsError {
  if (error instanceof OsError) {
    return error;
  }
  const cause = error instanceof FileError ? (error.cause ?? error) : error;
  const { code, reason } =
    cause instanceof FileError
      ? { code: cause.code, reason: cause.message }
      : explainSystemError(cause);
  const shared = SHARED_CODES.find((known) => known === code) ?? 'IO_ERROR';
  return new OsError(shared, `cannot ${action}: ${reason}`, { cause });
}

/** Runs system calls, and words their failure. */
export function* attempt<Result>(action: string, steps: Steps<Result>): Steps<Result> {
  try {
    return yield* steps;
  } catch (error) {
    throw failure(action, error);
  }
}

/** The same for a plain call. */
export function attemptSync<Result>(action: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw failure(action, error);
  }
}

/** What C can take as a string: the system would cut it at a NUL, and Node garble half a pair. */
export const systemText: Rule = {
  expected: 'a string of whole characters with no NUL',
  accepts: (value) => typeof value === 'string' && !value.includes('\0') && value.isWellFormed(),
};

export const someSystemText: Rule = {
  expected: 'a string that is not empty, of whole characters with no NUL',
  accepts: (value) => value !== '' && systemText.accepts(value),
};

export const checkOptions = optionsCheck(OsError);
export const checkArgument = argumentCheck(OsError);
