import { typeOf } from '../search/names.js';
import type { Filters } from '../search/search.js';
import type { FileRecord } from '../search/sorted-files.js';
import type { PositionTest } from './selection.js';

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
}

/** The filters of one search. `ranks` are those of a folder and all beneath it. */
export class ColumnFilter implements PositionTest {
  readonly #columns: Columns;
  readonly #isTypeWanted: Uint8Array;
  readonly #minSize: number;
  readonly #maxSize: number;
  readonly #after: number;
  readonly #before: number;
  readonly #asksTime: boolean;
  readonly #ranks: { start: number; end: number };

  constructor(columns: Columns, filters: Filters, ranks: { start: number; end: number }) {
    const { extensions, after, before } = filters;
    this.#columns = columns;
    this.#isTypeWanted = Uint8Array.from(columns.typeNames, (type) =>
      Number(extensions?.includes(type) ?? true),
    );
    this.#minSize = filters.minSize ?? 0;
    this.#maxSize = filters.maxSize ?? Number.POSITIVE_INFINITY;
    this.#after = after ?? Number.NEGATIVE_INFINITY;
    this.#before = before ?? Number.POSITIVE_INFINITY;
    this.#asksTime = after !== undefined || before !== undefined;
    this.#ranks = ranks;
  }

  accepts(position: number): boolean {
    const { sizes, times, types, folderRanks } = this.#columns;
    return (
      this.#isTypeWanted[types[position]] === 1 &&
      folderRanks[position] >= this.#ranks.start &&
      folderRanks[position] < this.#ranks.end &&
      sizes[position] >= this.#minSize &&
      sizes[position] <= this.#maxSize &&
      (!this.#asksTime || (times[position] >= this.#after && times[position] < this.#before))
    );
  }
}
