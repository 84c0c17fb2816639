/** What went wrong. The README says when each occurs. */
export type IsamErrorCode =
  | 'ACCESS_DENIED'
  | 'ALREADY_EXISTS'
  | 'ASYNC_TRANSACTION'
  | 'BLOB_NOT_FOUND'
  | 'BUSY'
  | 'CLOSED'
  | 'COMPUTE_MISSING'
  | 'CORRUPT'
  | 'DISK_FULL'
  | 'DUPLICATE_ID'
  | 'DUPLICATE_KEY'
  | 'FILE_NOT_FOUND'
  | 'INVALID_ARGUMENT'
  | 'INVALID_DEFINITION'
  | 'INVALID_DUMP'
  | 'INVALID_QUERY'
  | 'INVALID_VALUE'
  | 'IO_ERROR'
  | 'KEY_NOT_FOUND'
  | 'KEY_OFFLINE'
  | 'KEY_TOO_LONG'
  | 'LIMIT_REACHED'
  | 'LOCKED'
  | 'LOCK_UNAVAILABLE'
  | 'LOG_MISMATCH'
  | 'LOG_MISSING'
  | 'MUST_REOPEN'
  | 'NOT_A_DATABASE'
  | 'NOT_ENCRYPTED'
  | 'NO_CURRENT_ROW'
  | 'NO_TRANSACTION'
  | 'PASSWORD_REQUIRED'
  | 'READ_ONLY'
  | 'ROW_NOT_FOUND'
  | 'SCHEMA_MISMATCH'
  | 'TABLE_NOT_FOUND'
  | 'TRANSACTION_FAILED'
  | 'TRANSACTION_OPEN'
  | 'UNKNOWN_COLUMN'
  | 'UNSUPPORTED_FORMAT'
  | 'UNSUPPORTED_LANGUAGE'
  | 'VALUE_TOO_LONG'
  | 'WRONG_PASSWORD';

/** The error that this package throws. `cause` holds the error beneath it, if there was one. */
export class IsamError extends Error {
  override readonly name = 'IsamError';
  readonly code: IsamErrorCode;

  constructor(code: IsamErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function damaged(detail: string, options?: ErrorOptions): IsamError {
  return new IsamError('CORRUPT', `the database is damaged: ${detail}`, options);
}

export function outOfOrder(): IsamError {
  return damaged('the keys of a tree are out of order');
}
