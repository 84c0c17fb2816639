import { type Duplicates, wastedBytes } from '../catalog/duplicates.js';
import { orderBy } from './order.js';

/** The catalogue's duplicates in flat arrays, since an object a group would double the memory. */
export class DuplicateGroups {
  readonly count: number;
  readonly wasted: number;
  /** The record numbers of each group in turn. */
  readonly #ids: Float64Array;
  readonly #starts: Uint32Array;
  readonly #sizes: Float64Array;
  readonly #copies: Uint32Array;
  readonly #byWaste: Uint32Array;

  constructor(groups: Iterable<Duplicates>, files: number) {
    // The most that they can need. Memory that is never written is never taken from the system.
    const most = Math.floor(files / 2);
    this.#ids = new Float64Array(files);
    this.#starts = new Uint32Array(most + 1);
    this.#sizes = new Float64Array(most);
    this.#copies = new Uint32Array(most);
    const waste = new Float64Array(most);
    let count = 0;
    for (const group of groups) {
      this.#ids.set(group.ids, this.#starts[count]);
      this.#starts[count + 1] = this.#starts[count] + group.ids.length;
      this.#sizes[count] = group.size;
      this.#copies[count] = group.copies;
      waste[count++] = wastedBytes(group);
    }
    this.count = count;
    this.wasted = waste.subarray(0, count).reduce((sum, bytes) => sum + bytes, 0);
    this.#byWaste = orderBy(waste.subarray(0, count)).reverse();
  }

  /** The most wasteful is at 0. */
  at(place: number): Group {
    return this.#group(this.#byWaste[place]);
  }

  /** The group of a file, if it has duplicates. */
  of(id: number): Group | undefined {
    const at = this.#ids.subarray(0, this.#starts[this.count]).indexOf(id);
    if (at < 0) {
      return undefined;
    }
    return this.#group(this.#starts.findIndex((start) => start > at) - 1);
  }

  #group(index: number): Group {
    const ids = this.#ids.subarray(this.#starts[index], this.#starts[index + 1]);
    return { size: this.#sizes[index], copies: this.#copies[index], ids };
  }
}

export type Group = Omit<Duplicates, 'ids'> & { ids: Float64Array };
