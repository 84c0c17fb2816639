import type { Sequence } from '../entries/sequence.js';
import { copySpan, Memory, NO_MEMORY, Span } from '../entries/span.js';

const LENGTH_SIZE = 4;
const WORK_ARRAYS = 4;
const WORK_PER_ENTRY = WORK_ARRAYS * Int32Array.BYTES_PER_ELEMENT;
const ALIGNMENT = 4;
const FIRST_SIZE = 4096;
const GROWTH = 4;
const READ_AHEAD = 32;
const CACHE_LINE = 64;

/** Arrays with a slot for each entry. `offsets` holds where each starts, in the order added. */
export interface WorkArrays {
  offsets: Int32Array;
  keys: Int32Array;
  spareOffsets: Int32Array;
  spareKeys: Int32Array;
}

/**
 * Entries end to end, each after its length unless all have one. The arrays that sort them are cut
 * from the rest of the same memory, so the limit holds whatever the entries' sizes.
 */
export class Arena {
  count = 0;
  memory = NO_MEMORY;
  readonly #limit: number;
  readonly #entrySize: number;
  readonly #prefixSize: number;
  #used = 0;

  constructor(limit: number, entrySize: number) {
    this.#limit = limit;
    this.#entrySize = entrySize;
    this.#prefixSize = entrySize > 0 ? 0 : LENGTH_SIZE;
  }

  /** An empty arena takes one entry of any length. */
  hasRoom(length: number): boolean {
    return this.count === 0 || this.#neededWith(length) <= this.#limit;
  }

  add(bytes: Uint8Array): void {
    const needed = this.#neededWith(bytes.length);
    if (needed > this.memory.bytes.length) {
      this.#grow(needed);
    }
    if (this.#prefixSize > 0) {
      this.memory.view.setInt32(this.#used, bytes.length, true);
    }
    this.memory.bytes.set(bytes, this.#used + this.#prefixSize);
    this.#used += this.#prefixSize + bytes.length;
    this.count++;
  }

  lengthAt(offset: number): number {
    return this.#entrySize || this.memory.view.getInt32(offset - LENGTH_SIZE, true);
  }

  point(span: Span, offset: number): Span {
    return span.point(this.memory, offset, offset + this.lengthAt(offset));
  }

  workArrays(): WorkArrays {
    const start = Math.ceil(this.#used / ALIGNMENT) * ALIGNMENT;
    const { count } = this;
    const words = new Int32Array(this.memory.bytes.buffer, start, WORK_ARRAYS * count);
    const array = (index: number): Int32Array => words.subarray(index * count, (index + 1) * count);
    const offsets = array(0);
    for (let index = 0, offset = this.#prefixSize; index < count; index++) {
      offsets[index] = offset;
      offset += this.lengthAt(offset) + this.#prefixSize;
    }
    return { offsets, keys: array(1), spareOffsets: array(2), spareKeys: array(3) };
  }

  clear(): void {
    this.count = 0;
    this.#used = 0;
  }

  #neededWith(length: number): number {
    return this.#used + this.#prefixSize + length + ALIGNMENT + (this.count + 1) * WORK_PER_ENTRY;
  }

  #grow(needed: number): void {
    // The last step is a long one, so that old and new together stay near the limit.
    const step = Math.max(FIRST_SIZE, needed * GROWTH);
    const size = step * GROWTH > this.#limit ? Math.max(this.#limit, needed) : step;
    const memory = new Memory(size);
    this.memory.bytes.copy(memory.bytes, 0, 0, this.#used);
    this.memory = memory;
  }
}

/** An arena's entries in the order of `offsets`. */
export class ArenaSequence implements Sequence {
  readonly size: number;
  readonly #arena: Arena;
  readonly #offsets: Int32Array;
  readonly #span = new Span();
  #latest = 0;
  /** Keeps the compiler from dropping the reads that fill it. */
  #touched = 0;

  constructor(arena: Arena, offsets: Int32Array) {
    this.size = offsets.length;
    this.#arena = arena;
    this.#offsets = offsets;
  }

  at(position: number): Span {
    if (position % READ_AHEAD === 0 && position === this.#latest + 1) {
      this.#readAhead(position);
    }
    this.#latest = position;
    return this.#arena.point(this.#span, this.#offsets[position]);
  }

  replace(position: number, entry: Span): void {
    copySpan(entry, this.#arena.memory, this.#offsets[position]);
  }

  close(): void {
    // It holds only memory.
  }

  /** Sorted entries lie scattered. The processor fetches many at once only if asked in one loop. */
  #readAhead(position: number): void {
    const { bytes } = this.#arena.memory;
    const end = Math.min(position + READ_AHEAD, this.size);
    const last = bytes.length - 1;
    let touched = this.#touched;
    for (let at = position; at < end; at++) {
      const offset = this.#offsets[at];
      touched ^= bytes[offset] ^ bytes[Math.min(offset + CACHE_LINE, last)];
    }
    this.#touched = touched;
  }
}
