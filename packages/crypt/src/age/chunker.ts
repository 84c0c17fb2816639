/**
 * Cuts a stream into chunks of one size. The last chunk is sealed differently from the rest, so a
 * chunk is passed on only once a byte has come after it.
 */
export class Chunker {
  readonly #held: Buffer;
  readonly #onChunk: (chunk: Buffer) => void;
  #length = 0;

  constructor(size: number, onChunk: (chunk: Buffer) => void) {
    this.#held = Buffer.allocUnsafe(size);
    this.#onChunk = onChunk;
  }

  write(bytes: Buffer): void {
    const size = this.#held.length;
    let at = 0;
    if (this.#length > 0) {
      at = bytes.copy(this.#held, this.#length);
      this.#length += at;
      if (at === bytes.length) {
        return;
      }
      this.#onChunk(this.#held);
    }
    for (; bytes.length - at > size; at += size) {
      this.#onChunk(bytes.subarray(at, at + size));
    }
    this.#length = bytes.copy(this.#held, 0, at);
  }

  /** The last chunk: full, short, or empty if nothing was written. */
  last(): Buffer {
    return this.#held.subarray(0, this.#length);
  }
}
