import { onNextTurn } from '../common/host.js';
import { Waiters } from '../common/waiters.js';

// Half a frame at 60 Hz.
const SLICE_MS = 8;

/** Keeps a long chain of tasks from starving timers, I/O and painting. */
export class TimeSlice {
  readonly #waiters = new Waiters();
  #endsAt: number | undefined;

  /** The first call in a turn of the event loop starts the slice. */
  hasTime(): boolean {
    if (this.#endsAt !== undefined) {
      return performance.now() < this.#endsAt;
    }
    this.#endsAt = performance.now() + SLICE_MS;
    onNextTurn(() => {
      this.#endsAt = undefined;
      this.#waiters.wakeAll();
    });
    return true;
  }

  /** For a caller that was told there is no time left. */
  next(): Promise<void> {
    return this.#waiters.wait();
  }
}
