import { argumentCheck, aString, optionsCheck } from '@kit/internal';

/**
 * - `INVALID_ARGUMENT`: an argument or option has the wrong type or form.
 * - `PATH_ESCAPES`: a name would lead out of the directory it must stay in.
 */
export type PathErrorCode = 'INVALID_ARGUMENT' | 'PATH_ESCAPES';

/** The error that this package throws. */
export class PathError extends Error {
  override readonly name = 'PathError';
  readonly code: PathErrorCode;

  constructor(code: PathErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export const checkOptions = optionsCheck(PathError);
export const checkArgument = argumentCheck(PathError);

export function requireString(value: unknown, name: string): void {
  if (typeof value !== 'string') {
    checkArgument(name, value, aString);
  }
}
