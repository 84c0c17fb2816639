import { setImmediate } from 'node:timers/promises';
import { TaskQueue } from '../src/index.js';

export function manualQueue(options = {}) {
  return new TaskQueue({ work: 'manual', completion: 'manual', ...options });
}

/** A promise that the test settles. */
export function gate() {
  let open = () => {};
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** Whether a promise is still unsettled after the event loop has had some turns. */
export async function isPending(promise) {
  const turns = setImmediate().then(setImmediate).then(setImmediate);
  const settled = promise.then(
    () => false,
    () => false,
  );
  return Promise.race([settled, turns.then(() => true)]);
}

/** A provider with these steps, a cleanup, and the list of steps that ran. */
export function recording(steps) {
  const log = [];
  const provider = { log };
  for (const [name, step] of Object.entries({ cleanup() {}, ...steps })) {
    provider[name] = (...args) => {
      log.push(name);
      return step(...args);
    };
  }
  return provider;
}

export function spin(milliseconds) {
  const end = performance.now() + milliseconds;
  while (performance.now() < end) {
    // Busy, as a long task is.
  }
}

export function range(length) {
  return Array.from({ length }, (_, index) => index);
}
