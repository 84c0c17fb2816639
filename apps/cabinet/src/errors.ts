export type CabinetErrorCode = 'NO_CATALOG' | 'NOT_A_FILE' | 'NOT_A_FOLDER' | 'UNSUPPORTED_CATALOG';

/** A failure that the user can act on, so it is shown without a stack trace. */
export class CabinetError extends Error {
  override readonly name = 'CabinetError';
  readonly code: CabinetErrorCode;

  constructor(code: CabinetErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
