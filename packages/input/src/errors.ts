import { anIntegerBetween, argumentCheck, messageOf, optionsCheck, type Rule } from '@kit/internal';

/** What went wrong. The README says when each occurs. */
export type InputErrorCode =
  | 'ACCESS_DENIED'
  | 'BAD_DATABASE'
  | 'BAD_DESCRIPTOR'
  | 'BAD_RECORDING'
  | 'DISCONNECTED'
  | 'INVALID_ARGUMENT'
  | 'IO_ERROR'
  | 'MISSING_DEPENDENCY'
  | 'NO_DESCRIPTOR'
  | 'SHORT_REPORT'
  | 'TOO_LARGE'
  | 'UNSUPPORTED';

/** The error that this package throws and emits. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly code: InputErrorCode;

  constructor(code: InputErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Words anything that was thrown as "cannot `action`: reason". */
export function failure(action: string, cause: unknown): InputError {
  // All of kit's own errors name the device, except the descriptor parser's.
  if (cause instanceof InputError && cause.code !== 'BAD_DESCRIPTOR') {
    return cause;
  }
  const code = cause instanceof InputError ? cause.code : 'IO_ERROR';
  return new InputError(code, `cannot ${action}: ${messageOf(cause)}`, { cause });
}

export const checkOptions = optionsCheck(InputError);
export const checkArgument = argumentCheck(InputError);

export const aUsbId = anIntegerBetween(0, 0xffff);
export const aList: Rule = { expected: 'an array', accepts: Array.isArray };

export const anInterval: Rule = {
  expected: 'a number of milliseconds from 1 to 3,600,000',
  accepts: (value) => typeof value === 'number' && value >= 1 && value <= 3_600_000,
};
