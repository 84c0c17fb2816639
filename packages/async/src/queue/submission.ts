import { attempt } from '../common/attempt.js';
import type { Place } from '../common/list.js';
import { Item } from './item.js';
import type { Job, Lane } from './lane.js';

/** Called exactly once. A promise that it returns keeps its place on the port. */
export type PortCallback = (canceled: boolean) => unknown;

/** A callback given straight to one port. */
export class Submission extends Item implements Job {
  readonly #lane: Lane;
  readonly #callback: PortCallback;
  readonly #report: (error: unknown) => void;
  #jobPlace: Place | undefined;
  #wasDropped = false;

  constructor(lane: Lane, callback: PortCallback, report: (error: unknown) => void) {
    super();
    this.#lane = lane;
    this.#callback = callback;
    this.#report = report;
    this.#jobPlace = lane.jobs.add(this);
  }

  // It stays in the line, so that callbacks on a serial port never overlap.
  drop(): void {
    this.#wasDropped = true;
    this.#lane.hurry(this);
  }

  stop(): void {
    this.drop();
  }

  abandon(): void {
    this.#lane.line.startNow(this);
    this.#leave();
  }

  protected run(done: () => void): void {
    const callback = this.#callback;
    const finish = (): void => {
      done();
      this.#leave();
    };
    const fail = (error: unknown): void => {
      this.#report(error);
      finish();
    };
    attempt(() => callback(this.#wasDropped || this.#lane.isTerminating), finish, fail);
  }

  #leave(): void {
    if (this.#jobPlace !== undefined) {
      this.#lane.jobs.remove(this.#jobPlace);
      this.#jobPlace = undefined;
    }
  }
}
