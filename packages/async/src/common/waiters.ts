import { onAbort } from './signals.js';

/** Those who wait for one event. */
export class Waiters {
  readonly #wakers = new Set<() => void>();

  wait(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.#wakers.delete(wake);
        unwatch?.();
      };
      const wake = (): void => {
        leave();
        resolve();
      };
      const giveUp = (): void => {
        leave();
        reject(signal?.reason);
      };
      signal?.throwIfAborted();
      const unwatch = signal && onAbort(signal, giveUp);
      this.#wakers.add(wake);
    });
  }

  wakeAll(): void {
    for (const wake of this.#wakers) {
      wake();
    }
  }
}
