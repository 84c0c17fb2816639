import { isThenable } from '@kit/internal';

/** Runs a user's function, then one of the two handlers: at once unless it gave a promise. */
export function attempt(
  action: () => unknown,
  onValue: (value: unknown) => void,
  onError: (error: unknown) => void,
): void {
  let value: unknown;
  try {
    value = action();
    if (isThenable(value)) {
      Promise.resolve(value).then(onValue, onError);
      return;
    }
  } catch (error) {
    onError(error);
    return;
  }
  onValue(value);
}
