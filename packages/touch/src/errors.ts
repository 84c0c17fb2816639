import { argumentCheck, optionsCheck, type Rule } from '@kit/internal';
import type { Diagnostic } from './format/diagnostic.js';

/** What went wrong. The README says when each occurs. */
export type TouchErrorCode =
  | 'ALREADY_EXISTS'
  | 'BAD_BUNDLE'
  | 'BAD_LAYOUT'
  | 'BAD_STATE'
  | 'INVALID_ARGUMENT'
  | 'IO_ERROR'
  | 'MISSING_DEPENDENCY'
  | 'NOT_FOUND'
  | 'TOO_LARGE';

/** The error that this package throws. */
export class TouchError extends Error {
  override readonly name = 'TouchError';
  readonly code: TouchErrorCode;
  /** All that is wrong with a layout or a bundle. The message has the first. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(
    code: TouchErrorCode,
    message: string,
    options?: ErrorOptions & { diagnostics?: readonly Diagnostic[] },
  ) {
    super(message, options);
    this.code = code;
    this.diagnostics = options?.diagnostics ?? [];
  }
}

export const checkOptions = optionsCheck(TouchError);
export const checkArgument = argumentCheck(TouchError);

export const aNumber: Rule = { expected: 'a finite number', accepts: Number.isFinite };

export const aLength: Rule = {
  expected: 'a finite number of at least 0',
  accepts: (value) => Number.isFinite(value) && (value as number) >= 0,
};

export const aFactor: Rule = {
  expected: 'a finite number above 0',
  accepts: (value) => aLength.accepts(value) && value !== 0,
};
