import { KeyEntry } from '../codec/key.js';
import { lastRecordNumber } from '../codec/record-number.js';
import type { Values } from '../codec/row.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { getUint16 } from '../storage/bytes.js';
import { FEWEST_TO_BUILD, TreeBuilder } from '../tree/builder.js';
import { TreeCursor } from '../tree/cursor.js';
import { type KeyIndex, recordNumberAt } from './key-index.js';
import type { LiveTable } from './live-table.js';
import { Sorter } from './sorter.js';

/** Takes one key's entries in order. */
interface Sink {
  add(entry: KeyEntry): void;
  finish(): void;
}

const LENGTH_SIZE = 2;

/** Adds many entries to a table's keys, sorted first so that each page is written once. */
export class EntryLoader {
  readonly #sorter: Sorter;
  readonly #indexes: KeyIndex[];
  /** The key's place in `#indexes`, the entry's key and value, and the length of that key. */
  readonly #packed = new ByteWriter();
  #count = 0;

  private constructor(table: LiveTable) {
    this.#sorter = new Sorter(table.home.spill);
    this.#indexes = [...table.parts.indexes.values()];
  }

  /** Runs `gather`, and then stores what it added. It needs a transaction of its own. */
  static run<Result>(table: LiveTable, gather: (loader: EntryLoader) => Result): Result {
    const loader = new EntryLoader(table);
    try {
      const result = gather(loader);
      loader.#store();
      return result;
    } finally {
      loader.#sorter.close();
    }
  }

  add(index: KeyIndex, id: number, values: Values): void {
    const packed = this.#packed;
    index.admit(id, values, ({ key, value }) => {
      packed.reset().byte(this.#indexes.indexOf(index));
      packed.append(key.bytes, 0, key.length).append(value.bytes, 0, value.length);
      packed.byte(key.length & 0xff);
      packed.byte(key.length >> 8);
      this.#sorter.add(packed);
      this.#count++;
    });
  }

  #store(): void {
    const entry = new KeyEntry();
    let current: number | undefined;
    let sink: Sink | undefined;
    for (const { bytes, length } of this.#sorter.sorted()) {
      if (!sink || bytes[0] !== current) {
        sink?.finish();
        current = bytes[0];
        const index = this.#indexes[current];
        const canBuild = index.tree.root.count === 0 && this.#count >= FEWEST_TO_BUILD;
        sink = canBuild ? building(index) : inserting(index);
      }
      const keyEnd = 1 + getUint16(bytes, length - LENGTH_SIZE);
      entry.key.reset().append(bytes, 1, keyEnd);
      entry.value.reset().append(bytes, keyEnd, length - LENGTH_SIZE);
      sink.add(entry);
    }
    sink?.finish();
  }
}

function building(index: KeyIndex): Sink {
  const { forest } = index.table.home;
  const builder = new TreeBuilder(forest.pager);
  const lastKey = new ByteWriter();
  let lastId = 0;
  return {
    add({ key, value }) {
      if (index.codec.isUnique && value.length > 0) {
        if (key.compare(lastKey) === 0) {
          throw index.duplicate(key, lastId);
        }
        lastKey.reset().append(key.bytes, 0, key.length);
        lastId = lastRecordNumber(value.bytes, 0, value.length);
      }
      builder.add(key, value);
    },
    finish: () =>
      forest.replace(index.tree, { ...builder.finish(), sequence: index.tree.root.sequence }),
  };
}

function inserting(index: KeyIndex): Sink {
  const cursor = new TreeCursor(index.tree);
  return {
    add({ key, value }) {
      if (cursor.seek(key)) {
        throw index.duplicate(key, recordNumberAt(cursor));
      }
      index.table.home.forest.put(cursor, key, value);
    },
    finish() {},
  };
}
