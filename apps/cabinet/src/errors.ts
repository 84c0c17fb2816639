export type CabinetErrorCode =
  | 'BAD_OUTPUT'
  | 'BAD_REQUEST'
  | 'CANNOT_LISTEN'
  | 'CATALOG_BUSY'
  | 'DAMAGED_CATALOG'
  | 'INTERRUPTED'
  | 'NO_CATALOG'
  | 'NOT_A_FILE'
  | 'NOT_A_FOLDER'
  | 'PASSWORD'
  | 'UNKNOWN_FOLDER'
  | 'UNREACHABLE_ROOT'
  | 'UNSUPPORTED_CATALOG';

/** A failure that the user can act on, so it is shown without a stack trace. */
export class CabinetError extends Error {
  override readonly name = 'CabinetError';
  readonly code: CabinetErrorCode;

  constructor(code: CabinetErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

const EXPECTED = /^(Async|Cabinet|Crypt|Dir|File|Isam|Os|Path|ResultSet)Error$/;

/** True for a failure of the user's input or machine. Anything else is a bug in Cabinet. */
export function isExpected(error: unknown): error is Error & { code: string } {
  return error instanceof Error && EXPECTED.test(error.name);
}

export function noCatalog(path: string, cause?: unknown): CabinetError {
  const message = `there is no catalogue in ${path}; make one with: cabinet scan <folder>`;
  return new CabinetError('NO_CATALOG', message, { cause });
}
