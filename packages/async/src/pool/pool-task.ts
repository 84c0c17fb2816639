import type { Backlog } from '../common/backlog.js';
import type { Place } from '../common/list.js';
import type { Request } from './protocol.js';

/** One request, from `run` until its promise settles. */
export class PoolTask {
  readonly promise: Promise<unknown>;
  readonly request: Request;
  readonly transfer: readonly object[] | undefined;
  /** Its place in the pool's line, while no thread has it. */
  place: Place | undefined;
  unwatch: (() => void) | undefined;
  readonly #backlog: Backlog<PoolTask>;
  #jobPlace: Place | undefined;
  #resolve!: (value: unknown) => void;
  #reject!: (error: unknown) => void;

  constructor(backlog: Backlog<PoolTask>, request: Request, transfer?: readonly object[]) {
    this.request = request;
    this.transfer = transfer?.length ? [...transfer] : undefined;
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#backlog = backlog;
    this.#jobPlace = backlog.add(this);
  }

  get name(): string {
    return this.request[0];
  }

  get isSettled(): boolean {
    return this.#jobPlace === undefined;
  }

  resolve(value: unknown): void {
    this.#resolve(value);
    this.#leave();
  }

  reject(error: unknown): void {
    this.#reject(error);
    this.#leave();
  }

  #leave(): void {
    if (this.#jobPlace !== undefined) {
      this.unwatch?.();
      this.#backlog.remove(this.#jobPlace);
      this.#jobPlace = undefined;
    }
  }
}
