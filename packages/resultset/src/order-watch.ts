import { KeptSpan } from './entries/span.js';
import { ResultSetError } from './errors.js';
import type { Settings } from './settings.js';

/** Holds a caller to the promise that entries come in order. */
export class OrderWatch {
  readonly #settings: Settings;
  #latest = new KeptSpan();
  #candidate = new KeptSpan();
  #count = 0;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** False for a duplicate that is to be dropped. */
  admit(bytes: Uint8Array): boolean {
    const { order, dropDuplicates } = this.#settings;
    const candidate = this.#candidate;
    order.prepare(candidate.keepBytes(bytes));
    const gap = this.#count === 0 ? 1 : order.compare(candidate, this.#latest);
    if (gap < 0) {
      const message = `inOrder is set, but entry ${this.#count} sorts before the one added last`;
      throw new ResultSetError('OUT_OF_ORDER', message);
    }
    this.#candidate = this.#latest;
    this.#latest = candidate;
    this.#count++;
    return gap > 0 || !dropDuplicates;
  }
}
