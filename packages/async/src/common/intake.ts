import { AsyncError } from '../errors.js';

/** Decides whether a queue or a pool takes new work. */
export class Intake {
  readonly #owner: 'queue' | 'pool';
  readonly #maxSize: number;
  #state: 'open' | 'closed' | 'terminated' = 'open';

  constructor(owner: 'queue' | 'pool', maxSize = Number.POSITIVE_INFINITY) {
    this.#owner = owner;
    this.#maxSize = maxSize;
  }

  get isTerminated(): boolean {
    return this.#state === 'terminated';
  }

  close(): void {
    if (this.#state === 'open') {
      this.#state = 'closed';
    }
  }

  terminate(): void {
    this.#state = 'terminated';
  }

  checkOpen(): void {
    if (this.#state !== 'open') {
      const code = this.isTerminated ? 'TERMINATED' : 'CLOSED';
      throw new AsyncError(code, `The ${this.#owner} is ${this.#state}`);
    }
  }

  /** Throws unless one more job may join `size` unfinished ones. */
  admit(size: number): void {
    this.checkOpen();
    if (size >= this.#maxSize) {
      throw new AsyncError('QUEUE_FULL', `There is no room: maxSize is ${this.#maxSize}`);
    }
  }
}
