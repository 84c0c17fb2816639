// The objects that an application holds. Their classes stay inside the package.
import type {
  KeyName,
  KeyValues,
  NewRow,
  Row,
  RowChanges,
  TableDefinition,
} from './definition-types.js';

export interface DatabaseOptions {
  /** Bytes of memory for pages, brought within 128 KiB and 2 GiB. Default: 64 MiB. */
  cacheSize?: number;
  /** Share the file with other readers, and never write to it. Default: `false`. */
  readOnly?: boolean;
  /** Milliseconds to wait for another process to close the file, or `Infinity`. Default: 0. */
  lockTimeout?: number;
}

export interface CheckResult {
  ok: boolean;
  /** What is wrong, in words. At most 100. */
  problems: string[];
}

/** An open database. Every call is synchronous. */
export interface Database extends Disposable {
  /**
   * Opens a table, and creates it if it is new.
   *
   * @throws {IsamError} `SCHEMA_MISMATCH` if it was created with another definition.
   */
  table<const Definition extends TableDefinition>(definition: Definition): Table<Definition>;
  /**
   * Runs `work` so that all of its changes happen or none do, and gives its result. A throw rolls
   * it back. Transactions nest; when the outermost one returns, its changes are on disk.
   *
   * @throws {IsamError} `ASYNC_TRANSACTION` if `work` is async or returns a promise.
   */
  transaction<Result>(work: () => Result): Result;
  /** Verifies every page, row and key. Pages are read from the file, not from the cache. */
  check(): CheckResult;
  /** Leaves the database as one file and unlocks it. Closing again does nothing. */
  close(): void;
}

/** A table. A change made outside a transaction commits by itself; one that throws does nothing. */
export interface Table<Definition extends TableDefinition = TableDefinition> {
  readonly name: string;
  /**
   * Adds a row and gives its record number: the row's `id` if it has one, and otherwise one more
   * than the highest that the table has ever held.
   *
   * @throws {IsamError} `DUPLICATE_ID`, `DUPLICATE_KEY`, `INVALID_VALUE`, `VALUE_TOO_LONG`
   */
  add(row: NewRow<Definition>): number;
  get(id: number): Row<Definition> | undefined;
  /**
   * Changes the columns that `changes` has, and keeps the rest.
   *
   * @throws {IsamError} `ROW_NOT_FOUND`, `DUPLICATE_KEY`, `INVALID_VALUE`, `VALUE_TOO_LONG`
   */
  update(id: number, changes: RowChanges<Definition>): void;
  /** Gives `false` if there was no such row. */
  delete(id: number): boolean;
  /** The number of rows, in constant time. */
  count(): number;
  /** Every row, by record number. The loop may change the table, and sees what lies ahead of it. */
  scan(): IterableIterator<Row<Definition>>;
  key<Name extends KeyName<Definition>>(name: Name): Key<Definition, Name>;
}

/**
 * Limits on a key, each its whole values or a leading part. All that are given apply. "Greater"
 * means later in the key's order, so on a descending segment it selects smaller values.
 */
export interface Bounds<Values> {
  eq?: Values;
  gt?: Values;
  gte?: Values;
  lt?: Values;
  lte?: Values;
}

export interface RangeOptions<Values> extends Bounds<Values> {
  /** Go from the last row to the first. Default: `false`. */
  reverse?: boolean;
}

/** A table's rows in the order of one key. Rows with equal values are in order of record number. */
export interface Key<
  Definition extends TableDefinition = TableDefinition,
  Name extends KeyName<Definition> = KeyName<Definition>,
> {
  readonly name: Name;
  /** The first row with these values. */
  get(values: KeyValues<Definition, Name>): Row<Definition> | undefined;
  /** The row with `position` rows before it, in O(log n). A negative position has none. */
  at(position: number): Row<Definition> | undefined;
  /** The number of rows within the bounds, in O(log n). */
  count(bounds?: Bounds<KeyValues<Definition, Name>>): number;
  /**
   * The rows within the bounds. The loop may change the table, and sees what lies ahead of it,
   * except that a row moved ahead during its own turn does not come again.
   */
  range(options?: RangeOptions<KeyValues<Definition, Name>>): IterableIterator<Row<Definition>>;
}
