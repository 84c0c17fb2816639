/** One bit for each page of the file, lowest bit first. */
export class PageMap {
  #bytes: Uint8Array;

  constructor(bytes: Uint8Array = new Uint8Array(0)) {
    this.#bytes = new Uint8Array(bytes);
  }

  /** The bits of the eight pages from `8 * index` on. */
  byteAt(index: number): number {
    return index < this.#bytes.length ? this.#bytes[index] : 0;
  }

  has(page: number): boolean {
    return (this.byteAt(page >>> 3) & (1 << (page & 7))) !== 0;
  }

  add(page: number): void {
    const index = page >>> 3;
    if (index >= this.#bytes.length) {
      const grown = new Uint8Array(2 * (index + 1));
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    this.#bytes[index] |= 1 << (page & 7);
  }

  delete(page: number): void {
    this.#bytes[page >>> 3] &= ~(1 << (page & 7));
  }

  addAll(other: PageMap): void {
    const merged = new Uint8Array(Math.max(this.#bytes.length, other.#bytes.length));
    this.#bytes = merged.map((_zero, index) => this.byteAt(index) | other.byteAt(index));
  }

  /** The pages that are in this map and not in `other`. */
  *without(other: PageMap): Generator<number> {
    for (let index = 0; index < this.#bytes.length; index++) {
      const bits = this.#bytes[index] & ~other.byteAt(index);
      for (let bit = 0; bits >> bit !== 0; bit++) {
        if ((bits >> bit) & 1) {
          yield index * 8 + bit;
        }
      }
    }
  }

  count(): number {
    let count = 0;
    for (const byte of this.#bytes) {
      for (let bits = byte; bits !== 0; bits &= bits - 1) {
        count++;
      }
    }
    return count;
  }

  /** One more than the highest page in the map. */
  end(): number {
    const last = this.#bytes.findLastIndex((byte) => byte !== 0);
    return last < 0 ? 0 : last * 8 + 32 - Math.clz32(this.#bytes[last]);
  }

  /** The stored form, which has no trailing zero bytes. */
  toBytes(): Buffer {
    return Buffer.from(this.#bytes.subarray(0, Math.ceil(this.end() / 8)));
  }

  clone(): PageMap {
    return new PageMap(this.#bytes);
  }
}
