import type { Work } from '../entries/sequence.js';
import { compareSpans, Span } from '../entries/span.js';
import type { Arena, WorkArrays } from './arena.js';

// A key is an entry's next three bytes, and then how many it has left: 0 to 3, or `GOES_ON`.
const BYTES_PER_KEY = 3;
const GOES_ON = 4;
const KEY_DIGITS = 4;
const RADIX = 256;

const LARGEST_INSERTION_SORT = 32;
const SLICE = 32_768;
const DROPPED = -1;

/**
 * A stable sort by bytes. It sorts a group by its keys, which lie side by side in memory, and then
 * each run of equal keys by the next three bytes.
 */
export class RadixSort {
  readonly #arena: Arena;
  readonly #arrays: WorkArrays;
  readonly #dropDuplicates: boolean;
  /** Unsorted groups as start, end and depth. A stack, since a shared prefix can be very long. */
  readonly #groups: number[] = [];
  readonly #counts = new Int32Array(KEY_DIGITS * RADIX);
  readonly #spans = [new Span(), new Span()];
  #finished = 0;

  constructor(arena: Arena, dropDuplicates: boolean) {
    this.#arena = arena;
    this.#arrays = arena.workArrays();
    this.#dropDuplicates = dropDuplicates;
  }

  /** Gives the offsets in order. */
  *run(): Work<Int32Array> {
    const groups = this.#groups;
    let effort = 0;
    groups.push(0, this.#arena.count, 0);
    while (groups.length > 0) {
      const depth = groups.pop() as number;
      const end = groups.pop() as number;
      const start = groups.pop() as number;
      yield* this.#sortGroup(start, end, depth);
      effort += end - start;
      if (effort >= SLICE || groups.length === 0) {
        yield this.#finished;
        this.#finished = 0;
        effort = 0;
      }
    }
    return this.#dropDuplicates ? withoutDropped(this.#arrays.offsets) : this.#arrays.offsets;
  }

  *#sortGroup(start: number, end: number, depth: number): Work<void> {
    this.#counts.fill(0);
    yield* inSlices(start, end, (from, to) => this.#loadKeys(from, to, depth));
    for (let digit = 0; digit < KEY_DIGITS; digit++) {
      if (this.#countsToPlaces(digit, start, end)) {
        yield* inSlices(start, end, (from, to) => this.#scatter(from, to, digit));
        const { offsets, keys, spareOffsets, spareKeys } = this.#arrays;
        offsets.set(spareOffsets.subarray(start, end), start);
        keys.set(spareKeys.subarray(start, end), start);
      }
    }
    for (let at = start; at < end; ) {
      at = this.#splitTies(at, end, depth);
      if (at < end) {
        yield 0;
      }
    }
  }

  #keyOf(offset: number, depth: number): number {
    const { bytes, view } = this.#arena.memory;
    const left = this.#arena.lengthAt(offset) - depth;
    if (left > BYTES_PER_KEY) {
      return (view.getInt32(offset + depth) & ~0xff) | GOES_ON;
    }
    let key = left;
    for (let index = 0; index < left; index++) {
      key |= bytes[offset + depth + index] << (24 - 8 * index);
    }
    return key;
  }

  #loadKeys(from: number, to: number, depth: number): void {
    const { offsets, keys } = this.#arrays;
    const counts = this.#counts;
    for (let index = from; index < to; index++) {
      const key = this.#keyOf(offsets[index], depth);
      keys[index] = key;
      counts[key & 0xff]++;
      counts[RADIX + ((key >>> 8) & 0xff)]++;
      counts[2 * RADIX + ((key >>> 16) & 0xff)]++;
      counts[3 * RADIX + (key >>> 24)]++;
    }
  }

  /** Turns a digit's counts into where each value goes. False if all keys share that digit. */
  #countsToPlaces(digit: number, start: number, end: number): boolean {
    const counts = this.#counts;
    const base = digit * RADIX;
    if (counts[base + ((this.#arrays.keys[start] >>> (8 * digit)) & 0xff)] === end - start) {
      return false;
    }
    let place = start;
    for (let slot = base; slot < base + RADIX; slot++) {
      const count = counts[slot];
      counts[slot] = place;
      place += count;
    }
    return true;
  }

  #scatter(from: number, to: number, digit: number): void {
    const { offsets, keys, spareOffsets, spareKeys } = this.#arrays;
    const places = this.#counts;
    for (let index = from; index < to; index++) {
      const key = keys[index];
      const place = places[digit * RADIX + ((key >>> (8 * digit)) & 0xff)]++;
      spareKeys[place] = key;
      spareOffsets[place] = offsets[index];
    }
  }

  /** Deals with the runs of equal keys in about one slice, and gives where it stopped. */
  #splitTies(from: number, end: number, depth: number): number {
    const { offsets, keys } = this.#arrays;
    let start = from;
    while (start < end && start < from + SLICE) {
      let stop = start + 1;
      while (stop < end && keys[stop] === keys[start]) {
        stop++;
      }
      const size = stop - start;
      const areEqual = (keys[start] & 0xff) !== GOES_ON;
      if (!areEqual && size > LARGEST_INSERTION_SORT) {
        this.#groups.push(start, stop, depth + BYTES_PER_KEY);
      } else {
        if (size > 1 && !areEqual) {
          this.#insertionSort(start, stop, depth + BYTES_PER_KEY);
        } else if (size > 1 && this.#dropDuplicates) {
          offsets.fill(DROPPED, start + 1, stop);
        }
        this.#finished += size;
      }
      start = stop;
    }
    return start;
  }

  #insertionSort(start: number, end: number, depth: number): void {
    const { offsets, keys } = this.#arrays;
    for (let index = start; index < end; index++) {
      const offset = offsets[index];
      const key = this.#keyOf(offset, depth);
      let place = index;
      while (place > start && this.#compareWith(place - 1, key, offset, depth) > 0) {
        keys[place] = keys[place - 1];
        offsets[place] = offsets[place - 1];
        place--;
      }
      keys[place] = key;
      offsets[place] = offset;
    }
    for (let index = end - 1; this.#dropDuplicates && index > start; index--) {
      if (this.#compareWith(index - 1, keys[index], offsets[index], depth) === 0) {
        offsets[index] = DROPPED;
      }
    }
  }

  /** Compares the entry in a slot with the one at `offset`, by their keys if those differ. */
  #compareWith(slot: number, key: number, offset: number, depth: number): number {
    const { offsets, keys } = this.#arrays;
    if (keys[slot] !== key) {
      return keys[slot] >>> 0 > key >>> 0 ? 1 : -1;
    }
    const inSlot = this.#arena.point(this.#spans[0], offsets[slot]);
    return compareSpans(inSlot, this.#arena.point(this.#spans[1], offset), depth);
  }
}

function* inSlices(
  start: number,
  end: number,
  work: (from: number, to: number) => void,
): Work<void> {
  for (let from = start; from < end; from += SLICE) {
    if (from > start) {
      yield 0;
    }
    work(from, Math.min(from + SLICE, end));
  }
}

function withoutDropped(offsets: Int32Array): Int32Array {
  let kept = 0;
  for (let index = 0; index < offsets.length; index++) {
    if (offsets[index] !== DROPPED) {
      offsets[kept++] = offsets[index];
    }
  }
  return offsets.subarray(0, kept);
}
