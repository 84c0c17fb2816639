import { describeValue } from '@kit/internal';
import { IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { MAX_KEY_LENGTH } from '../tree/cell.js';
import type { Column } from './column.js';
import { invertFrom } from './numbers.js';
import { MAX_RECORD_NUMBER_SIZE, writeRecordNumber } from './record-number.js';
import { leastSizeOf, type Values } from './row.js';

export interface KeySchema {
  name: string;
  unique: boolean;
  segments: { column: string; descending: boolean }[];
}

interface Segment {
  column: Column;
  descending: boolean;
}

/** What a key's tree holds for one row. */
export class KeyEntry {
  readonly key = new ByteWriter();
  readonly value = new ByteWriter();
}

const MAX_SEGMENTS_SIZE = MAX_KEY_LENGTH - MAX_RECORD_NUMBER_SIZE;

/** Turns a key's values into bytes that sort as the key does. */
export class KeyCodec {
  /** `table.key`, for messages. */
  readonly label: string;
  readonly #segments: Segment[];
  readonly #unique: boolean;

  constructor(table: string, schema: KeySchema, columns: readonly Column[]) {
    this.label = `${table}.${schema.name}`;
    this.#unique = schema.unique;
    this.#segments = schema.segments.map(({ column, descending }) => ({
      column: columns.find(({ name }) => name === column) as Column,
      descending,
    }));
  }

  /**
   * Where duplicates are allowed, the record number ends the tree's key and so breaks ties.
   * Otherwise it is the tree's value, and a duplicate is simply a key that is already there.
   */
  encodeEntry({ key, value }: KeyEntry, values: Values, id: number): void {
    key.reset();
    value.reset();
    let isUnique = this.#unique;
    for (const segment of this.#segments) {
      const prepared = values[segment.column.index];
      // As in SQL, a missing value is not a duplicate of another missing value.
      isUnique &&= prepared !== null;
      this.#checkSize(key.length + leastSizeOf(prepared));
      writeSegment(key, segment, prepared);
    }
    this.#checkSize(key.length);
    writeRecordNumber(isUnique ? value : key, id);
  }

  /** The bytes that every entry with these leading values starts with. */
  encodePrefix(given: unknown, argument: string): ByteWriter {
    const segments = this.#segments;
    if (!Array.isArray(given) || given.length > segments.length) {
      const names = segments.map(({ column }) => column.name).join(', ');
      const message = `${argument} of ${this.label} must be [${names}] or a leading part of that`;
      throw new IsamError('INVALID_ARGUMENT', `${message}, got ${describeValue(given)}`);
    }
    const prefix = new ByteWriter();
    for (let index = 0; index < given.length; index++) {
      writeSegment(prefix, segments[index], segments[index].column.prepareToFind(given[index]));
    }
    return prefix;
  }

  /** The key's columns and what a row has in them, for messages. */
  describe(row: Record<string, unknown>): string {
    const names = this.#segments.map(({ column }) => column.name);
    return names.map((name) => `${name} = ${describeValue(row[name])}`).join(', ');
  }

  #checkSize(size: number): void {
    if (size > MAX_SEGMENTS_SIZE) {
      const message = `${this.label} can take at most ${MAX_SEGMENTS_SIZE} bytes for a row`;
      throw new IsamError('KEY_TOO_LONG', `${message}, and this one needs ${size} or more`);
    }
  }
}

function writeSegment(out: ByteWriter, { column, descending }: Segment, prepared: unknown): void {
  const start = out.length;
  if (column.nullable) {
    out.byte(prepared === null ? 0 : 1);
  }
  if (prepared !== null) {
    column.codec.writeKey?.(out, prepared);
  }
  if (descending) {
    invertFrom(out, start);
  }
}
