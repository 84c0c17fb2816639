// What the record store and the XML database on top of it must do alike.
import { isThenable } from './options.js';

/** One password is typed as different code points on different systems. */
export function normalizedPassword(password: string | Uint8Array): string | Uint8Array {
  return typeof password === 'string' ? password.normalize('NFC') : password;
}

/** Gives `work` in a form that throws, and so rolls its transaction back, if it awaits. */
export function refusingAwait<Result>(
  work: () => Result,
  PackageError: new (code: 'ASYNC_TRANSACTION', message: string) => Error,
): () => Result {
  // Not imported, because browser packages use this module too.
  const { isAsyncFunction } = process.getBuiltinModule('node:util/types');
  function refuseIf(isAsync: boolean): void {
    if (isAsync) {
      const message =
        'a transaction cannot await; nothing was committed. Await first, then start it';
      throw new PackageError('ASYNC_TRANSACTION', message);
    }
  }
  // Before it starts, or all that follows its first await would commit piecemeal.
  refuseIf(isAsyncFunction(work));
  return () => {
    const result = work();
    refuseIf(isThenable(result));
    return result;
  };
}
