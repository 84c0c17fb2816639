import { lastRecordNumber, writeRecordNumber } from '../codec/record-number.js';
import type { StoredRow } from '../codec/row-builder.js';
import { RowReader } from '../codec/strings.js';
import { damaged, outOfOrder } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { NO_PAGE, PAGE_SIZE } from '../storage/page.js';
import { cellEnd, isChained, keyEnd, keyStart, valueStart } from '../tree/cell.js';
import { TreeCursor } from '../tree/cursor.js';
import type { Tree } from '../tree/tree.js';
import type { Rows } from './rows.js';

/** Record numbers, with both ends included. */
export interface IdRange {
  first: number;
  last: number;
}

export const EVERY_ID: IdRange = { first: 1, last: Number.MAX_SAFE_INTEGER };

/** The record number of the row that a cursor is on. */
export function idOfRowAt(cursor: TreeCursor): number {
  return idOfCell(cursor.bytes, cursor.cell());
}

function idOfCell(bytes: Buffer, cell: number): number {
  return lastRecordNumber(bytes, keyStart(bytes, cell), keyEnd(bytes, cell));
}

/** Like a `RangeWalk` over rows, but it compares numbers and copies no key, which a scan notices. */
export class RowWalk {
  readonly cursor: TreeCursor;
  /** The current row's record number. At first, the one just outside the range. */
  id: number;
  readonly #range: IdRange;
  readonly #reverse: boolean;
  readonly #reader = new RowReader();
  #version = -1;
  #cell = 0;
  /** The leaf that the reader has kept, and where it lay in the cache. */
  #keptPage = NO_PAGE;
  #keptNode = 0;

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
    this.#cell = cursor.cell();
    const id = idOfCell(cursor.bytes, this.#cell);
    // In a damaged tree a search can lead back to where the walk has been, for ever.
    if (reverse ? id >= this.id : id <= this.id) {
      throw outOfOrder();
    }
    this.id = id;
    return id >= this.#range.first && id <= this.#range.last;
  }

  /** The current row. Call it straight after `step`, before anything else uses the cache. */
  row(rows: Rows): StoredRow {
    const { bytes, pages, leafDepth } = this.cursor;
    const cell = this.#cell;
    if (isChained(bytes, cell)) {
      return rows.rowAt(this.cursor, this.id);
    }
    const node = cell - (cell % PAGE_SIZE);
    const end = cellEnd(bytes, cell);
    if (end > node + PAGE_SIZE) {
      throw damaged('a cell does not fit in its page');
    }
    if (pages[leafDepth] !== this.#keptPage || node !== this.#keptNode) {
      this.#reader.keepPage(bytes, node, node + PAGE_SIZE);
      this.#keptPage = pages[leafDepth];
      this.#keptNode = node;
    }
    return rows.codec.decode(this.#reader.open(bytes, valueStart(bytes, cell), end), this.id);
  }

  #search(): boolean {
    const { cursor } = this;
    const nearest = this.#reverse ? this.id - 1 : this.id + 1;
    if (nearest < this.#range.first || nearest > this.#range.last) {
      return false;
    }
    this.#version = cursor.version;
    this.#keptPage = NO_PAGE;
    const isFound = cursor.seek(writeRecordNumber(new ByteWriter(), nearest));
    return isFound || (this.#reverse ? cursor.previous() : cursor.settle());
  }
}
