import { KeyEntry } from '../codec/key.js';
import { lastRecordNumber } from '../codec/record-number.js';
import type { Values } from '../codec/row.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { getUint16 } from '../storage/bytes.js';
import { FEWEST_TO_BUILD, TreeBuilder } from '../tree/builder.js';
import { TreeCursor } from '../tree/cursor.js';
import { RangeWalk } from '../tree/range.js';
import { type KeyIndex, recordNumberAt } from './key-index.js';
import type { LiveTable } from './live-table.js';
import { Sorter } from './sorter.js';

/** Takes one key's entries in order. */
interface Sink {
  add(entry: KeyEntry): void;
  finish(): void;
}

const LENGTH_SIZE = 2;
/** With this many new entries for each old one, a new tree is quicker to make, and fuller. */
const REBUILD_SHARE = 0.5;

/** Adds many entries to a table's keys, sorted first so that each page is written once. */
export class EntryLoader {
  readonly #sorter: Sorter;
  readonly #indexes: KeyIndex[];
  /** The key's place in `#indexes`, the entry's key and value, and the length of that key. */
  readonly #packed = new ByteWriter();
  /** How many entries each key is to get. */
  readonly #counts: number[];

  private constructor(table: LiveTable) {
    this.#sorter = new Sorter(table.home.spill);
    this.#indexes = [...table.parts.indexes.values()];
    this.#counts = this.#indexes.map(() => 0);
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
    const place = this.#indexes.indexOf(index);
    index.admit(id, values, ({ key, value }) => {
      const packed = this.#packed.reset();
      packed.byte(place);
      packed.append(key.bytes, 0, key.length).append(value.bytes, 0, value.length);
      packed.byte(key.length & 0xff);
      packed.byte(key.length >> 8);
      this.#sorter.add(packed);
      this.#counts[place]++;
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
        const worthBuilding = Math.max(FEWEST_TO_BUILD, index.tree.root.count * REBUILD_SHARE);
        const canBuild = this.#counts[current] >= worthBuilding;
        sink = canBuild ? merging(index, building(index)) : inserting(index);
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

/** Gives `sink` the entries that the key has now as well, each in its place and ahead of its equal. */
function merging(index: KeyIndex, sink: Sink): Sink {
  const cursor = new TreeCursor(index.tree);
  const walk = new RangeWalk(cursor);
  const old = new KeyEntry();
  function readOld(): boolean {
    const isOnEntry = walk.step();
    if (isOnEntry) {
      const { bytes, position, end } = cursor.openValue(new ByteReader());
      old.value.reset().append(bytes, position, end);
      cursor.copyKey(old.key);
    }
    return isOnEntry;
  }
  let hasOld = readOld();
  function passOld(upTo?: ByteWriter): void {
    while (hasOld && (!upTo || old.key.compare(upTo) <= 0)) {
      sink.add(old);
      hasOld = readOld();
    }
  }
  return {
    add(entry) {
      passOld(entry.key);
      sink.add(entry);
    },
    finish() {
      passOld();
      sink.finish();
    },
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
