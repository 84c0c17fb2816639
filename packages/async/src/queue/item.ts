import { captureContext } from '../common/host.js';
import type { Place } from '../common/list.js';
import type { Booking } from './timetable.js';

/** Something that a line runs. */
export abstract class Item {
  /** Where it waits, if it does. Only its line sets this. */
  place: Place | Booking<Item> | undefined = undefined;
  // Without this, an item would see the AsyncLocalStorage values of the one before it.
  readonly #context = captureContext();

  start(done: () => void): void {
    if (this.#context) {
      this.#context.runInAsyncScope(this.run, this, done);
    } else {
      this.run(done);
    }
  }

  /** Never throws, and calls `done` once, now or later. */
  protected abstract run(done: () => void): void;
}

export class ActionItem extends Item {
  protected readonly run: (done: () => void) => void;

  constructor(run: (done: () => void) => void) {
    super();
    this.run = run;
  }
}
