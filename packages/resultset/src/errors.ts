import { FileError, type FileErrorCode } from '@kit/filehdl';
import { argumentCheck, optionsCheck } from '@kit/internal';

/** What went wrong. The README says when each occurs. */
export type ResultSetErrorCode =
  | 'ALREADY_FINALIZED'
  | 'CORRUPT'
  | 'FAILED'
  | 'INVALID_ENTRY'
  | 'NO_CURRENT_ENTRY'
  | 'NOT_A_RESULT_SET'
  | 'NOT_FINALIZED'
  | 'OPTIONS_MISMATCH'
  | 'OUT_OF_ORDER'
  | 'OUT_OF_RANGE'
  | 'UNSUPPORTED_FORMAT'
  | FileErrorCode;

/** The error that this package throws. */
export class ResultSetError extends Error {
  override readonly name = 'ResultSetError';
  readonly code: ResultSetErrorCode;

  constructor(code: ResultSetErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function damaged(name: string, problem: string): ResultSetError {
  return new ResultSetError('CORRUPT', `${name} is damaged: ${problem}`);
}

/** Gives the failures of @kit/filehdl this package's class. */
export function onDisk<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof FileError) {
      throw new ResultSetError(error.code, error.message, { cause: error });
    }
    throw error;
  }
}

export const checkOptions = optionsCheck(ResultSetError);
export const checkArgument = argumentCheck(ResultSetError);
