import { describeValue } from '@kit/internal';
import { isIterable } from '../arguments.js';
import { KeyCodec, KeyEntry, type KeySchema } from '../codec/key.js';
import { lastRecordNumber } from '../codec/record-number.js';
import { RowCodec, type Values } from '../codec/row.js';
import type { StoredRow } from '../codec/row-builder.js';
import { damaged, IsamError } from '../errors.js';
import { ByteReader } from '../storage/byte-reader.js';
import type { ByteWriter } from '../storage/byte-writer.js';
import { cellEnd, isChained, keyEnd, keyStart, valueStart } from '../tree/cell.js';
import { TreeCursor } from '../tree/cursor.js';
import type { Forest } from '../tree/forest.js';
import type { Tree } from '../tree/tree.js';
import type { LiveTable } from './live-table.js';
import type { Rows } from './rows.js';
import type { StoredKey } from './stored-table.js';

export type Compute = (row: StoredRow) => Iterable<object>;

/** The record number of the key entry that a cursor is on. */
export function recordNumberAt(cursor: TreeCursor): number {
  const { bytes } = cursor;
  const cell = cursor.cell();
  if (isChained(bytes, cell)) {
    const value = cursor.openValue(new ByteReader());
    return lastRecordNumber(value.bytes, value.position, value.end);
  }
  const start = valueStart(bytes, cell);
  const end = cellEnd(bytes, cell);
  return end > start
    ? lastRecordNumber(bytes, start, end)
    : lastRecordNumber(bytes, keyStart(bytes, cell), keyEnd(bytes, cell));
}

/**
 * One key's tree, and the entries that each row should have there. A change is first planned for
 * every key, which may refuse it, and only then applied, so a refused row changes nothing.
 */
export abstract class KeyIndex {
  readonly table: LiveTable;
  readonly schema: KeySchema;
  readonly codec: KeyCodec;
  readonly tree: Tree;
  /** A computed key's function, once the application has given it. */
  compute: Compute | undefined;
  /** What stopped the last build in the background. */
  failure: unknown;
  protected readonly forest: Forest;
  protected readonly cursor: TreeCursor;
  readonly #recordCodec: RowCodec | undefined;

  constructor(table: LiveTable, { schema, tree }: StoredKey, rows: Rows) {
    const { forest, catalog } = table.home;
    this.table = table;
    this.schema = schema;
    this.forest = forest;
    this.tree = forest.tree(tree);
    this.cursor = new TreeCursor(this.tree);
    this.#recordCodec =
      schema.columns && new RowCodec(`${table.name}.${schema.name}`, schema.columns);
    const { columns } = this.#recordCodec ?? rows.codec;
    this.codec = new KeyCodec(table.name, schema, columns, (tag) => catalog.collation(tag));
  }

  /** `before` is absent for a new row, and `after` for a deleted one. */
  abstract plan(id: number, before: Values | undefined, after: Values | undefined): void;
  abstract apply(): void;

  /** Calls `visit` with each different entry of a row. The entry is good until the next. */
  abstract forEachEntry(id: number, values: Values, visit: (entry: KeyEntry) => void): void;

  /** Like `forEachEntry`, for a row whose entries the caller is about to add. */
  admit(id: number, values: Values, visit: (entry: KeyEntry) => void): void {
    this.forEachEntry(id, values, visit);
  }

  get isComputed(): boolean {
    return this.#recordCodec !== undefined;
  }

  /** False for a computed key whose function is not at hand. */
  get canMakeEntries(): boolean {
    return !this.isComputed || this.compute !== undefined;
  }

  checkCanMakeEntries(): void {
    if (!this.canMakeEntries) {
      const advice = 'open the table with a definition that has its function';
      throw new IsamError('COMPUTE_MISSING', `${this.codec.label} is computed; ${advice}`);
    }
  }

  /** The terms of each entry of a stored row, by the entry's key. */
  termsByKey(id: number): Map<string, unknown[]> {
    const values = this.table.parts.rows.valuesOf(id);
    const entry = new KeyEntry();
    const found = new Map<string, unknown[]>();
    this.codec.forEachCombination(values ? this.sourcesOf(id, values) : [], (terms, source) => {
      this.codec.encodeEntry(entry, terms, source, id);
      found.set(entry.key.toLatin1(), terms);
    });
    return found;
  }

  /** The row that an entry lists. */
  row(id: number): StoredRow {
    const row = this.table.parts.rows.get(id);
    if (!row) {
      throw damaged(`${this.codec.label} lists row ${id}, which does not exist`);
    }
    return row;
  }

  /** The error for a second row that wants the entry `key`, which row `id` has. */
  duplicate(key: ByteWriter, id: number): IsamError {
    const terms = this.termsByKey(id).get(key.toLatin1());
    const values = terms ? this.codec.describe(terms) : 'those values';
    const message = `${this.codec.label} is unique, and row ${id} already has ${values}`;
    return new IsamError('DUPLICATE_KEY', message);
  }

  /** True if the change leaves this key's entries as they are. */
  protected isUntouched(before: Values | undefined, after: Values | undefined): boolean {
    if (!before || !after || this.isComputed) {
      return false;
    }
    return this.codec.inputs.every(({ index }) => before[index] === after[index]);
  }

  protected remove(key: ByteWriter): void {
    if (!this.cursor.seek(key)) {
      throw damaged(`${this.codec.label} lacks the entry of a row`);
    }
    this.forest.remove(this.cursor, key);
  }

  protected sourcesOf(id: number, values: Values): Iterable<Values> {
    return this.#recordCodec ? this.#computed(this.#recordCodec, id, values) : [values];
  }

  #computed(recordCodec: RowCodec, id: number, values: Values): Values[] {
    const { table, codec } = this;
    this.checkCanMakeEntries();
    const compute = this.compute as Compute;
    // A fresh row, as it will read back, so that the function sees the same one every time.
    const row = table.parts.rows.codec.toRow(values, id);
    return table.whileBusy('computing a key', () => {
      const records = compute(row);
      if (!isIterable(records)) {
        const message = `compute of ${codec.label} must give an array or other iterable`;
        throw new IsamError('INVALID_VALUE', `${message}, got ${describeValue(records)}`);
      }
      const sources: Values[] = [];
      for (const record of records) {
        codec.checkCount(sources.push(recordCodec.prepare(record)));
      }
      return sources;
    });
  }
}
