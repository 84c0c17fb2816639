import { hasCode } from './system-errors.js';

/** One system call, in both its forms. */
interface Step {
  blocking(): unknown;
  promised(): Promise<unknown>;
}

/** Logic that yields its system calls, so that `runSync` and `runAsync` can both drive it. */
export type Steps<Result> = Generator<Step, Result, unknown>;

/** Pairs the two forms of a system call. Use the result with `yield*`. */
export function twin<Args extends unknown[], Result>(
  blocking: (...args: Args) => Result,
  promised: (...args: Args) => Promise<Result>,
): (...args: Args) => Steps<Result> {
  return function* (...args) {
    const result = yield { blocking: () => blocking(...args), promised: () => promised(...args) };
    return result as Result;
  };
}

/** When promised, gives the event loop a turn. When blocking, does nothing. */
export const letOthersRun = /* @__PURE__ */ twin<[], void>(
  () => {},
  // Not imported, because browser packages use this module too.
  () => process.getBuiltinModule('node:timers/promises').setImmediate(),
);

/** Gives `undefined` in place of a failure with one of the `codes`. */
export function* unless<Result>(codes: string[], steps: Steps<Result>): Steps<Result | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    if (hasCode(error, ...codes)) {
      return undefined;
    }
    throw error;
  }
}

/** Makes a package's `attempt`, which runs system calls and has `failure` word what they throw. */
export function attemptWith(
  failure: (action: string, path: string, cause: unknown) => Error,
): <Result>(action: string, path: string, steps: Steps<Result>) => Steps<Result> {
  return function* (action, path, steps) {
    try {
      return yield* steps;
    } catch (error) {
      throw failure(action, path, error);
    }
  };
}

/** For tidying up after a failure, which a second failure must not hide. */
export function* quietly(steps: Steps<unknown>): Steps<void> {
  try {
    yield* steps;
  } catch {
    // The first failure is the one to report.
  }
}

// Enough to keep libuv's four threads busy, and few enough open files for any limit.
const SIDE_BY_SIDE = 8;

/**
 * Does `work` for each item: in turn when blocking, and a few at a time when promised. After a
 * failure it starts no more, and throws only once the rest have ended, so the caller can tidy up.
 */
export function forEach<Item>(items: Item[], work: (item: Item) => Steps<void>): Steps<void> {
  function blocking(): void {
    for (const item of items) {
      runSync(work(item));
    }
  }
  async function promised(): Promise<void> {
    const failures: unknown[] = [];
    let next = 0;
    async function lane(): Promise<void> {
      while (next < items.length && failures.length === 0) {
        try {
          await runAsync(work(items[next++]));
        } catch (error) {
          failures.push(error);
        }
      }
    }
    await Promise.all(Array.from({ length: Math.min(items.length, SIDE_BY_SIDE) }, lane));
    if (failures.length > 0) {
      throw failures[0];
    }
  }
  return twin(blocking, promised)();
}

export function runSync<Result>(steps: Steps<Result>): Result {
  let next = steps.next();
  while (!next.done) {
    let result: unknown;
    try {
      result = next.value.blocking();
    } catch (error) {
      next = steps.throw(error);
      continue;
    }
    next = steps.next(result);
  }
  return next.value;
}

export async function runAsync<Result>(steps: Steps<Result>): Promise<Result> {
  let next = steps.next();
  while (!next.done) {
    next = await next.value.promised().then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return next.value;
}
