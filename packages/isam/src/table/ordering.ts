import { badArgument } from '../arguments.js';
import { type BoundCodec, type GivenBounds, rangeOf, startingWith } from '../codec/bounds.js';
import type { StoredRow } from '../codec/row-builder.js';
import { RowReader } from '../codec/strings.js';
import { IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { type Seeker, TreeCursor } from '../tree/cursor.js';
import type { KeyRange } from '../tree/range.js';
import type { Tree } from '../tree/tree.js';
import { WholeKeys, WholeSeeker } from './cut-order.js';
import { type KeyIndex, recordNumberAt } from './key-index.js';
import type { LiveTable, TableParts } from './live-table.js';
import { idOfRowAt } from './row-walk.js';
import { keyOfId } from './rows.js';

/** A table's rows in some order: that of their record numbers, or of a key. */
export interface Ordering {
  readonly table: LiveTable;
  readonly tree: Tree;
  readonly codec: BoundCodec;
  /** Equal for two orderings whose keys mean the same. */
  readonly identity: string;
  checkUsable(): void;
  newSeeker(): Seeker;
  idAt(seeker: Seeker): number;
  valuesAt(seeker: Seeker): unknown[];
  dataAt(seeker: Seeker): StoredRow;
  /** The key of the first entry of a row, if it has one. */
  keyOfRow(id: number): ByteWriter | undefined;
}

function encodeId(given: unknown, argument: string): ByteWriter {
  if (!Array.isArray(given) || given.length !== 1 || !Number.isSafeInteger(given[0])) {
    throw badArgument(argument, 'an array of one record number', given);
  }
  return keyOfId(given[0]);
}

export class RowOrdering implements Ordering {
  readonly table: LiveTable;
  readonly tree: Tree;
  readonly codec: BoundCodec = {
    encodePrefix: encodeId,
    encodeStart: (given) => encodeId(given, 'prefix'),
  };
  readonly #parts: TableParts;

  constructor(table: LiveTable) {
    this.table = table;
    this.#parts = table.use();
    this.tree = this.#parts.rows.tree;
  }

  get identity(): string {
    return JSON.stringify([this.table.name]);
  }

  checkUsable(): void {
    this.table.resume(this.#parts);
  }

  newSeeker(): Seeker {
    return new TreeCursor(this.tree);
  }

  idAt(seeker: Seeker): number {
    return idOfRowAt(seeker.stored());
  }

  valuesAt(seeker: Seeker): unknown[] {
    return [this.idAt(seeker)];
  }

  dataAt(): StoredRow {
    return {};
  }

  keyOfRow(id: number): ByteWriter | undefined {
    return this.table.parts.rows.seek(id) ? keyOfId(id) : undefined;
  }
}

/** Throws unless a key still exists and can be read. */
export function checkOnline(index: KeyIndex): void {
  const { table, schema, codec } = index;
  if (table.use().online.includes(index)) {
    return;
  }
  if (table.parts.indexes.get(schema.name) !== index) {
    throw new IsamError('KEY_NOT_FOUND', `${codec.label} was dropped or redefined in the meantime`);
  }
  const message = `${codec.label} cannot be read until it is online, and it is ${table.stateOf(index)}`;
  throw new IsamError('KEY_OFFLINE', message, { cause: index.failure });
}

export class KeyOrdering implements Ordering {
  readonly index: KeyIndex;
  readonly table: LiveTable;
  readonly tree: Tree;
  readonly codec: BoundCodec;
  readonly #whole: WholeKeys;
  readonly #reader = new RowReader();

  constructor(index: KeyIndex) {
    this.index = index;
    this.table = index.table;
    this.tree = index.tree;
    this.codec = index.codec;
    this.#whole = new WholeKeys(index);
  }

  get identity(): string {
    const { name, unique, segments } = this.index.schema;
    return JSON.stringify([this.table.name, name, unique, segments]);
  }

  checkUsable(): void {
    checkOnline(this.index);
  }

  newSeeker(): Seeker {
    return this.index.codec.hasLimit ? new WholeSeeker(this.#whole) : new TreeCursor(this.tree);
  }

  /** The range within some bounds, and whether it is one of stored keys, for a `TreeCursor`. */
  locate(bounds: GivenBounds): { range: KeyRange; isStored: boolean } {
    const { codec } = this.index;
    if (!codec.hasLimit) {
      return { range: rangeOf(codec, bounds), isStored: true };
    }
    // Equal values are together even when cut, which spares sorting their group.
    const { eq, gt, gte, lt, lte, prefix } = bounds;
    const isEqualOnly = Array.isArray(eq) && (gt ?? gte ?? lt ?? lte ?? prefix) === undefined;
    if (isEqualOnly && codec.isSettledBy(eq.length)) {
      return { range: startingWith(codec.encodePrefix(eq, 'eq', 'stored')), isStored: true };
    }
    return { range: rangeOf(codec, bounds), isStored: false };
  }

  idAt(seeker: Seeker): number {
    return recordNumberAt(seeker.stored());
  }

  valuesAt(seeker: Seeker): unknown[] {
    const terms = this.#whole.termsAt(seeker.stored());
    return this.index.codec.segments.map((segment, index) => segment.valueOf(terms[index]));
  }

  dataAt(seeker: Seeker): StoredRow {
    seeker.stored().openValue(this.#reader);
    return this.index.codec.decodeData(this.#reader);
  }

  keyOfRow(id: number): ByteWriter | undefined {
    let first: ByteWriter | undefined;
    for (const terms of this.index.termsByKey(id).values()) {
      const key = this.index.codec.encodeWholeKey(new ByteWriter(), terms, id);
      first = first && first.compare(key) < 0 ? first : key;
    }
    return first;
  }
}
