import { startingWith } from '../codec/bounds.js';
import { recordNumberStart } from '../codec/record-number.js';
import { ByteWriter } from '../storage/byte-writer.js';
import type { Ordering } from '../table/ordering.js';
import { type Seeker, TreeCursor } from '../tree/cursor.js';
import { type KeyRange, RangeWalk, rank } from '../tree/range.js';
import type { Candidate, Positions } from './source.js';

/** A `mirror` goes backward, but forward among the entries that differ only in record number. */
export type Direction = 'forward' | 'backward' | 'mirror';

interface RangeOptions {
  direction: Direction;
  /** True if the ranges are of whole keys, not of keys as they are stored. */
  isWhole: boolean;
}

/** Reads ranges of a key, or of the rows' own tree. They are in order and do not overlap. */
export class RangeReader {
  readonly #ordering: Ordering;
  readonly #ranges: KeyRange[];
  readonly #options: RangeOptions;

  constructor(ordering: Ordering, ranges: KeyRange[], options: RangeOptions) {
    this.#ordering = ordering;
    this.#ranges = ranges;
    this.#options = options;
  }

  *candidates(): Generator<Candidate> {
    const ordering = this.#ordering;
    const seeker = this.#newSeeker();
    for (const range of this.#pieces(seeker)) {
      const walk = new RangeWalk(seeker, range, this.#options.direction === 'backward');
      while (walk.step()) {
        yield { id: ordering.idAt(seeker) };
        ordering.checkUsable();
      }
    }
  }

  positions(): Positions {
    const seeker = this.#newSeeker();
    const spans: { before: number; start: number }[] = [];
    let count = 0;
    for (const { low, high } of this.#ranges) {
      const start = low ? rank(seeker, low) : 0;
      const end = high ? rank(seeker, high) : seeker.count;
      if (end > start) {
        spans.push({ before: count, start });
        count += end - start;
      }
    }
    const { direction } = this.#options;
    const at = (position: number): number => {
      const forward = direction === 'forward' ? position : count - 1 - position;
      const { before, start } = spans[lastAtOrBelow(spans, forward)];
      const entry = start + forward - before;
      seeker.seekPosition(direction === 'mirror' ? mirrored(seeker, entry) : entry);
      return this.#ordering.idAt(seeker);
    };
    return { count, at };
  }

  #newSeeker(): Seeker {
    const ordering = this.#ordering;
    ordering.checkUsable();
    return this.#options.isWhole ? ordering.newSeeker() : new TreeCursor(ordering.tree);
  }

  /** The ranges to walk, in turn. */
  *#pieces(seeker: Seeker): Generator<KeyRange> {
    const { direction } = this.#options;
    for (const range of direction === 'forward' ? this.#ranges : this.#ranges.toReversed()) {
      if (direction !== 'mirror') {
        yield range;
        continue;
      }
      let { high } = range;
      while (new RangeWalk(seeker, { low: range.low, high }, true).step()) {
        const ties = tiesAt(seeker);
        high = ties.low;
        yield ties;
      }
    }
  }
}

/** The entries with the same values as the one that a seeker is on. */
function tiesAt(seeker: Seeker): { low: ByteWriter; high: ByteWriter } {
  const key = new ByteWriter();
  seeker.copyKey(key);
  key.length = recordNumberStart(key.bytes, 0, key.length);
  return startingWith(key);
}

/** The position as far from the start of an entry's ties as the entry is from their end. */
function mirrored(seeker: Seeker, position: number): number {
  seeker.seekPosition(position);
  const { low, high } = tiesAt(seeker);
  return rank(seeker, low) + rank(seeker, high) - 1 - position;
}

function lastAtOrBelow(spans: { before: number }[], position: number): number {
  let low = 0;
  let high = spans.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = spans[middle].before <= position ? [middle, high] : [low, middle - 1];
  }
  return low;
}
