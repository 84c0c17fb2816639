import { anInteger, oneOf } from '@kit/internal';
import {
  badArgument,
  checkArgument,
  checkInteger,
  checkOptions,
  isIterable,
} from '../arguments.js';
import type { StoredRow } from '../codec/row-builder.js';
import { type GivenQuery, OpenQuery } from '../query/query.js';
import { addColumn, addKey, dropKey } from '../table/alteration.js';
import { definitionOf } from '../table/definition.js';
import type { AnyDefinition, ColumnDefinition, KeyDefinition } from '../table/definition-types.js';
import type { LiveTable } from '../table/live-table.js';
import { KEY_BUILDS, type KeyBuild } from '../table/migration.js';
import { RowOrdering } from '../table/ordering.js';
import { OrderingCursor } from '../table/ordering-cursor.js';
import { RowWalk } from '../table/row-walk.js';
import { type GivenRow, RowWriter } from '../table/row-writer.js';
import { type BlobSource, stageBlob } from '../table/staged-blob.js';
import { schemaIn } from '../table/stored-table.js';
import { OpenKey } from './key.js';

const aRecordNumber = anInteger(1);
const anyValue = { expected: 'a value or a function', accepts: () => true };

/** Implements `Table`. */
export class OpenTable {
  static readonly #known = new WeakMap<LiveTable, OpenTable>();

  readonly name: string;
  readonly #table: LiveTable;
  readonly #writer: RowWriter;
  readonly #keys = new Map<string, OpenKey>();

  private constructor(table: LiveTable) {
    this.name = table.name;
    this.#table = table;
    this.#writer = new RowWriter(table);
  }

  static of(table: LiveTable): OpenTable {
    const open = OpenTable.#known.get(table) ?? new OpenTable(table);
    OpenTable.#known.set(table, open);
    return open;
  }

  add(row: GivenRow): number {
    return this.#writer.add(row);
  }

  addMany(rows: Iterable<GivenRow>): number {
    if (!isIterable(rows)) {
      throw badArgument('rows', 'an array or other iterable', rows);
    }
    return this.#writer.addMany(rows);
  }

  get(id: number): StoredRow | undefined {
    checkInteger('a record number', id);
    return this.#table.use().rows.get(id);
  }

  update(id: number, changes: GivenRow): void {
    checkInteger('a record number', id);
    this.#writer.update(id, changes);
  }

  replace(id: number, row: GivenRow): void {
    checkInteger('a record number', id);
    this.#writer.replace(id, row);
  }

  delete(id: number): boolean {
    checkInteger('a record number', id);
    return this.#writer.delete(id);
  }

  async writeBlob(id: number, column: string, source: BlobSource): Promise<void> {
    checkInteger('a record number', id);
    const { home } = this.#table;
    if (this.#table.use().rows.codec.column(column).type !== 'blob') {
      throw badArgument('column', `the name of a blob column of ${this.name}`, column);
    }
    home.checkWritable();
    const blob = await stageBlob(home.spill, source);
    try {
      this.#writer.update(id, { [column]: blob });
    } finally {
      blob.close();
    }
  }

  reserveId(count = 1): number {
    checkArgument('count', count, anInteger(1));
    return this.#writer.reserve(count);
  }

  findUnusedId(range: { from?: number; to?: number } = {}): number | undefined {
    checkOptions('findUnusedId', range, { from: aRecordNumber, to: aRecordNumber });
    const { from = 1, to = Number.MAX_SAFE_INTEGER } = range;
    const id = this.#table.use().rows.firstGap(from);
    return id <= to ? id : undefined;
  }

  count(): number {
    return this.#table.use().rows.tree.root.count;
  }

  scan(): IterableIterator<StoredRow> {
    this.#table.use();
    return rowsOf(this.#table);
  }

  cursor(): OrderingCursor {
    return new OrderingCursor(new RowOrdering(this.#table));
  }

  key(name: string): OpenKey {
    this.#table.index(name);
    const key = this.#keys.get(name) ?? new OpenKey(this.#table, name);
    this.#keys.set(name, key);
    return key;
  }

  query(options: GivenQuery = {}): OpenQuery {
    return new OpenQuery(this.#table, options);
  }

  describe(): AnyDefinition {
    return definitionOf(schemaIn(this.#table.use().stored));
  }

  addColumn(name: string, column: ColumnDefinition, options: { fill?: unknown } = {}): this {
    checkOptions('addColumn', options, { fill: anyValue });
    addColumn(this.#table, name, column, options.fill);
    return this;
  }

  addKey(name: string, key: KeyDefinition, options: { build?: KeyBuild } = {}): this {
    checkOptions('addKey', options, { build: oneOf(KEY_BUILDS) });
    addKey(this.#table, name, key, options.build ?? 'now');
    return this;
  }

  dropKey(name: string): this {
    dropKey(this.#table, name);
    return this;
  }
}

function* rowsOf(table: LiveTable): Generator<StoredRow, undefined> {
  const parts = table.use();
  const walk = new RowWalk(parts.rows.tree);
  for (let { rows } = parts; walk.step(); { rows } = table.resume(parts)) {
    yield walk.row(rows);
  }
}
