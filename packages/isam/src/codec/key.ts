import { describeValue } from '@kit/internal';
import { IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { MAX_KEY_LENGTH } from '../tree/cell.js';
import type { BoundCodec } from './bounds.js';
import type { Column, ColumnSchema } from './column.js';
import { MAX_RECORD_NUMBER_SIZE, recordNumberStart, writeRecordNumber } from './record-number.js';
import { leastSizeOf, RowCodec, type Values } from './row.js';
import type { StoredRow } from './row-builder.js';
import { type CollationSource, type Form, Segment, type SegmentSchema } from './segment.js';
import type { RowReader } from './strings.js';

export interface KeySchema {
  name: string;
  unique: boolean;
  segments: SegmentSchema[];
  /** The columns that each entry carries. */
  data?: string[];
  /** A computed key has these, and its segments and data come from them. */
  columns?: ColumnSchema[];
  version?: number;
  recompute?: true;
}

/** What a key's tree holds for one combination of terms. */
export class KeyEntry {
  readonly key = new ByteWriter();
  readonly value = new ByteWriter();
}

const MAX_SEGMENTS_SIZE = MAX_KEY_LENGTH - MAX_RECORD_NUMBER_SIZE;
const MAX_ENTRIES_PER_ROW = 1_000_000;

/**
 * Turns a key's values into bytes that sort as the key does. The values come from a source: a row,
 * or one of the records that the application computes from it.
 */
export class KeyCodec implements BoundCodec {
  /** `table.key`, for messages. */
  readonly label: string;
  readonly segments: readonly Segment[];
  readonly isUnique: boolean;
  /** True if some entries may hold a value cut short. */
  readonly hasLimit: boolean;
  /** The columns that an entry depends on. */
  readonly inputs: readonly Column[];
  readonly #carried: Column[];
  readonly #dataCodec: RowCodec | undefined;
  readonly #data = new ByteWriter();

  constructor(
    table: string,
    schema: KeySchema,
    columns: readonly Column[],
    collations: CollationSource,
  ) {
    const named = (wanted: string): Column => columns.find(({ name }) => name === wanted) as Column;
    this.label = `${table}.${schema.name}`;
    this.isUnique = schema.unique;
    this.segments = schema.segments.map(
      (part) => new Segment(named(part.column), part, collations),
    );
    this.hasLimit = schema.segments.some(({ limit }) => limit !== undefined);
    this.#carried = schema.data?.map(named) ?? [];
    this.#dataCodec = schema.data && new RowCodec(this.label, this.#carried);
    this.inputs = [...this.segments.map(({ column }) => column), ...this.#carried];
  }

  /** For a key with no multi segment: puts its terms in `terms`. `false` if the source has none. */
  takeTerms(source: Values, terms: unknown[]): boolean {
    for (let index = 0; index < this.segments.length; index++) {
      const segment = this.segments[index];
      const prepared = source[segment.column.index];
      if (prepared === null && segment.schema.required) {
        return false;
      }
      terms[index] = segment.termOf(prepared);
    }
    return true;
  }

  /** Every choice of one term from each segment, for each source in turn. */
  forEachCombination(
    sources: Iterable<Values>,
    visit: (terms: unknown[], source: Values) => void,
  ): void {
    const isMulti = this.segments.some((segment) => segment.isMulti);
    let total = 0;
    for (const source of sources) {
      if (!isMulti) {
        const terms = new Array(this.segments.length);
        if (this.takeTerms(source, terms)) {
          visit(terms, source);
        }
        continue;
      }
      const choices = this.segments.map((segment) => {
        const prepared = source[segment.column.index];
        if (segment.schema.on === 'substring') {
          this.checkCount(leastSizeOf(prepared));
        }
        return segment.termsOf(prepared);
      });
      const count = choices.reduce((product, terms) => product * terms.length, 1);
      total += count;
      this.checkCount(total);
      for (let number = 0; number < count; number++) {
        visit(nthCombination(choices, number), source);
      }
    }
  }

  /**
   * Where duplicates are allowed, the record number ends the tree's key and so breaks ties.
   * Otherwise it is in the tree's value, and a duplicate is simply a key that is already there.
   */
  encodeEntry({ key, value }: KeyEntry, terms: unknown[], source: Values, id: number): void {
    const cutAt = this.#writeTerms(key.reset(), terms, 'stored');
    const endsInId = this.#endsInId(terms);
    if (endsInId) {
      writeRecordNumber(key, id);
    }
    value.reset();
    if (this.hasLimit) {
      value.varint(cutAt);
    }
    if (this.#dataCodec) {
      this.#dataCodec.encode(
        this.#data,
        this.#carried.map(({ index }) => source[index]),
      );
      value.append(this.#data.bytes, 0, this.#data.length);
    }
    if (!endsInId || value.length > 0) {
      writeRecordNumber(value, id);
    }
  }

  /** The key that an entry would have if nothing were cut. */
  encodeWholeKey(key: ByteWriter, terms: unknown[], id: number): ByteWriter {
    this.#writeTerms(key.reset(), terms, 'whole');
    return this.#endsInId(terms) ? writeRecordNumber(key, id) : key;
  }

  /** The columns that an entry carries, from its value. */
  decodeData(value: RowReader): StoredRow {
    if (!this.#dataCodec) {
      return {};
    }
    value.end = recordNumberStart(value.bytes, value.position, value.end);
    if (this.hasLimit) {
      value.varint();
    }
    return this.#dataCodec.decode(value, 0);
  }

  encodePrefix(given: unknown, argument: string, form: Form = 'whole'): ByteWriter {
    const prefix = new ByteWriter();
    for (const [index, term] of this.#searchTerms(given, argument).entries()) {
      this.segments[index].write(prefix, term, form);
    }
    return prefix;
  }

  encodeStart(given: unknown): ByteWriter {
    const terms = this.#searchTerms(given, 'prefix');
    const last = terms.pop() ?? null;
    if (last === null || !this.segments[terms.length].hasStarts) {
      const message = `the last value of a prefix of ${this.label} must be text or bytes`;
      throw new IsamError('INVALID_ARGUMENT', `${message}, for a segment that holds them`);
    }
    const start = new ByteWriter();
    this.#writeTerms(start, terms, 'whole');
    this.segments[terms.length].writeStart(start, last, 'whole');
    return start;
  }

  /** True if the stored entries with this many equal leading values are together, and in order. */
  isSettledBy(count: number): boolean {
    return this.segments.every(
      ({ schema }, index) =>
        schema.limit === undefined || (index < count && schema.on !== 'substring'),
    );
  }

  /** The key's columns and an entry's terms, for messages. */
  describe(terms: unknown[]): string {
    const parts = this.segments.map(
      (segment, index) =>
        `${segment.column.name} = ${describeValue(segment.valueOf(terms[index]))}`,
    );
    return parts.join(', ');
  }

  #searchTerms(given: unknown, argument: string): unknown[] {
    const { segments } = this;
    if (!Array.isArray(given) || given.length > segments.length) {
      const names = segments.map(({ column }) => column.name).join(', ');
      const message = `${argument} of ${this.label} must be [${names}] or a leading part of that`;
      throw new IsamError('INVALID_ARGUMENT', `${message}, got ${describeValue(given)}`);
    }
    const terms: unknown[] = [];
    for (let index = 0; index < given.length; index++) {
      terms.push(segments[index].searchTerm(given[index]));
    }
    return terms;
  }

  /** As in SQL, a missing value is not a duplicate of another missing value. */
  #endsInId(terms: unknown[]): boolean {
    return !this.isUnique || terms.includes(null);
  }

  /** Gives where the first term that was cut ends, or 0. */
  #writeTerms(key: ByteWriter, terms: unknown[], form: Form): number {
    let cutAt = 0;
    for (let index = 0; index < terms.length; index++) {
      const segment = this.segments[index];
      if (form === 'stored' && segment.schema.limit === undefined) {
        this.#checkSize(key.length + leastSizeOf(terms[index]));
      }
      const cut = segment.write(key, terms[index], form);
      cutAt ||= cut;
    }
    if (form === 'stored') {
      this.#checkSize(key.length);
    }
    return cutAt;
  }

  #checkSize(size: number): void {
    if (size > MAX_SEGMENTS_SIZE) {
      const message = `${this.label} can take at most ${MAX_SEGMENTS_SIZE} bytes for a row`;
      const advice = 'A segment with a limit takes values of any length';
      throw new IsamError(
        'KEY_TOO_LONG',
        `${message}, and this one needs ${size} or more. ${advice}`,
      );
    }
  }

  checkCount(count: number): void {
    if (count > MAX_ENTRIES_PER_ROW) {
      const message = `${this.label} can have at most ${MAX_ENTRIES_PER_ROW} entries for a row`;
      throw new IsamError('LIMIT_REACHED', `${message}, and this one needs ${count} or more`);
    }
  }
}

function nthCombination(choices: unknown[][], number: number): unknown[] {
  let rest = number;
  return choices.map((terms) => {
    const term = terms[rest % terms.length];
    rest = Math.floor(rest / terms.length);
    return term;
  });
}
