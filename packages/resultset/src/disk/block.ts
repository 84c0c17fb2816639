import { copySpan, Memory, NO_MEMORY, type Span } from '../entries/span.js';

// A block is its entries end to end, then where each ends (unless all have one size), then a seal.

/** A block passes this size only to hold one long entry. */
export const BLOCK_SIZE = 32 * 1024;
export const END_SIZE = 4;

/** Gathers entries into the next block to be written. */
export class BlockBuilder {
  count = 0;
  readonly #ends = new Int32Array(BLOCK_SIZE / END_SIZE);
  readonly #endSize: number;
  readonly #sealSize: number;
  #memory = new Memory(BLOCK_SIZE);
  #length = 0;

  constructor(entrySize: number, sealSize: number) {
    this.#endSize = entrySize > 0 ? 0 : END_SIZE;
    this.#sealSize = sealSize;
  }

  hasRoom(entry: Span): boolean {
    return this.count === 0 || this.#sizeWith(entry) <= BLOCK_SIZE;
  }

  add(entry: Span): void {
    if (this.count === 0) {
      this.#memory = this.#memory.atLeast(this.#sizeWith(entry));
    }
    copySpan(entry, this.#memory, this.#length);
    this.#length += entry.length;
    if (this.#endSize > 0) {
      this.#ends[this.count] = this.#length;
    }
    this.count++;
  }

  /** The block, not yet sealed, which is valid until the next `add`. */
  take(): Buffer {
    let size = this.#length;
    for (let index = 0; this.#endSize > 0 && index < this.count; index++) {
      this.#memory.view.setInt32(size, this.#ends[index], true);
      size += END_SIZE;
    }
    this.count = 0;
    this.#length = 0;
    return this.#memory.bytes.subarray(0, size + this.#sealSize);
  }

  #sizeWith(entry: Span): number {
    return this.#length + entry.length + (this.count + 1) * this.#endSize + this.#sealSize;
  }
}

/** A block that has been read, and room for the next one. */
export class Block {
  memory = NO_MEMORY;
  /** Its place among the blocks of its run. */
  number = -1;
  /** The positions in the run of its first entry, and of the one after its last. */
  first = 0;
  end = 0;
  isChanged = false;
  readonly #entrySize: number;
  #endsAt = 0;

  constructor(entrySize: number) {
    this.#entrySize = entrySize;
  }

  /** Takes on what `memory` now holds. False if `length` bytes cannot be those entries. */
  adopt(length: number, first: number, end: number): boolean {
    const count = end - first;
    this.#endsAt = length - (this.#entrySize > 0 ? 0 : count * END_SIZE);
    const isSound =
      this.#entrySize > 0 ? count * this.#entrySize === length : this.#endsRise(count);
    this.first = first;
    this.end = isSound ? end : first;
    return isSound;
  }

  holds(position: number): boolean {
    return position >= this.first && position < this.end;
  }

  point(span: Span, position: number): Span {
    const index = position - this.first;
    if (this.#entrySize > 0) {
      return span.point(this.memory, index * this.#entrySize, (index + 1) * this.#entrySize);
    }
    return span.point(this.memory, index > 0 ? this.#endOf(index - 1) : 0, this.#endOf(index));
  }

  #endOf(index: number): number {
    return this.memory.view.getInt32(this.#endsAt + index * END_SIZE, true);
  }

  #endsRise(count: number): boolean {
    let previous = 0;
    for (let index = 0; index < count && this.#endsAt >= 0; index++) {
      if (this.#endOf(index) < previous) {
        return false;
      }
      previous = this.#endOf(index);
    }
    return previous === this.#endsAt;
  }
}
