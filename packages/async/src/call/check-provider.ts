import { aFunction, anObject } from '@kit/internal';
import { AsyncError, checkArgument } from '../errors.js';
import type { Provider } from './types.js';

const STEPS = ['begin', 'doWork', 'getResult', 'cancel', 'cleanup'] as const;

export function checkProvider<Result, Value>(provider: Provider<Result, Value>): void {
  checkArgument('The provider', provider, anObject);
  for (const step of STEPS) {
    if (provider[step] !== undefined) {
      checkArgument(`The provider's ${step}`, provider[step], aFunction);
    }
  }
  if (!provider.begin && !provider.doWork) {
    throw new AsyncError('INVALID_ARGUMENT', 'The provider needs a begin or a doWork function');
  }
}
