import { aLimit, aSignal } from '@kit/internal';
import { checkArgument, checkOptions } from '../errors.js';
import { List, type Place } from './list.js';
import { Waiters } from './waiters.js';

/** The options of `waitForRoom` and `idle`. */
export interface WaitOptions {
  /** Stops the waiting, not the work. */
  signal?: AbortSignal;
}

/** The jobs that were accepted and are not finished. */
export class Backlog<Job extends object> {
  readonly #jobs = new List<Job>();
  readonly #waitersByLimit = new Map<number, Waiters>();

  get size(): number {
    return this.#jobs.size;
  }

  add(job: Job): Place {
    return this.#jobs.append(job);
  }

  remove(place: Place): void {
    // The size falls by one at a time, so only one limit can just have been met.
    const limitMet = this.#jobs.size;
    this.#jobs.remove(place);
    const waiters = this.#waitersByLimit.get(limitMet);
    if (waiters) {
      this.#waitersByLimit.delete(limitMet);
      waiters.wakeAll();
    }
  }

  toArray(): Job[] {
    return this.#jobs.toArray();
  }

  async waitForRoom(limit: number, options: WaitOptions = {}): Promise<void> {
    checkArgument('The limit', limit, aLimit(1));
    checkOptions('Waiting', options, { signal: aSignal });
    options.signal?.throwIfAborted();
    if (this.size < limit) {
      return;
    }
    const waiters = this.#waitersByLimit.get(limit) ?? new Waiters();
    this.#waitersByLimit.set(limit, waiters);
    await waiters.wait(options.signal);
  }

  async waitUntilEmpty(options?: WaitOptions): Promise<void> {
    do {
      await this.waitForRoom(1, options);
    } while (this.size > 0);
  }
}
