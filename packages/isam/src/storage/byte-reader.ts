import { damaged } from '../errors.js';

const NOTHING = Buffer.alloc(0);
const LONGEST_VARINT = 8;

/** Reads stored bytes in order, and never past their end. */
export class ByteReader {
  bytes: Buffer = NOTHING;
  position = 0;
  end = 0;

  open(bytes: Buffer, start: number, end: number): this {
    this.bytes = bytes;
    this.position = start;
    this.end = end;
    return this;
  }

  /** Steps over `count` bytes and gives the offset of the first. */
  take(count: number): number {
    const start = this.position;
    if (count > this.end - start) {
      throw damaged('a stored value ends too soon');
    }
    this.position = start + count;
    return start;
  }

  /** The next `count` bytes, not copied. */
  view(count: number): Buffer {
    return this.bytes.subarray(this.take(count), this.position);
  }

  rest(): Buffer {
    return this.view(this.end - this.position);
  }

  byte(): number {
    return this.bytes[this.take(1)];
  }

  varint(): number {
    const first = this.byte();
    return first < 0x80 ? first : this.#longVarint(first);
  }

  #longVarint(first: number): number {
    let value = first & 0x7f;
    let scale = 0x80;
    for (let count = 1; count < LONGEST_VARINT; count++) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) {
        return value;
      }
      scale *= 0x80;
    }
    throw damaged('a stored length never ends');
  }
}
