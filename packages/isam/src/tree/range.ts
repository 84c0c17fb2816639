import { ByteWriter } from '../storage/byte-writer.js';
import type { Seeker } from './cursor.js';

/** The keys from `low` up to but not including `high`. A missing end is open. */
export interface KeyRange {
  low: ByteWriter | undefined;
  high: ByteWriter | undefined;
}

export const EVERYTHING: KeyRange = { low: undefined, high: undefined };

/** How many entries sort before `key`. */
export function rank(cursor: Seeker, key: ByteWriter): number {
  cursor.seek(key);
  return cursor.position();
}

export function countRange(cursor: Seeker, { low, high }: KeyRange): number {
  const start = low ? rank(cursor, low) : 0;
  const end = high ? rank(cursor, high) : cursor.count;
  return Math.max(end - start, 0);
}

/** Steps through a range. If the tree changes between steps, it goes on from the last key. */
export class RangeWalk<Cursor extends Seeker = Seeker> {
  readonly cursor: Cursor;
  /** The current entry's key. */
  readonly key = new ByteWriter();
  readonly #range: KeyRange;
  readonly #reverse: boolean;
  #started = false;
  #version = 0;

  constructor(cursor: Cursor, range = EVERYTHING, reverse = false) {
    this.cursor = cursor;
    this.#range = range;
    this.#reverse = reverse;
  }

  /** True if the tree has changed since the last step. */
  get isStale(): boolean {
    return this.#started && this.#version !== this.cursor.version;
  }

  /** Goes to the next entry, the first one at first. `false` at the end of the range. */
  step(): boolean {
    const moved = this.#started ? this.#resume() : this.#start();
    this.#started = true;
    this.#version = this.cursor.version;
    if (!moved) {
      return false;
    }
    this.cursor.copyKey(this.key);
    const { low, high } = this.#range;
    if (this.#reverse) {
      return !low || this.key.compare(low) >= 0;
    }
    return !high || this.key.compare(high) < 0;
  }

  #start(): boolean {
    const { cursor } = this;
    const from = this.#reverse ? this.#range.high : this.#range.low;
    if (from) {
      cursor.seek(from);
    } else {
      cursor.seekPosition(this.#reverse ? cursor.count : 0);
    }
    return this.#reverse ? cursor.previous() : cursor.settle();
  }

  #resume(): boolean {
    const { cursor } = this;
    const isOnLastKey = !this.isStale || cursor.seek(this.key);
    if (this.#reverse) {
      return cursor.previous();
    }
    return isOnLastKey ? cursor.next() : cursor.settle();
  }
}
