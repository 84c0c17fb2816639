import { describeValue, type OptionsCheck, optionsCheck } from '@kit/internal';

/** `INVALID_ARGUMENT`: an argument or option has the wrong type. */
export type PathErrorCode = 'INVALID_ARGUMENT';

/** The error that this package throws. */
export class PathError extends Error {
  override readonly name = 'PathError';
  readonly code: PathErrorCode;

  constructor(code: PathErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export const checkOptions: OptionsCheck = optionsCheck(PathError);

export function requireString(value: unknown, name: string): void {
  if (typeof value !== 'string') {
    throw new PathError(
      'INVALID_ARGUMENT',
      `${name} must be a string, got ${describeValue(value)}`,
    );
  }
}
