import { type KeyCodec, KeyEntry } from '../codec/key.js';
import { lastRecordNumber } from '../codec/record-number.js';
import type { Values } from '../codec/row.js';
import { damaged, IsamError } from '../errors.js';
import { cellEnd, keyEnd, keyStart, valueStart } from '../tree/cell.js';
import { TreeCursor } from '../tree/cursor.js';
import type { Forest } from '../tree/forest.js';
import type { Tree } from '../tree/tree.js';
import type { Rows } from './rows.js';

/** The record number of the key entry that a cursor is on. */
export function recordNumberAt(cursor: TreeCursor): number {
  const { bytes } = cursor;
  const cell = cursor.cell();
  const start = valueStart(bytes, cell);
  const end = cellEnd(bytes, cell);
  return end > start
    ? lastRecordNumber(bytes, start, end)
    : lastRecordNumber(bytes, keyStart(bytes, cell), keyEnd(bytes, cell));
}

/**
 * Keeps one key's tree in step with the rows. A change is first planned for every key, which
 * may refuse it, and only then applied, so a refused row changes nothing.
 */
export class KeyIndex {
  readonly codec: KeyCodec;
  readonly tree: Tree;
  readonly #forest: Forest;
  readonly #rows: Rows;
  readonly #cursor: TreeCursor;
  readonly #leaving = new KeyEntry();
  readonly #arriving = new KeyEntry();
  #removes = false;
  #adds = false;

  constructor(forest: Forest, rows: Rows, codec: KeyCodec, tree: Tree) {
    this.codec = codec;
    this.tree = tree;
    this.#forest = forest;
    this.#rows = rows;
    this.#cursor = new TreeCursor(tree);
  }

  /** `before` is absent for a new row, and `after` for a deleted one. */
  plan(id: number, before: Values | undefined, after: Values | undefined): void {
    if (before) {
      this.codec.encodeEntry(this.#leaving, before, id);
    }
    if (after) {
      this.codec.encodeEntry(this.#arriving, after, id);
    }
    const stays = before && after && this.#leaving.key.compare(this.#arriving.key) === 0;
    this.#removes = before !== undefined && !stays;
    this.#adds = after !== undefined && !stays;
    if (this.#adds && this.#cursor.seek(this.#arriving.key)) {
      throw this.#duplicate(recordNumberAt(this.#cursor));
    }
  }

  apply(): void {
    // Adding comes first, while the cursor is still where `plan` left it.
    if (this.#adds) {
      this.#forest.put(this.#cursor, this.#arriving.key, this.#arriving.value);
    }
    if (this.#removes) {
      if (!this.#cursor.seek(this.#leaving.key)) {
        throw damaged(`${this.codec.label} lacks the entry of a row`);
      }
      this.#forest.remove(this.#cursor, this.#leaving.key);
    }
  }

  /** True if the tree has the entry that this row should have. */
  covers(id: number, values: Values): boolean {
    this.codec.encodeEntry(this.#arriving, values, id);
    return this.#cursor.seek(this.#arriving.key) && recordNumberAt(this.#cursor) === id;
  }

  #duplicate(id: number): IsamError {
    const values = this.codec.describe(this.#rows.get(id) ?? {});
    const message = `${this.codec.label} is unique, and row ${id} already has ${values}`;
    return new IsamError('DUPLICATE_KEY', message);
  }
}
