import { setTimeout as sleep } from 'node:timers/promises';
import { aBoolean, aSignal, type Rule } from '@kit/internal';
import { checkInteger, checkOptions } from '../arguments.js';
import type { GivenBounds } from '../codec/bounds.js';
import type { StoredRow } from '../codec/row-builder.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { NumberSet } from '../storage/number-set.js';
import { buildNow, resume, suspend } from '../table/key-building.js';
import type { KeyIndex } from '../table/key-index.js';
import type { LiveTable } from '../table/live-table.js';
import { checkOnline, KeyOrdering } from '../table/ordering.js';
import { OrderingCursor } from '../table/ordering-cursor.js';
import { type Seeker, TreeCursor } from '../tree/cursor.js';
import { countRange, RangeWalk } from '../tree/range.js';
import type { KeyStatus } from './key-types.js';

interface GivenRange extends GivenBounds {
  reverse?: boolean;
  distinct?: boolean;
}

const aBound: Rule = { expected: "an array of the key's values", accepts: Array.isArray };
const BOUND_RULES = {
  eq: aBound,
  gt: aBound,
  gte: aBound,
  lt: aBound,
  lte: aBound,
  prefix: aBound,
};
const RANGE_RULES = { ...BOUND_RULES, reverse: aBoolean, distinct: aBoolean };
const POLL_MILLISECONDS = 10;

/** Implements `Key`. It stands for whichever key has its name, so it outlasts a migration. */
export class OpenKey {
  readonly name: string;
  readonly #table: LiveTable;
  readonly #found = new ByteWriter();
  #ordering: KeyOrdering;
  #cursor: TreeCursor;

  constructor(table: LiveTable, name: string) {
    this.name = name;
    this.#table = table;
    this.#ordering = new KeyOrdering(table.index(name));
    this.#cursor = new TreeCursor(this.#ordering.tree);
  }

  get(values: unknown): StoredRow | undefined {
    const ordering = this.#online();
    const { codec } = ordering.index;
    const isStored = !codec.hasLimit || (Array.isArray(values) && codec.isSettledBy(values.length));
    const prefix = codec.encodePrefix(values, 'the values', isStored ? 'stored' : 'whole');
    const seeker = isStored ? this.#cursor : ordering.newSeeker();
    seeker.seek(prefix);
    if (!seeker.settle()) {
      return undefined;
    }
    seeker.copyKey(this.#found);
    return this.#found.startsWith(prefix) ? ordering.index.row(ordering.idAt(seeker)) : undefined;
  }

  at(position: number): StoredRow | undefined {
    checkInteger('a position', position);
    const ordering = this.#online();
    const seeker = ordering.index.codec.hasLimit ? ordering.newSeeker() : this.#cursor;
    if (position < 0 || position >= seeker.count) {
      return undefined;
    }
    seeker.seekPosition(position);
    return ordering.index.row(ordering.idAt(seeker));
  }

  count(bounds: GivenBounds = {}): number {
    checkOptions('count', bounds, BOUND_RULES);
    const ordering = this.#online();
    const { range, isStored } = ordering.locate(bounds);
    return countRange(isStored ? this.#cursor : ordering.newSeeker(), range);
  }

  range(options: GivenRange = {}): IterableIterator<StoredRow> {
    checkOptions('range', options, RANGE_RULES);
    const ordering = this.#online();
    return visit(ordering, options, (id) => ordering.index.row(id));
  }

  entries(options: GivenRange = {}): IterableIterator<{ id: number; data: StoredRow }> {
    checkOptions('entries', options, RANGE_RULES);
    const ordering = this.#online();
    return visit(ordering, options, (id, seeker) => ({ id, data: ordering.dataAt(seeker) }));
  }

  cursor(): OrderingCursor {
    return new OrderingCursor(this.#online());
  }

  status(): KeyStatus {
    const index = this.#index();
    const { rows } = this.#table.parts;
    const state = this.#table.stateOf(index);
    const total = rows.tree.root.count;
    if (state === 'online') {
      return { state, done: total, total };
    }
    const done = rows.countBelow(index.tree.root.sequence + 1);
    if (index.failure !== undefined) {
      return { state: 'suspended', done, total, error: index.failure };
    }
    return { state: state === 'building' ? state : 'suspended', done, total };
  }

  suspend(): void {
    suspend(this.#index());
  }

  resume(): void {
    const index = this.#index();
    index.checkCanMakeEntries();
    resume(index);
  }

  build(): void {
    const index = this.#index();
    buildNow(this.#table, this.#table.stateOf(index) === 'online' ? [] : [index]);
    index.failure = undefined;
  }

  async whenOnline(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkOptions('whenOnline', options, { signal: aSignal });
    for (;;) {
      options.signal?.throwIfAborted();
      const { state, error } = this.status();
      if (error !== undefined) {
        throw error;
      }
      if (state !== 'building') {
        return checkOnline(this.#index());
      }
      // Otherwise nothing is building it, and the wait would never end.
      this.#table.home.checkWritable();
      this.#index().checkCanMakeEntries();
      await sleep(POLL_MILLISECONDS);
    }
  }

  #index(): KeyIndex {
    this.#table.use();
    return this.#table.index(this.name);
  }

  #online(): KeyOrdering {
    if (!this.#table.use().online.includes(this.#ordering.index)) {
      const index = this.#index();
      checkOnline(index);
      this.#ordering = new KeyOrdering(index);
      this.#cursor = new TreeCursor(index.tree);
    }
    return this.#ordering;
  }
}

type Reader<Item> = (id: number, seeker: Seeker) => Item;

/** Reads the bounds at once, so that a bad one is refused before the loop starts. */
function visit<Item>(
  ordering: KeyOrdering,
  options: GivenRange,
  read: Reader<Item>,
): IterableIterator<Item> {
  const { range, isStored } = ordering.locate(options);
  const seeker = isStored ? new TreeCursor(ordering.tree) : ordering.newSeeker();
  const walk = new RangeWalk(seeker, range, options.reverse ?? false);
  return itemsOf(ordering, walk, options.distinct ?? false, read);
}

function* itemsOf<Item>(
  ordering: KeyOrdering,
  walk: RangeWalk,
  distinct: boolean,
  read: Reader<Item>,
): Generator<Item, undefined> {
  const seeker = walk.cursor;
  // Without this, a loop that raises each salary would meet every row again, for ever.
  let done: NumberSet | undefined;
  ordering.checkUsable();
  while (walk.step()) {
    const id = ordering.idAt(seeker);
    if (done?.has(id)) {
      continue;
    }
    yield read(id, seeker);
    ordering.checkUsable();
    const hasLeft = walk.isStale && !(seeker.seek(walk.key) && ordering.idAt(seeker) === id);
    if (distinct || (hasLeft && ordering.table.parts.rows.seek(id))) {
      done ??= new NumberSet();
      done.add(id);
    }
  }
}
