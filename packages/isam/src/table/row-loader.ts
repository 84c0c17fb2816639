import { lastRecordNumber, recordNumberSize, writeRecordNumber } from '../codec/record-number.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { FEWEST_TO_BUILD, TreeBuilder } from '../tree/builder.js';
import type { LiveTable } from './live-table.js';
import { Sorter } from './sorter.js';

/** A longer row fills pages of its own, so sorting it would only copy it more often. */
const LONGEST_SORTED = 2 ** 16;

/**
 * Puts many rows into a table's tree by rising record number, so that each page is written once.
 * Rows that come in that order go straight there, and the rest are sorted first.
 */
export class RowLoader {
  readonly #table: LiveTable;
  readonly #key = new ByteWriter();
  readonly #value = new ByteWriter();
  readonly #packed = new ByteWriter();
  #sorter: Sorter;
  #waiting = 0;
  #builder: TreeBuilder | undefined;
  #isInOrder = true;

  constructor(table: LiveTable) {
    this.#table = table;
    this.#sorter = new Sorter(table.home.spill);
  }

  /** The tree's sequence must still be the highest record number before this one. */
  add(id: number, value: ByteWriter): void {
    const { count, sequence } = this.#table.parts.rows.tree.root;
    const key = writeRecordNumber(this.#key.reset(), id);
    if (id <= sequence) {
      this.#isInOrder = false;
      this.#endBuild();
    }
    if (this.#builder || (this.#isInOrder && count > 0) || value.length > LONGEST_SORTED) {
      this.#store(key, value);
      return;
    }
    this.#sorter.add(
      this.#packed.reset().append(key.bytes, 0, key.length).append(value.bytes, 0, value.length),
    );
    if (++this.#waiting === FEWEST_TO_BUILD && this.#isInOrder) {
      this.#storeWaiting();
    }
  }

  finish(): void {
    this.#storeWaiting();
    this.#endBuild();
  }

  close(): void {
    this.#sorter.close();
  }

  #storeWaiting(): void {
    const { tree } = this.#table.parts.rows;
    if (tree.root.count === 0 && this.#waiting >= FEWEST_TO_BUILD) {
      this.#builder = new TreeBuilder(tree.pager);
    }
    let lastId = 0;
    for (const { bytes, length } of this.#sorter.sorted()) {
      const keyEnd = recordNumberSize(bytes[0]);
      const id = lastRecordNumber(bytes, 0, keyEnd);
      if (id === lastId) {
        throw this.#table.parts.rows.duplicate(id);
      }
      lastId = id;
      this.#store(
        this.#key.reset().append(bytes, 0, keyEnd),
        this.#value.reset().append(bytes, keyEnd, length),
      );
    }
    this.#sorter.close();
    this.#sorter = new Sorter(this.#table.home.spill);
    this.#waiting = 0;
  }

  #store(key: ByteWriter, value: ByteWriter): void {
    const { rows } = this.#table.parts;
    if (this.#builder) {
      this.#builder.add(key, value);
    } else if (rows.cursor.seek(key)) {
      throw rows.duplicate(lastRecordNumber(key.bytes, 0, key.length));
    } else {
      this.#table.home.forest.put(rows.cursor, key, value);
    }
  }

  #endBuild(): void {
    const { tree } = this.#table.parts.rows;
    if (this.#builder) {
      this.#table.home.forest.replace(tree, {
        ...this.#builder.finish(),
        sequence: tree.root.sequence,
      });
      this.#builder = undefined;
    }
  }
}
