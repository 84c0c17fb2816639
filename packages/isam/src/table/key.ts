import { aBoolean, type Rule } from '@kit/internal';
import { type GivenBounds, rangeOf } from '../codec/bounds.js';
import type { StoredRow } from '../codec/row-builder.js';
import { damaged } from '../errors.js';
import { compareBytes } from '../storage/bytes.js';
import { NumberSet } from '../storage/number-set.js';
import { keyEnd, keyStart } from '../tree/cell.js';
import { TreeCursor } from '../tree/cursor.js';
import { countRange, RangeWalk } from '../tree/range.js';
import { checkInteger, checkOptions } from './arguments.js';
import { type KeyIndex, recordNumberAt } from './key-index.js';
import type { Rows } from './rows.js';

const aBound: Rule = { expected: "an array of the key's values", accepts: Array.isArray };
const BOUND_RULES = { eq: aBound, gt: aBound, gte: aBound, lt: aBound, lte: aBound };
const RANGE_RULES = { ...BOUND_RULES, reverse: aBoolean };

/** Implements `Key`. */
export class OpenKey {
  readonly name: string;
  readonly #rows: Rows;
  readonly #index: KeyIndex;
  readonly #cursor: TreeCursor;

  constructor(name: string, rows: Rows, index: KeyIndex) {
    this.name = name;
    this.#rows = rows;
    this.#index = index;
    this.#cursor = new TreeCursor(index.tree);
  }

  get(values: unknown): StoredRow | undefined {
    const prefix = this.#index.codec.encodePrefix(values, 'the values');
    this.#rows.checkUsable();
    const cursor = this.#cursor;
    cursor.seek(prefix);
    if (!cursor.settle()) {
      return undefined;
    }
    const cell = cursor.cell();
    const start = keyStart(cursor.bytes, cell);
    const end = Math.min(start + prefix.length, keyEnd(cursor.bytes, cell));
    const matches = compareBytes(cursor.bytes, start, end, prefix.bytes, prefix.length) === 0;
    return matches ? this.#row(recordNumberAt(cursor)) : undefined;
  }

  at(position: number): StoredRow | undefined {
    checkInteger('a position', position);
    this.#rows.checkUsable();
    if (position < 0 || position >= this.#index.tree.root.count) {
      return undefined;
    }
    this.#cursor.seekPosition(position);
    return this.#row(recordNumberAt(this.#cursor));
  }

  count(bounds: GivenBounds = {}): number {
    checkOptions('count', bounds, BOUND_RULES);
    const range = rangeOf(this.#index.codec, bounds);
    this.#rows.checkUsable();
    return countRange(this.#cursor, range);
  }

  range(options: GivenBounds & { reverse?: boolean } = {}): IterableIterator<StoredRow> {
    checkOptions('range', options, RANGE_RULES);
    const range = rangeOf(this.#index.codec, options);
    this.#rows.checkUsable();
    return this.#rowsOf(
      new RangeWalk(new TreeCursor(this.#index.tree), range, options.reverse ?? false),
    );
  }

  *#rowsOf(walk: RangeWalk): Generator<StoredRow, undefined> {
    // Without this, a loop that raises each salary would meet every row again, for ever.
    let moved: NumberSet | undefined;
    this.#rows.checkUsable();
    while (walk.step()) {
      const id = recordNumberAt(walk.cursor.stored());
      if (moved?.has(id)) {
        continue;
      }
      yield this.#row(id);
      this.#rows.checkUsable();
      if (walk.isStale && this.#hasMoved(walk, id)) {
        moved ??= new NumberSet();
        moved.add(id);
      }
    }
  }

  #hasMoved(walk: RangeWalk, id: number): boolean {
    const isInPlace = this.#cursor.seek(walk.key) && recordNumberAt(this.#cursor) === id;
    return !isInPlace && this.#rows.seek(id);
  }

  #row(id: number): StoredRow {
    const row = this.#rows.get(id);
    if (!row) {
      throw damaged(`${this.#index.codec.label} lists row ${id}, which does not exist`);
    }
    return row;
  }
}
