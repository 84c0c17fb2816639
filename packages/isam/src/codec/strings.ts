// Text and binary values: after their length in a row, before a terminator in a key.

import { fromWtf8, toWtf8, writeWtf8 } from '@kit/internal';
import { ByteReader } from '../storage/byte-reader.js';
import type { ByteWriter } from '../storage/byte-writer.js';

// Up to this length a loop beats the call into Node.
const LONGEST_LOOPED_TEXT = 128;

const TERMINATOR = 0;
const ESCAPE = 1;

/** Appends `text` if it is short and all in `lowest..127`. Otherwise appends nothing. */
function tryAscii(out: ByteWriter, text: string, lowest: number): boolean {
  if (text.length > LONGEST_LOOPED_TEXT) {
    return false;
  }
  const bytes = out.reserve(text.length);
  const start = out.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < lowest || code > 0x7f) {
      return false;
    }
    bytes[start + index] = code;
  }
  out.length += text.length;
  return true;
}

/** The length is doubled, plus one unless the text is ASCII, which readers can take as it is. */
export function writeText(out: ByteWriter, text: string): void {
  const start = out.length;
  out.varint(text.length * 2);
  if (tryAscii(out, text, 0)) {
    return;
  }
  const size = Buffer.byteLength(text);
  out.length = start;
  out.varint(size * 2 + (size === text.length ? 0 : 1));
  writeWtf8(out.reserve(size), out.length, text);
  out.length += size;
}

// A string cut from a window keeps the whole window alive, so windows are small.
const WINDOW_SIZE = 256;
// V8 copies a shorter string, so its window can be a whole page.
const SHORTEST_SHARING_TEXT = 13;

/** Reads a row. Its short ASCII texts are cut from one string, which saves calls into Node. */
export class RowReader extends ByteReader {
  #window = '';
  #windowStart = 0;
  #page = '';
  #pageStart = 0;

  /** From now on, every row that is opened must lie in these bytes as they are now. */
  keepPage(bytes: Buffer, start: number, end: number): void {
    this.#page = bytes.toString('latin1', start, end);
    this.#pageStart = start;
  }

  override open(bytes: Buffer, start: number, end: number): this {
    this.#window = '';
    this.#windowStart = start;
    return super.open(bytes, start, end);
  }

  text(): string {
    const header = this.varint();
    const start = this.take(Math.floor(header / 2));
    const end = this.position;
    if (header % 2 === 1) {
      return fromWtf8(this.bytes, start, end);
    }
    if (end - start < SHORTEST_SHARING_TEXT && this.#page !== '') {
      return this.#page.substring(start - this.#pageStart, end - this.#pageStart);
    }
    if (end > this.#windowStart + this.#window.length) {
      const windowEnd = Math.max(end, Math.min(start + WINDOW_SIZE, this.end));
      this.#window = this.bytes.toString('latin1', start, windowEnd);
      this.#windowStart = start;
    }
    return this.#window.substring(start - this.#windowStart, end - this.#windowStart);
  }
}

export function writeBinary(out: ByteWriter, value: Uint8Array): void {
  out.varint(value.length);
  out.appendAll(value);
}

export function readBinary(reader: ByteReader): Uint8Array {
  return new Uint8Array(reader.view(reader.varint()));
}

/** Bytes 0 and 1 are escaped, in order, so that the terminator sorts below any content. */
export function writeBinaryKey(out: ByteWriter, value: Uint8Array): void {
  for (let index = 0; index < value.length; index++) {
    if (value[index] <= ESCAPE) {
      out.byte(ESCAPE);
      out.byte(value[index] + 1);
    } else {
      out.byte(value[index]);
    }
  }
  out.byte(TERMINATOR);
}

export function writeTextKey(out: ByteWriter, text: string): void {
  if (tryAscii(out, text, ESCAPE + 1)) {
    out.byte(TERMINATOR);
  } else {
    writeBinaryKey(out, toWtf8(text));
  }
}
