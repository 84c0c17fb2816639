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
