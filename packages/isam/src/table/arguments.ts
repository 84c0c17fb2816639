import { describeValue, type OptionsCheck, optionsCheck } from '@kit/internal';
import { IsamError } from '../errors.js';

export const checkOptions: OptionsCheck = optionsCheck(IsamError);

export function badArgument(name: string, expected: string, value: unknown): IsamError {
  const message = `${name} must be ${expected}, got ${describeValue(value)}`;
  return new IsamError('INVALID_ARGUMENT', message);
}

export function checkInteger(name: string, value: unknown): void {
  if (!Number.isSafeInteger(value)) {
    throw badArgument(name, 'an integer', value);
  }
}
