// Sixteen bits a word keeps every word a small integer, which V8 stores without a box.
const WORD_BITS = 16;

/** A set of non-negative integers. Runs of them take a sixteenth of a `Set`'s entries. */
export class NumberSet {
  readonly #words = new Map<number, number>();

  has(value: number): boolean {
    const word = this.#words.get(Math.floor(value / WORD_BITS)) ?? 0;
    return (word & (1 << (value % WORD_BITS))) !== 0;
  }

  add(value: number): void {
    const index = Math.floor(value / WORD_BITS);
    this.#words.set(index, (this.#words.get(index) ?? 0) | (1 << (value % WORD_BITS)));
  }

  /** Gives `true` if the value was there. */
  delete(value: number): boolean {
    const index = Math.floor(value / WORD_BITS);
    const word = this.#words.get(index) ?? 0;
    const bit = 1 << (value % WORD_BITS);
    if ((word & bit) === 0) {
      return false;
    }
    this.#words.set(index, word & ~bit);
    return true;
  }

  forEach(visit: (value: number) => void): void {
    for (const [index, word] of this.#words) {
      for (let bit = 0; word >> bit !== 0; bit++) {
        if ((word >> bit) & 1) {
          visit(index * WORD_BITS + bit);
        }
      }
    }
  }
}
