import { type Selection, sizeOf } from './selection.js';

/** Enough to fill a screen from most searches, and too few to take any time. */
const STRIDE = 4096;

/** A search's positions in order. They are put in order only as far as they are asked for. */
export class Matches {
  readonly total: number;
  readonly #selection: Selection;
  readonly #order: Uint32Array;
  readonly #isDescending: boolean;
  readonly #found: Uint32Array;
  #foundCount = 0;
  #passedCount = 0;

  /** `space` is as long as `order`, and is this one's until the next search takes it. */
  constructor(selection: Selection, order: Uint32Array, isDescending: boolean, space: Uint32Array) {
    this.total = sizeOf(selection);
    this.#selection = selection;
    this.#order = order;
    this.#isDescending = isDescending;
    this.#found = space;
  }

  /** `place` is below `total`. */
  at(place: number): number {
    const order = this.#order;
    if (this.total === order.length) {
      return order[this.#isDescending ? this.total - 1 - place : place];
    }
    while (this.#foundCount <= place) {
      this.#findMore();
    }
    return this.#found[place];
  }

  #findMore(): void {
    const selection = this.#selection;
    const order = this.#order;
    const found = this.#found;
    const length = Math.min(STRIDE, order.length - this.#passedCount);
    const step = this.#isDescending ? -1 : 1;
    let index = this.#isDescending ? order.length - 1 - this.#passedCount : this.#passedCount;
    let count = this.#foundCount;
    for (let left = length; left > 0; left--, index += step) {
      const position = order[index];
      // Written either way: a branch here would be mispredicted half the time.
      found[count] = position;
      count += (selection[position >>> 5] >>> position) & 1;
    }
    this.#foundCount = count;
    this.#passedCount += length;
  }
}
