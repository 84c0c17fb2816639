import { describeValue, isRecord, messageOf } from '@kit/internal';
import { damaged, IsamError } from '../errors.js';
import type { ByteWriter } from '../storage/byte-writer.js';
import { MAX_CHAIN_LENGTH } from '../storage/chain.js';
import { Column, type ColumnSchema } from './column.js';
import { type RowBuilder, rowBuilder, type StoredRow } from './row-builder.js';
import type { RowReader } from './strings.js';

/** One prepared value, or `null`, for each column in stored order. */
export type Values = unknown[];

const MAX_ROW_SIZE = MAX_CHAIN_LENGTH;

/** Turns a table's rows into bytes and back. */
export class RowCodec {
  readonly columns: readonly Column[];
  readonly #table: string;
  readonly #names: Set<string>;
  readonly #build: RowBuilder;

  constructor(table: string, schemas: readonly ColumnSchema[]) {
    this.columns = schemas.map((schema, index) => new Column(table, schema, index));
    this.#table = table;
    this.#names = new Set(['id', ...schemas.map(({ name }) => name)]);
    this.#build = rowBuilder(this.columns);
  }

  /** Checks a whole row. */
  prepare(row: unknown): Values {
    this.#checkNames(row);
    return this.columns.map((column) => column.prepareToStore(column.valueIn(row)));
  }

  /** Checks part of a row. A column that it leaves out gives `undefined`. */
  prepareChanges(changes: unknown): Values {
    this.#checkNames(changes);
    return this.columns.map((column) => {
      const value = column.valueIn(changes);
      return value === undefined ? undefined : column.prepareToStore(value);
    });
  }

  /** The values of a row that was read, which can be refused only if the file is damaged. */
  prepareStored(row: StoredRow): Values {
    try {
      return this.prepare(row);
    } catch (cause) {
      throw damaged(`in row ${row.id}, ${messageOf(cause)}`, { cause });
    }
  }

  encode(out: ByteWriter, values: Values): void {
    // The count will let rows that predate an added column stay as they are.
    out.reset().varint(values.length);
    for (const { index, nullable, codec } of this.columns) {
      const value = values[index];
      if (nullable) {
        out.byte(value === null ? 0 : 1);
      }
      if (value !== null) {
        this.#checkSize(out, leastSizeOf(value));
        codec.write(out, value);
      }
    }
    this.#checkSize(out, 0);
  }

  decode(reader: RowReader, id: number): StoredRow {
    if (reader.varint() === this.columns.length) {
      const row = this.#build(reader, id);
      if (reader.position === reader.end) {
        return row;
      }
    }
    throw damaged(`row ${id} of ${this.#table} does not fit the table's columns`);
  }

  #checkNames(row: unknown): asserts row is Record<string, unknown> {
    if (!isRecord(row)) {
      const message = `a row of ${this.#table} must be an object, got ${describeValue(row)}`;
      throw new IsamError('INVALID_ARGUMENT', message);
    }
    for (const name in row) {
      if (!this.#names.has(name)) {
        throw new IsamError(
          'UNKNOWN_COLUMN',
          `${this.#table} has no column ${describeValue(name)}`,
        );
      }
    }
  }

  #checkSize(out: ByteWriter, toCome: number): void {
    if (out.length + toCome > MAX_ROW_SIZE) {
      out.reset();
      throw new IsamError('VALUE_TOO_LONG', `a row of ${this.#table} can take at most 256 MiB`);
    }
  }
}

/** Lets a huge value be refused before it is copied. */
export function leastSizeOf(prepared: unknown): number {
  if (typeof prepared === 'string') {
    return prepared.length;
  }
  return typeof prepared === 'object' && prepared !== null ? (prepared as Uint8Array).length : 0;
}
