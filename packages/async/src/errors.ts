import { argumentCheck, optionsCheck } from '@kit/internal';

/** What went wrong. The README says when each occurs. */
export type AsyncErrorCode =
  | 'ALREADY_FETCHED'
  | 'ALREADY_SCHEDULED'
  | 'CANCELED'
  | 'CLEARED'
  | 'CLOSED'
  | 'INVALID_ARGUMENT'
  | 'LOAD_FAILED'
  | 'NO_QUEUE'
  | 'NO_SUCH_EXPORT'
  | 'NOT_CLONEABLE'
  | 'NOT_COMPLETED'
  | 'PENDING'
  | 'QUEUE_FULL'
  | 'TERMINATED'
  | 'UNSUPPORTED'
  | 'WORKER_CRASHED'
  | 'WRONG_IDENTITY'
  | 'WRONG_MODE';

/** The error that this package throws. */
export class AsyncError extends Error {
  override readonly name = 'AsyncError';
  readonly code: AsyncErrorCode;

  constructor(code: AsyncErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export const checkOptions = optionsCheck(AsyncError);
export const checkArgument = argumentCheck(AsyncError);
