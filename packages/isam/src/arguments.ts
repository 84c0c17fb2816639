import {
  type ArgumentCheck,
  argumentCheck,
  describeValue,
  type OptionsCheck,
  optionsCheck,
} from '@kit/internal';
import { IsamError } from './errors.js';

export const checkOptions: OptionsCheck = optionsCheck(IsamError);
export const checkArgument: ArgumentCheck = argumentCheck(IsamError);

export function badArgument(name: string, expected: string, value: unknown): IsamError {
  const message = `${name} must be ${expected}, got ${describeValue(value)}`;
  return new IsamError('INVALID_ARGUMENT', message);
}

export function checkInteger(name: string, value: unknown): asserts value is number {
  if (!Number.isSafeInteger(value)) {
    throw badArgument(name, 'an integer', value);
  }
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}
