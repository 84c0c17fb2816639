import { lastRecordNumber, writeRecordNumber } from '../codec/record-number.js';
import { outOfOrder } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { keyEnd, keyStart } from '../tree/cell.js';
import { TreeCursor } from '../tree/cursor.js';
import type { Tree } from '../tree/tree.js';

/** Record numbers, with both ends included. */
export interface IdRange {
  first: number;
  last: number;
}

export const EVERY_ID: IdRange = { first: 1, last: Number.MAX_SAFE_INTEGER };

/** The record number of the row that a cursor is on. */
export function idOfRowAt(cursor: TreeCursor): number {
  const { bytes } = cursor;
  const cell = cursor.cell();
  return lastRecordNumber(bytes, keyStart(bytes, cell), keyEnd(bytes, cell));
}

/** Like a `RangeWalk` over rows, but it compares numbers and copies no key, which a scan notices. */
export class RowWalk {
  readonly cursor: TreeCursor;
  /** The current row's record number. At first, the one just outside the range. */
  id: number;
  readonly #range: IdRange;
  readonly #reverse: boolean;
  #version = -1;

  constructor(tree: Tree, range = EVERY_ID, reverse = false) {
    this.cursor = new TreeCursor(tree);
    this.id = reverse ? range.last + 1 : range.first - 1;
    this.#range = range;
    this.#reverse = reverse;
  }

  /** Goes to the next row. `false` at the end of the range. */
  step(): boolean {
    const { cursor } = this;
    const reverse = this.#reverse;
    const isPlaced = this.#version === cursor.version;
    if (!(isPlaced ? (reverse ? cursor.previous() : cursor.next()) : this.#search())) {
      return false;
    }
    const id = idOfRowAt(cursor);
    // In a damaged tree a search can lead back to where the walk has been, for ever.
    if (reverse ? id >= this.id : id <= this.id) {
      throw outOfOrder();
    }
    this.id = id;
    return id >= this.#range.first && id <= this.#range.last;
  }

  #search(): boolean {
    const { cursor } = this;
    const nearest = this.#reverse ? this.id - 1 : this.id + 1;
    if (nearest < this.#range.first || nearest > this.#range.last) {
      return false;
    }
    this.#version = cursor.version;
    const isFound = cursor.seek(writeRecordNumber(new ByteWriter(), nearest));
    return isFound || (this.#reverse ? cursor.previous() : cursor.settle());
  }
}
