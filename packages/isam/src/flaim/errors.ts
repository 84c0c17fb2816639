import { type ArgumentCheck, argumentCheck, type OptionsCheck, optionsCheck } from '@kit/internal';

/** The first four are FLAIM's `FERR_CONV_` codes. */
export type StorageFormatErrorCode =
  | 'NUM_OVERFLOW'
  | 'NUM_UNDERFLOW'
  | 'DEST_OVERFLOW'
  | 'ILLEGAL'
  | 'MALFORMED'
  | 'CHARACTER_MAP_REQUIRED'
  | 'INVALID_ARGUMENT';

/** The error of a conversion. */
export class StorageFormatError extends Error {
  override readonly name = 'StorageFormatError';
  readonly code: StorageFormatErrorCode;
  /** With `DEST_OVERFLOW`: the start of the result that would have fitted. */
  readonly partial: string | Uint8Array | undefined;

  constructor(code: StorageFormatErrorCode, message: string, partial?: string | Uint8Array) {
    super(message);
    this.code = code;
    this.partial = partial;
  }
}

export const checkOptions: OptionsCheck = optionsCheck(StorageFormatError);
export const checkArgument: ArgumentCheck = argumentCheck(StorageFormatError);
