import { isUint8Array } from 'node:util/types';
import { describeValue, isRecord, messageOf } from '@kit/internal';
import { damaged, IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { MAX_CHAIN_LENGTH } from '../storage/chain.js';
import type { ChunkSource } from './blob.js';
import { Column, type ColumnSchema } from './column.js';
import { type RowBuilder, rowBuilder, type StoredRow } from './row-builder.js';
import { RowReader } from './strings.js';

/** One prepared value, or `null`, for each column in stored order. */
export type Values = unknown[];

const MAX_ROW_SIZE = MAX_CHAIN_LENGTH;

/** Turns a table's rows, or a key's records, into bytes and back. */
export class RowCodec {
  readonly columns: readonly Column[];
  /** The record number, as if it were a column. A key's records have none. */
  readonly idColumn: Column | undefined;
  readonly #table: string;
  readonly #names: Set<string>;
  /** By number of values, since a row that predates a column is stored without it. */
  readonly #builders: RowBuilder[] = [];

  constructor(
    table: string,
    schemas: readonly ColumnSchema[],
    idName?: string,
    blobs?: ChunkSource,
  ) {
    this.columns = schemas.map((schema, index) => new Column(table, schema, index, blobs));
    this.#table = table;
    this.#names = new Set(schemas.map(({ name }) => name));
    if (idName !== undefined) {
      this.idColumn = new Column(table, { name: idName, type: 'integer', nullable: false }, -1);
      this.#names.add(idName);
    }
  }

  has(name: string): boolean {
    return this.#names.has(name);
  }

  /** The column with this name, which may be the record number. */
  column(name: string): Column {
    const column = [...this.columns, this.idColumn].find((candidate) => candidate?.name === name);
    if (!column) {
      throw this.#unknown(name);
    }
    return column;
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
  prepareStored(row: StoredRow, id: number): Values {
    try {
      return this.prepare(row);
    } catch (cause) {
      throw damaged(`in row ${id}, ${messageOf(cause)}`, { cause });
    }
  }

  encode(out: ByteWriter, values: Values): void {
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
    const count = reader.varint();
    const row = (this.#builders[count] ?? this.#newBuilder(count))?.(reader, id);
    if (!row || reader.position !== reader.end) {
      throw damaged(`row ${id} of ${this.#table} does not fit the table's columns`);
    }
    return row;
  }

  /** The row that these values will read back as. */
  toRow(values: Values, id: number): StoredRow {
    const encoded = new ByteWriter();
    this.encode(encoded, values);
    return this.decode(new RowReader().open(encoded.bytes, 0, encoded.length), id);
  }

  #newBuilder(count: number): RowBuilder | undefined {
    const { columns } = this;
    if (
      count > 0 &&
      count <= columns.length &&
      columns.slice(count).every(({ nullable }) => nullable)
    ) {
      this.#builders[count] = rowBuilder(columns, count, this.idColumn?.name);
    }
    return this.#builders[count];
  }

  #unknown(name: string): IsamError {
    return new IsamError('UNKNOWN_COLUMN', `${this.#table} has no column ${describeValue(name)}`);
  }

  #checkNames(row: unknown): asserts row is Record<string, unknown> {
    if (!isRecord(row)) {
      const message = `a row of ${this.#table} must be an object, got ${describeValue(row)}`;
      throw new IsamError('INVALID_ARGUMENT', message);
    }
    for (const name in row) {
      if (!this.#names.has(name)) {
        throw this.#unknown(name);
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
  return typeof prepared === 'object' && isUint8Array(prepared) ? prepared.length : 0;
}
