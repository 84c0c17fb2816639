import { compareBytes, copyBytes } from './bytes.js';

// The largest typed array that V8 keeps on its own heap, where it is cheap to make.
const FIRST_CAPACITY = 64;
const LARGEST_KEPT_CAPACITY = 2 ** 21;

/** A reusable run of bytes that grows: a key, a row or a log record on its way to the store. */
export class ByteWriter {
  bytes: Buffer = Buffer.alloc(FIRST_CAPACITY);
  length = 0;

  /** Empties it, and gives back the memory that one huge value needed. */
  reset(): this {
    this.length = 0;
    if (this.bytes.length > LARGEST_KEPT_CAPACITY) {
      this.bytes = Buffer.alloc(FIRST_CAPACITY);
    }
    return this;
  }

  /** Makes room for `count` more bytes and gives the buffer to put them in. */
  reserve(count: number): Buffer {
    if (this.length + count > this.bytes.length) {
      this.#grow(this.length + count);
    }
    return this.bytes;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  /** Seven bits a byte, lowest first; the top bit says that more follow. */
  varint(value: number): void {
    let rest = value;
    while (rest >= 0x80) {
      this.byte(0x80 | (rest & 0x7f));
      rest = Math.floor(rest / 0x80);
    }
    this.byte(rest);
  }

  append(from: Buffer, start: number, end: number): this {
    copyBytes(from, start, end, this.reserve(end - start), this.length);
    this.length += end - start;
    return this;
  }

  appendAll(from: Uint8Array): this {
    this.reserve(from.length).set(from, this.length);
    this.length += from.length;
    return this;
  }

  compare(other: ByteWriter): number {
    return compareBytes(this.bytes, 0, this.length, other.bytes, other.length);
  }

  startsWith(prefix: ByteWriter): boolean {
    const end = Math.min(this.length, prefix.length);
    return compareBytes(this.bytes, 0, end, prefix.bytes, prefix.length) === 0;
  }

  clone(): ByteWriter {
    return new ByteWriter().append(this.bytes, 0, this.length);
  }

  /** The bytes as a string of one character each, which sorts alike and can be a `Map`'s key. */
  toLatin1(): string {
    return this.bytes.toString('latin1', 0, this.length);
  }

  setLatin1(text: string): this {
    this.length = this.reset().reserve(text.length).write(text, 'latin1');
    return this;
  }

  /** The bytes written, valid until the next change. */
  view(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  #grow(needed: number): void {
    const grown = Buffer.allocUnsafeSlow(Math.max(needed + FIRST_CAPACITY, this.length * 2));
    copyBytes(this.bytes, 0, this.length, grown, 0);
    this.bytes = grown;
  }
}
