import { checkInteger } from '../arguments.js';
import { pastPrefix } from '../codec/bounds.js';
import type { StoredRow } from '../codec/row-builder.js';
import { IsamError } from '../errors.js';
import type { ByteWriter } from '../storage/byte-writer.js';
import type { Seeker } from '../tree/cursor.js';
import { TrackCursor } from './cursor.js';
import type { Ordering } from './ordering.js';

/** Implements `KeyCursor`, for a key or for the order of record numbers. */
export class OrderingCursor extends TrackCursor {
  readonly #ordering: Ordering;
  readonly #seeker: Seeker;
  #partial: ByteWriter | undefined;

  constructor(ordering: Ordering) {
    const { table, identity } = ordering;
    const seeker = ordering.newSeeker();
    const id = (): number => ordering.idAt(seeker);
    super({ table, identity, seeker, id, checkUsable: () => ordering.checkUsable() });
    this.#ordering = ordering;
    this.#seeker = seeker;
  }

  get values(): unknown[] | undefined {
    return this.returnToEntry() ? this.#ordering.valuesAt(this.#seeker) : undefined;
  }

  get data(): StoredRow | undefined {
    return this.returnToEntry() ? this.#ordering.dataAt(this.#seeker) : undefined;
  }

  findEqual(values: unknown): boolean {
    const prefix = this.#prefixOf(values);
    return this.find(prefix, 'next', prefix);
  }

  findGreater(values: unknown): boolean {
    return this.find(pastPrefix(this.#prefixOf(values)), 'next');
  }

  findGreaterOrEqual(values: unknown): boolean {
    return this.find(this.#prefixOf(values), 'next');
  }

  findLess(values: unknown): boolean {
    return this.find(this.#prefixOf(values), 'previous');
  }

  findLessOrEqual(values: unknown): boolean {
    return this.find(pastPrefix(this.#prefixOf(values)), 'previous');
  }

  findFirstPartialMatch(values: unknown): boolean {
    this.#partial = this.#prefixOf(values);
    return this.find(this.#partial, 'next', this.#partial);
  }

  findNextPartialMatch(): boolean {
    if (!this.#partial) {
      const message = 'there is nothing to match: findFirstPartialMatch has not been called';
      throw new IsamError('NO_CURRENT_ROW', message);
    }
    return this.step('next', this.#partial);
  }

  findRow(id: number): boolean {
    checkInteger('a record number', id);
    this.leave();
    const key = this.#ordering.keyOfRow(id);
    return key !== undefined && this.find(key, 'next', key);
  }

  #prefixOf(values: unknown): ByteWriter {
    return this.#ordering.codec.encodePrefix(values, 'the values');
  }
}
