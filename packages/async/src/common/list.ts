/** A value's place in a list, by which it can leave in O(1). It may be 0. */
export type Place = number;

interface Chunk<T> {
  number: number;
  values: (T | undefined)[];
  size: number;
}

const CHUNK_SIZE = 64;

/**
 * Values in order, held in small arrays that go when they are empty. A linked list would give the
 * garbage collector another object for each value, in a chain that it cannot share among threads.
 */
export class List<T extends object> {
  size = 0;
  readonly #chunks = new Map<number, Chunk<T>>();
  /** The one used last, which spares most look-ups. It stays even when it is empty. */
  #recent: Chunk<T> = { number: 0, values: new Array(CHUNK_SIZE), size: 0 };
  /** Every value is from `#start` up to `#end`. */
  #start = 0;
  #end = 0;

  get first(): T | undefined {
    for (; this.size > 0; this.#start++) {
      const value = this.#chunkAt(this.#start).values[this.#start & (CHUNK_SIZE - 1)];
      if (value) {
        return value;
      }
    }
    return undefined;
  }

  append(value: T): Place {
    return this.#put(this.#end++, value);
  }

  prepend(value: T): Place {
    return this.#put(--this.#start, value);
  }

  remove(place: Place): void {
    const chunk = this.#chunkAt(place);
    chunk.values[place & (CHUNK_SIZE - 1)] = undefined;
    chunk.size--;
    if (--this.size === 0) {
      this.#start = 0;
      this.#end = 0;
    }
  }

  /** A copy, so the list may change while the caller goes through it. */
  toArray(): T[] {
    const chunks = [...new Set([...this.#chunks.values(), this.#recent])];
    chunks.sort((a, b) => a.number - b.number);
    return chunks.flatMap(({ values }) => values.filter((value) => value !== undefined));
  }

  #put(place: Place, value: T): Place {
    const chunk = this.#chunkAt(place);
    chunk.values[place & (CHUNK_SIZE - 1)] = value;
    chunk.size++;
    this.size++;
    return place;
  }

  #chunkAt(place: Place): Chunk<T> {
    const number = Math.floor(place / CHUNK_SIZE);
    const recent = this.#recent;
    if (number === recent.number) {
      return recent;
    }
    if (recent.size > 0) {
      this.#chunks.set(recent.number, recent);
    } else {
      this.#chunks.delete(recent.number);
    }
    const values = recent.size > 0 ? undefined : recent.values;
    this.#recent = this.#chunks.get(number) ?? {
      number,
      values: values ?? new Array(CHUNK_SIZE),
      size: 0,
    };
    return this.#recent;
  }
}
