import { typeOf } from '../search/names.js';
import type { Filters } from '../search/search.js';
import type { FileRecord } from '../search/sorted-files.js';
import { keepBetween, type Selection } from './selection.js';

export interface ColumnFilters extends Omit<Filters, 'extensions'> {
  type?: string;
}

const NO_BOUND = Number.POSITIVE_INFINITY;

/** What searches filter and sort by, for each position. */
export class Columns {
  readonly ids: Float64Array;
  readonly folderRanks: Uint32Array;
  readonly sizes: Float64Array;
  readonly times: Float64Array;
  /** Indexes into `typeNames`. */
  readonly types: Uint32Array;
  typeNames: string[] = [];
  readonly #typeNumbers = new Map<string, number>();

  constructor(count: number) {
    this.ids = new Float64Array(count);
    this.folderRanks = new Uint32Array(count);
    this.sizes = new Float64Array(count);
    this.times = new Float64Array(count);
    this.types = new Uint32Array(count);
  }

  set(position: number, file: FileRecord, folderRank: number): void {
    const type = typeOf(file.name);
    if (!this.#typeNumbers.has(type)) {
      this.#typeNumbers.set(type, this.#typeNumbers.size);
    }
    this.ids[position] = file.id;
    this.folderRanks[position] = folderRank;
    this.sizes[position] = file.size;
    this.times[position] = file.modified;
    this.types[position] = this.#typeNumbers.get(type) as number;
  }

  /** Once all are set, numbers the types in the order of their names. */
  finish(): void {
    this.typeNames = [...this.#typeNumbers.keys()].sort();
    const renumbered = new Uint32Array(this.typeNames.length);
    for (const [number, type] of this.typeNames.entries()) {
      renumbered[this.#typeNumbers.get(type) as number] = number;
    }
    this.#typeNumbers.clear();
    for (let position = 0; position < this.types.length; position++) {
      this.types[position] = renumbered[this.types[position]];
    }
  }

  filter(selection: Selection, { type, minSize, maxSize, after, before }: ColumnFilters): void {
    if (type !== undefined) {
      const number = this.typeNames.indexOf(type);
      keepBetween(selection, this.types, number, number);
    }
    if (minSize !== undefined || maxSize !== undefined) {
      keepBetween(selection, this.sizes, minSize ?? 0, maxSize ?? NO_BOUND);
    }
    if (after !== undefined || before !== undefined) {
      keepBetween(selection, this.times, after ?? -NO_BOUND, (before ?? NO_BOUND) - 1);
    }
  }
}
