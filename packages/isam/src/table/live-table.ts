import { describeValue } from '@kit/internal';
import { IsamError } from '../errors.js';
import { emptyRoot } from '../storage/root.js';
import type { Forest } from '../tree/forest.js';
import type { Store } from '../tree/store.js';
import { BlobStore } from './blob-store.js';
import type { Catalog } from './catalog.js';
import type { Compute, KeyIndex } from './key-index.js';
import { ComputedIndex, MultiEntryIndex } from './multi-entry-index.js';
import { Rows } from './rows.js';
import { SingleEntryIndex } from './single-entry-index.js';
import type { Spill } from './sorter.js';
import { type KeyState, type StoredKey, type StoredTable, treesOf } from './stored-table.js';

/** Where tables live: the file, the temporary space beside it, or a snapshot. */
export interface Home {
  store: Store;
  forest: Forest;
  catalog: Catalog;
  spill: Spill;
  checkUsable(): void;
  checkWritable(): void;
  /** Hears that a table may have a key to build in the background. */
  onKeyToBuild(table: LiveTable): void;
}

/** A table under one definition. A new definition makes new parts, so a rollback is simple. */
export interface TableParts {
  stored: StoredTable;
  rows: Rows;
  blobs: BlobStore | undefined;
  indexes: Map<string, KeyIndex>;
  online: KeyIndex[];
  /** These cover only the rows up to the record number in their tree's sequence. */
  offline: KeyIndex[];
}

export type Computes = ReadonlyMap<string, Compute | undefined>;

/** An open table, which outlasts changes to its definition. */
export class LiveTable {
  readonly home: Home;
  readonly name: string;
  parts: TableParts;
  /** Completes "the table ..." once it no longer exists. */
  fate: string | undefined;
  #business: string | undefined;

  constructor(home: Home, stored: StoredTable) {
    this.home = home;
    this.name = stored.name;
    this.parts = this.#partsOf(stored, undefined);
  }

  get isUsable(): boolean {
    return this.fate === undefined && this.#business === undefined;
  }

  /** The parts, if the table can be used now. */
  use(): TableParts {
    this.home.checkUsable();
    if (this.fate !== undefined) {
      throw new IsamError('TABLE_NOT_FOUND', `table ${this.name} ${this.fate}`);
    }
    if (this.#business !== undefined) {
      throw new IsamError(
        'BUSY',
        `table ${this.name} cannot be used while it is ${this.#business}`,
      );
    }
    return this.parts;
  }

  /** Like `use`, for a loop that began under `parts`. */
  resume({ rows }: TableParts): TableParts {
    const parts = this.use();
    if (parts.rows.tree !== rows.tree || parts.rows.idColumn !== rows.idColumn) {
      throw new IsamError('SCHEMA_MISMATCH', `table ${this.name} was migrated in the meantime`);
    }
    return parts;
  }

  index(name: string): KeyIndex {
    const { indexes } = this.parts;
    const index = indexes.get(name);
    if (!index) {
      const known = [...indexes.keys()].join(', ') || 'none';
      const message = `${this.name} has no key ${describeValue(name)}; its keys are: ${known}`;
      throw new IsamError('KEY_NOT_FOUND', message);
    }
    return index;
  }

  stateOf(index: KeyIndex): KeyState {
    return (this.parts.stored.keys.find(({ tree }) => tree === index.tree.id) as StoredKey).state;
  }

  /** Runs a change that refuses bad input before it touches a tree. */
  change<Result>(work: () => Result): Result {
    this.use();
    this.home.checkWritable();
    return this.home.store.change(this.home.forest, work);
  }

  /** Runs a change that may be refused halfway. */
  transaction<Result>(work: () => Result): Result {
    this.use();
    this.home.checkWritable();
    return this.home.store.transaction(work);
  }

  /** Runs the application's code in the middle of a change, when the table is not in order. */
  whileBusy<Result>(business: string, work: () => Result): Result {
    const before = this.#business;
    this.#business = business;
    try {
      return work();
    } finally {
      this.#business = before;
    }
  }

  /** Takes the functions of computed keys. */
  learn(computes: Computes): void {
    for (const [name, index] of this.parts.indexes) {
      index.compute = computes.get(name) ?? index.compute;
    }
    this.#announce();
  }

  /** Stores a new definition in the open transaction. The caller fills and drops trees to suit. */
  redefine(stored: StoredTable): void {
    const before = this.parts;
    this.home.catalog.put(stored);
    this.parts = this.#partsOf(stored, before);
    this.home.forest.onRollback(() => {
      this.parts = before;
      this.#announce();
    });
    this.#announce();
  }

  setState(index: KeyIndex, state: KeyState): void {
    const { stored } = this.parts;
    const keys = stored.keys.map((key) => (key.tree === index.tree.id ? { ...key, state } : key));
    this.redefine({ ...stored, keys });
  }

  /** Frees the trees of an earlier definition, apart from those in `kept`. */
  dropTrees(stored: StoredTable, kept: number[]): void {
    const { forest } = this.home;
    for (const id of treesOf(stored).filter((tree) => !kept.includes(tree))) {
      forest.replace(forest.tree(id), emptyRoot());
    }
  }

  #announce(): void {
    if (this.parts.offline.length > 0) {
      this.home.onKeyToBuild(this);
    }
  }

  #partsOf(stored: StoredTable, before: TableParts | undefined): TableParts {
    const { forest } = this.home;
    const blobs = this.#blobsOf(stored, before?.blobs);
    const rows = new Rows(stored, forest.tree(stored.rowTree), blobs);
    const parts: TableParts = { stored, rows, blobs, indexes: new Map(), online: [], offline: [] };
    for (const key of stored.keys) {
      const known = before?.indexes.get(key.schema.name);
      const index = known?.tree.id === key.tree ? known : this.#newIndex(key, rows);
      parts.indexes.set(key.schema.name, index);
      (key.state === 'online' ? parts.online : parts.offline).push(index);
    }
    return parts;
  }

  #blobsOf({ blobTree }: StoredTable, known: BlobStore | undefined): BlobStore | undefined {
    const { forest, checkUsable } = this.home;
    if (blobTree === undefined) {
      return undefined;
    }
    return known?.tree.id === blobTree
      ? known
      : new BlobStore(forest, forest.tree(blobTree), checkUsable);
  }

  #newIndex(key: StoredKey, rows: Rows): KeyIndex {
    if (key.schema.columns) {
      return new (key.schema.recompute ? MultiEntryIndex : ComputedIndex)(this, key, rows);
    }
    const isMulti = key.schema.segments.some(({ on }) => on !== undefined && on !== 'presence');
    return isMulti ? new MultiEntryIndex(this, key, rows) : new SingleEntryIndex(this, key, rows);
  }
}
