import { lastRecordNumber, writeRecordNumber } from '../codec/record-number.js';
import { RowCodec } from '../codec/row.js';
import type { StoredRow } from '../codec/row-builder.js';
import { RowReader } from '../codec/strings.js';
import { IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { TreeCursor } from '../tree/cursor.js';
import { RangeWalk } from '../tree/range.js';
import type { Store } from '../tree/store.js';
import type { Tree } from '../tree/tree.js';
import type { StoredTable } from './catalog.js';

/** Reads the tree of a table's rows, for the table and for its keys. */
export class Rows {
  readonly table: string;
  readonly codec: RowCodec;
  readonly tree: Tree;
  /** Where the last `seek` ended, and the key that it sought. */
  readonly cursor: TreeCursor;
  readonly key = new ByteWriter();
  /** Set when the transaction that created the table is rolled back. */
  isGone = false;
  readonly #store: Store;
  readonly #reader = new RowReader();

  constructor(store: Store, table: StoredTable) {
    this.table = table.name;
    this.codec = new RowCodec(table.name, table.columns);
    this.tree = store.forest.tree(table.trees[0]);
    this.cursor = new TreeCursor(this.tree);
    this.#store = store;
  }

  checkUsable(): void {
    this.#store.checkUsable();
    if (this.isGone) {
      const message = `table ${this.table} was created in a transaction that was rolled back`;
      throw new IsamError('TABLE_NOT_FOUND', message);
    }
  }

  seek(id: number): boolean {
    return id > 0 && this.cursor.seek(writeRecordNumber(this.key.reset(), id));
  }

  get(id: number): StoredRow | undefined {
    return this.seek(id) ? this.#rowAt(this.cursor, id) : undefined;
  }

  *scan(): Generator<StoredRow, undefined> {
    const walk = new RangeWalk(new TreeCursor(this.tree));
    for (this.checkUsable(); walk.step(); this.checkUsable()) {
      yield this.#rowAt(walk.cursor, lastRecordNumber(walk.key.bytes, 0, walk.key.length));
    }
  }

  #rowAt(cursor: TreeCursor, id: number): StoredRow {
    cursor.openValue(this.#reader);
    return this.codec.decode(this.#reader, id);
  }
}
