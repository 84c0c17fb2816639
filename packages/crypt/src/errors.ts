import type { FileErrorCode } from '@kit/filehdl';
import { argumentCheck, optionsCheck } from '@kit/internal';

/** What went wrong. The README says when each occurs. */
export type CryptErrorCode =
  | 'BAD_HEADER'
  | 'CORRUPT'
  | 'NO_KEY'
  | 'NOT_ENCRYPTED'
  | 'OUT_OF_MEMORY'
  | 'TRUNCATED'
  | 'UNSUPPORTED_CIPHER'
  | 'UNSUPPORTED_FORMAT'
  | 'WORK_FACTOR_TOO_HIGH'
  | 'WRONG_PASSWORD'
  | FileErrorCode;

/** The error that this package throws. */
export class CryptError extends Error {
  override readonly name = 'CryptError';
  readonly code: CryptErrorCode;

  constructor(code: CryptErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export const checkOptions = optionsCheck(CryptError);
export const checkArgument = argumentCheck(CryptError);
