import { FileError, type FileErrorCode } from '@kit/filehdl';
import { IsamError, type IsamErrorCode } from '../errors.js';

const ISAM_CODES: Record<string, IsamErrorCode | undefined> = {
  ACCESS_DENIED: 'ACCESS_DENIED',
  ALREADY_EXISTS: 'ALREADY_EXISTS',
  DISK_FULL: 'DISK_FULL',
  INVALID_ARGUMENT: 'INVALID_ARGUMENT',
  LOCK_UNAVAILABLE: 'LOCK_UNAVAILABLE',
  LOCKED: 'LOCKED',
  NOT_A_DIRECTORY: 'FILE_NOT_FOUND',
  NOT_A_FILE: 'NOT_A_DATABASE',
  NOT_FOUND: 'FILE_NOT_FOUND',
  TOO_LARGE: 'VALUE_TOO_LONG',
} satisfies Partial<Record<FileErrorCode, IsamErrorCode>>;

/** This package's form of an error that has a code of @kit/filehdl. */
export function fromFileError(cause: Error & { code: string }): IsamError {
  return new IsamError(ISAM_CODES[cause.code] ?? 'IO_ERROR', cause.message, { cause });
}

export function onFile<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof FileError ? fromFileError(error) : error;
  }
}
