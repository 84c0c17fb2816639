import type { ChunkSource } from '../codec/blob.js';
import { pastPrefix } from '../codec/bounds.js';
import { writeRecordNumber } from '../codec/record-number.js';
import { RowCodec, type Values } from '../codec/row.js';
import type { StoredRow } from '../codec/row-builder.js';
import { RowReader } from '../codec/strings.js';
import { IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { TreeCursor } from '../tree/cursor.js';
import { rank } from '../tree/range.js';
import type { Tree } from '../tree/tree.js';
import { EVERY_ID, RowWalk } from './row-walk.js';
import type { StoredTable } from './stored-table.js';

/** For a number beyond either end, a key that sorts beyond every row's. */
export function keyOfId(id: number): ByteWriter {
  if (id > Number.MAX_SAFE_INTEGER) {
    return pastPrefix(keyOfId(Number.MAX_SAFE_INTEGER));
  }
  return writeRecordNumber(new ByteWriter(), Math.max(id, 0));
}

/** Reads the tree of a table's rows, for the table and for its keys. */
export class Rows {
  readonly codec: RowCodec;
  readonly idColumn: string;
  readonly tree: Tree;
  /** Where the last `seek` ended, and the key that it sought. */
  readonly cursor: TreeCursor;
  readonly key = new ByteWriter();
  readonly #table: string;
  readonly #reader = new RowReader();

  constructor(table: StoredTable, tree: Tree, blobs: ChunkSource | undefined) {
    this.codec = new RowCodec(table.name, table.columns, table.idColumn, blobs);
    this.idColumn = table.idColumn;
    this.#table = table.name;
    this.tree = tree;
    this.cursor = new TreeCursor(tree);
  }

  seek(id: number): boolean {
    return id > 0 && this.cursor.seek(writeRecordNumber(this.key.reset(), id));
  }

  get(id: number): StoredRow | undefined {
    const isFound = id > 0 && this.cursor.seekNumbered(writeRecordNumber(this.key.reset(), id));
    return isFound ? this.rowAt(this.cursor, id) : undefined;
  }

  valuesOf(id: number): Values | undefined {
    const row = this.get(id);
    return row && this.codec.prepareStored(row, id);
  }

  rowAt(cursor: TreeCursor, id: number): StoredRow {
    cursor.openValue(this.#reader);
    return this.codec.decode(this.#reader, id);
  }

  duplicate(id: number): IsamError {
    return new IsamError('DUPLICATE_ID', `${this.#table} already has a row ${id}`);
  }

  /** Each row after record number `after`, as the engine's own work needs it. */
  *records(after = 0): Generator<[id: number, row: StoredRow]> {
    const walk = new RowWalk(this.tree, { first: after + 1, last: EVERY_ID.last });
    while (walk.step()) {
      yield [walk.id, walk.row(this)];
    }
  }

  /** How many rows have a lower record number. */
  countBelow(id: number): number {
    return rank(this.cursor, keyOfId(id));
  }

  /** The lowest record number from `first` on that no row has. The counts show where gaps are. */
  firstGap(first: number): number {
    const before = this.countBelow(first);
    let full = 0;
    let most = this.tree.root.count - before;
    while (full < most) {
      const length = Math.ceil((full + most) / 2);
      const isFull =
        first + length <= 2 ** 53 && this.countBelow(first + length) - before === length;
      if (isFull) {
        full = length;
      } else {
        most = length - 1;
      }
    }
    return first + full;
  }
}
