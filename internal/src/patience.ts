import { type Steps, twin } from './steps.js';
import { hasCode } from './system-errors.js';

// About two seconds in all.
const WINDOWS_RETRY_DELAYS = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];

export const sleep = /* @__PURE__ */ twin<[milliseconds: number], unknown>(
  (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
  (milliseconds) => process.getBuiltinModule('node:timers/promises').setTimeout(milliseconds),
);

/**
 * On Windows a virus scanner or the indexer holds a file for a moment. Until it lets go, the file
 * cannot be renamed, and if deleted it stays in its directory. So there `codes` mean "try again".
 */
export function* patiently<Result>(codes: string[], work: () => Steps<Result>): Steps<Result> {
  for (const delay of process.platform === 'win32' ? WINDOWS_RETRY_DELAYS : []) {
    try {
      return yield* work();
    } catch (error) {
      if (!hasCode(error, ...codes)) {
        throw error;
      }
    }
    yield* sleep(delay);
  }
  return yield* work();
}
