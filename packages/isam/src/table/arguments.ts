import { describeValue, optionsProblem, type Rule } from '@kit/internal';
import { IsamError } from '../errors.js';

export function checkOptions(caller: string, options: unknown, rules: Record<string, Rule>): void {
  const problem = optionsProblem(options, rules);
  if (problem) {
    throw new IsamError('INVALID_ARGUMENT', `${caller}: ${problem}`);
  }
}

export function badArgument(name: string, expected: string, value: unknown): IsamError {
  const message = `${name} must be ${expected}, got ${describeValue(value)}`;
  return new IsamError('INVALID_ARGUMENT', message);
}

export function checkInteger(name: string, value: unknown): void {
  if (!Number.isSafeInteger(value)) {
    throw badArgument(name, 'an integer', value);
  }
}
