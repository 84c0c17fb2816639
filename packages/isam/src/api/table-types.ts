import type { Query, QueryOptions } from '../query/types.js';
import type {
  AnyDefinition,
  ColumnDefinition,
  IdName,
  InputOf,
  KeyFor,
  KeyName,
  NameOfType,
  NewRow,
  OwnKeys,
  Redefined,
  Row,
  RowChanges,
} from '../table/definition-types.js';
import type { KeyBuild } from '../table/migration.js';
import type { BlobSource } from '../table/staged-blob.js';
import type { Key, KeyCursor } from './key-types.js';

/** A table. A change made outside a transaction commits by itself; one that throws does nothing. */
export interface Table<Definition extends AnyDefinition = AnyDefinition> {
  readonly name: string;
  /**
   * Adds a row and gives its record number: the row's own if it has one, and otherwise one more
   * than the highest that the table has ever held or reserved.
   *
   * @throws {IsamError} `DUPLICATE_ID`, `DUPLICATE_KEY`, `INVALID_VALUE`, `VALUE_TOO_LONG`
   */
  add(row: NewRow<Definition>): number;
  /** Adds all of the rows or none, and gives how many. `rows` must not use this table. */
  addMany(rows: Iterable<NewRow<Definition>>): number;
  get(id: number): Row<Definition> | undefined;
  /**
   * Changes the columns that `changes` has, and keeps the rest.
   *
   * @throws {IsamError} `ROW_NOT_FOUND`, `DUPLICATE_KEY`, `INVALID_VALUE`, `VALUE_TOO_LONG`
   */
  update(id: number, changes: RowChanges<Definition>): void;
  /** Like `update`, but a nullable column that `row` leaves out becomes `null`. */
  replace(id: number, row: NewRow<Definition>): void;
  /** Gives `false` if there was no such row. */
  delete(id: number): boolean;
  /** Reads a stream to its end, and then makes it the blob of a row, whole or not at all. */
  writeBlob(
    id: number,
    column: NameOfType<Definition['columns'], 'blob'>,
    source: BlobSource,
  ): Promise<void>;

  /** Gives the first of `count` record numbers, default 1, that `add` will never choose. */
  reserveId(count?: number): number;
  /** The lowest record number in a range, ends included, that no row has now. In O(log² n). */
  findUnusedId(range?: { from?: number; to?: number }): number | undefined;

  /** The number of rows, in constant time. */
  count(): number;
  /** Every row, by record number. The loop may change the table, and sees what lies ahead of it. */
  scan(): IterableIterator<Row<Definition>>;
  /** A cursor in order of record number, whose finds take `[id]`. */
  cursor(): KeyCursor<Definition, readonly [number], Record<never, never>>;
  key<Name extends KeyName<Definition>>(name: Name): Key<Definition, Name>;
  /** @throws {IsamError} `INVALID_QUERY`, `UNKNOWN_COLUMN`, `INVALID_VALUE` */
  query(options?: QueryOptions<Definition>): Query<Definition>;

  /** The stored definition, written out in full. It has no `compute` functions. */
  describe(): AnyDefinition;
  /**
   * Adds a column, and gives this table with its new type. A nullable one takes constant time. With
   * `fill`, a value or a function of the row, every row is written again.
   */
  addColumn<const Name extends string, const Column extends ColumnDefinition>(
    name: Name,
    column: Column,
    options?: { fill?: InputOf<Column> | ((row: Row<Definition>) => InputOf<Column>) },
  ): Table<Redefined<Definition, Record<Name, Column>, OwnKeys<Definition>>>;
  /** Adds a key over the rows that are there, and gives this table with its new type. */
  addKey<
    const Name extends string,
    const New extends KeyFor<Definition['columns'], IdName<Definition>>,
  >(
    name: Name,
    key: New,
    options?: { build?: KeyBuild },
  ): Table<Redefined<Definition, unknown, OwnKeys<Definition> & Record<Name, New>>>;
  dropKey<Name extends KeyName<Definition>>(
    name: Name,
  ): Table<Redefined<Definition, unknown, Omit<OwnKeys<Definition>, Name>>>;
}
