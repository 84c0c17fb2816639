import type { Values } from '../codec/row.js';
import { ByteReader } from '../storage/byte-reader.js';
import type { ByteWriter } from '../storage/byte-writer.js';
import { compareBytes } from '../storage/bytes.js';
import { blobsIn, chunkCount } from '../table/blob-store.js';
import type { KeyIndex } from '../table/key-index.js';
import type { LiveTable } from '../table/live-table.js';
import { ComputedIndex } from '../table/multi-entry-index.js';
import { CATALOG_TREE, treesOf } from '../table/stored-table.js';
import type { Tables } from '../table/tables.js';
import { checkStore } from '../tree/check.js';
import { TreeCursor } from '../tree/cursor.js';
import { Problems } from '../tree/problems.js';

/** What `check` found wrong, if anything. */
export interface CheckResult {
  ok: boolean;
  /** What is wrong, in words. At most 100. */
  problems: string[];
}

export function checkDatabase(tables: Tables): CheckResult {
  const { store } = tables.home;
  const problems = new Problems();
  store.checkUsable();
  checkStore(store, problems);
  // Rows can be walked safely only in sound trees.
  if (problems.list.length === 0) {
    problems.attempt('the catalog', () => {
      const all = tables.all();
      checkOwners(tables, all, problems);
      for (const table of all) {
        problems.attempt(`table ${table.name}`, () => checkTable(table, problems));
      }
    });
  }
  return { ok: problems.list.length === 0, problems: problems.list };
}

function checkOwners({ home }: Tables, all: LiveTable[], problems: Problems): void {
  const owned = [CATALOG_TREE, ...all.flatMap(({ parts }) => treesOf(parts.stored))];
  const distinct = new Set(owned);
  if (distinct.size < owned.length) {
    problems.add('two tables share a tree');
  }
  for (const { id, root } of home.forest.trees()) {
    if (root.count > 0 && !distinct.has(id)) {
      problems.add(`tree ${id} belongs to no table`);
    }
  }
}

/** If each row has its own entries in a key, and the counts agree, the key has no others. */
function checkTable(table: LiveTable, problems: Problems): void {
  const { rows, indexes, blobs } = table.use();
  const checkers = [...indexes.values()]
    .filter((index) => index.canMakeEntries || index instanceof ComputedIndex)
    .map((index) => new KeyChecker(index, problems));
  let count = 0;
  let chunks = 0;
  for (const [id, row] of rows.records()) {
    count++;
    if (id > rows.tree.root.sequence) {
      problems.add(`row ${id} of ${table.name} has a record number that was never given out`);
    }
    const values = rows.codec.prepareStored(row, id);
    for (const checker of checkers) {
      checker.checkRow(id, values);
    }
    for (const blob of blobs ? blobsIn(values) : []) {
      chunks += chunkCount(blob);
      if (!blobs?.isWhole(blob)) {
        problems.add(`a blob in row ${id} of ${table.name} is not whole`);
      }
    }
  }
  if (count !== rows.tree.root.count) {
    problems.add(`table ${table.name} has rows with impossible record numbers`);
  }
  for (const checker of checkers) {
    checker.checkCount();
  }
  if (blobs && blobs.tree.root.count !== chunks) {
    problems.add(
      `table ${table.name} has ${blobs.tree.root.count} parts of blobs where its rows need ${chunks}`,
    );
  }
}

class KeyChecker {
  readonly #index: KeyIndex;
  readonly #problems: Problems;
  readonly #cursor: TreeCursor;
  readonly #reader = new ByteReader();
  readonly #lastCovered: number;
  #entries = 0;

  constructor(index: KeyIndex, problems: Problems) {
    const isOnline = index.table.stateOf(index) === 'online';
    this.#index = index;
    this.#problems = problems;
    this.#cursor = new TreeCursor(index.tree);
    this.#lastCovered = isOnline ? Number.POSITIVE_INFINITY : index.tree.root.sequence;
  }

  checkRow(id: number, values: Values): void {
    const index = this.#index;
    if (id > this.#lastCovered) {
      return;
    }
    let isListed = true;
    index.forEachEntry(id, values, ({ key, value }) => {
      this.#entries++;
      isListed &&= this.#cursor.seek(key) && this.#holds(value);
    });
    if (!isListed) {
      this.#problems.add(`key ${index.codec.label} lacks row ${id}`);
    }
    if (index instanceof ComputedIndex && index.canMakeEntries && !index.isCurrent(id, values)) {
      const advice = 'if its function has changed, give it a new version';
      this.#problems.add(`key ${index.codec.label} is out of date for row ${id}; ${advice}`);
    }
  }

  checkCount(): void {
    const { codec, tree } = this.#index;
    if (tree.root.count !== this.#entries) {
      this.#problems.add(
        `key ${codec.label} has ${tree.root.count} entries where its rows give ${this.#entries}`,
      );
    }
  }

  #holds(value: ByteWriter): boolean {
    const { bytes, position, end } = this.#cursor.openValue(this.#reader);
    return compareBytes(bytes, position, end, value.bytes, value.length) === 0;
  }
}
