/** The position of the highest bit that is set. */
export function topBit(bits: number): number {
  return 31 - Math.clz32(bits);
}

/** Each bit that is set, highest first. */
function eachBit(bits: number): number[] {
  const found = [];
  for (let rest = bits; rest !== 0; rest ^= 1 << topBit(rest)) {
    found.push(1 << topBit(rest));
  }
  return found;
}

/** Turns one bit field into another. */
export class BitTable {
  readonly #outputs = new Int32Array(32);

  /** Each pair is one bit, and the bits that it gives. */
  constructor(pairs: Iterable<readonly [number, number]>) {
    for (const [from, to] of pairs) {
      this.#outputs[topBit(from)] |= to;
    }
  }

  translate(bits: number): number {
    let result = 0;
    for (let rest = bits; rest !== 0; rest ^= 1 << topBit(rest)) {
      result |= this.#outputs[topBit(rest)];
    }
    return result;
  }

  /** The bits that give `output`, which must be one bit. Those that give nothing else come first. */
  sourcesOf(output: number): number[] {
    if (!Number.isInteger(output) || eachBit(output).length !== 1) {
      return [];
    }
    const sources = [...this.#outputs.keys()].filter((bit) => this.#outputs[bit] & output);
    const isShared = (bit: number): number => Number(this.#outputs[bit] !== output);
    return sources.sort((a, b) => isShared(a) - isShared(b)).map((bit) => 1 << bit);
  }
}
