import { outOfOrder } from '../errors.js';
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
  key = new ByteWriter();
  #keyBefore = new ByteWriter();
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
    const isFirst = !this.#started;
    const moved = isFirst ? this.#start() : this.#resume();
    this.#started = true;
    this.#version = this.cursor.version;
    if (!moved) {
      return false;
    }
    const key = this.#keyBefore;
    this.cursor.copyKey(key);
    this.#keyBefore = this.key;
    this.key = key;
    // In a damaged tree a search can lead back to where the walk has been, for ever.
    if (!(isFirst ? this.#isPastStart(key) : this.#isPast(key, this.#keyBefore))) {
      throw outOfOrder();
    }
    const { low, high } = this.#range;
    return this.#reverse ? !low || key.compare(low) >= 0 : !high || key.compare(high) < 0;
  }

  #isPast(key: ByteWriter, other: ByteWriter): boolean {
    const order = key.compare(other);
    return this.#reverse ? order < 0 : order > 0;
  }

  #isPastStart(key: ByteWriter): boolean {
    const { low, high } = this.#range;
    return this.#reverse ? !high || key.compare(high) < 0 : !low || key.compare(low) >= 0;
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
