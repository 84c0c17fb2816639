import { fromWtf8 } from '@kit/internal';
import { ResultSetError } from '../errors.js';
import { type Codec, invalidEntry, textCodec } from './codecs.js';
import { copySpan, Memory, NO_MEMORY, type Span } from './span.js';

export const LARGEST_ENTRY = 64 * 2 ** 20;

// Allocating each small result alone would cost more than sorting it. Node's Buffer does the same.
const POOL_SIZE = 32_768;
const LARGEST_POOLED = 2048;

/** A codec, or none, with the checks that every entry needs. */
export class EntryFormat<Entry> {
  readonly name: string;
  readonly #codec: Codec<Entry> | undefined;
  readonly #entrySize: number;
  #pool = NO_MEMORY;
  #poolBuffer = NO_MEMORY.bytes.buffer;
  #poolUsed = POOL_SIZE;

  constructor(codec: Codec<Entry> | undefined, entrySize: number) {
    this.name = codec ? (codec.name ?? 'unnamed') : 'bytes';
    this.#codec = codec;
    this.#entrySize = entrySize;
  }

  encode(entry: Entry): Uint8Array {
    const bytes = this.#codec ? this.#codec.encode(entry) : entry;
    if (!(bytes instanceof Uint8Array)) {
      throw invalidEntry(this.#codec ? 'encoded as bytes' : 'a Uint8Array, or have a codec', bytes);
    }
    return bytes;
  }

  /** For an entry that is to be stored, not one that is only looked for. */
  checkSize({ length }: Uint8Array): void {
    if (this.#entrySize > 0 && length !== this.#entrySize) {
      throw invalidEntry(`${this.#entrySize} bytes long`, length);
    }
    if (length > LARGEST_ENTRY) {
      const message = `an entry may have ${LARGEST_ENTRY} bytes, got ${length}`;
      throw new ResultSetError('TOO_LARGE', message);
    }
  }

  /** The result shares no memory with the span. */
  decode(span: Span): Entry {
    if (this.#codec === textCodec) {
      return fromWtf8(span.memory.bytes, span.start, span.end) as Entry;
    }
    const bytes = this.#copy(span);
    return this.#codec ? this.#codec.decode(bytes) : (bytes as Entry);
  }

  #copy(span: Span): Uint8Array {
    const { length } = span;
    if (length > LARGEST_POOLED) {
      return new Uint8Array(span.memory.bytes.subarray(span.start, span.end));
    }
    // A pool that the caller has transferred to another thread has no length.
    if (this.#poolUsed + length >= this.#pool.bytes.length) {
      this.#pool = new Memory(POOL_SIZE);
      this.#poolBuffer = this.#pool.bytes.fill(0).buffer;
      this.#poolUsed = 0;
    }
    const at = this.#poolUsed;
    copySpan(span, this.#pool, at);
    // Eight-byte alignment lets a codec put any typed array on the result.
    this.#poolUsed += (length + 7) & ~7;
    return new Uint8Array(this.#poolBuffer, at, length);
  }
}
