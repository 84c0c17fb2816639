import type { Cursor } from '../query/types.js';
import type { AnyDefinition, KeyData, KeyName, KeyValues, Row } from '../table/definition-types.js';

/**
 * Limits on a key, each its whole values or a leading part. All that are given apply. "Greater"
 * means later in the key's order, so on a descending segment it selects smaller values.
 */
export interface Bounds<Values> {
  eq?: Values;
  gt?: Values;
  gte?: Values;
  lt?: Values;
  lte?: Values;
  /** Like `eq`, except that the last value is only the start of a text or of bytes. */
  prefix?: Values;
}

/** The options of `range` and `entries`. */
export interface RangeOptions<Values> extends Bounds<Values> {
  /** Go from the last row to the first. Default: `false`. */
  reverse?: boolean;
  /** Give a row once, though it has several entries within the bounds. Default: `false`. */
  distinct?: boolean;
}

/** Whether a key can be read, and how far its build has come. */
export interface KeyStatus {
  /** Only an `online` key can be read. */
  state: 'online' | 'building' | 'suspended';
  /** How many of the table's rows the key covers. */
  done: number;
  total: number;
  /** What stopped a build in the background, such as a duplicate. */
  error?: unknown;
}

/**
 * A cursor in the order of a key. A find takes the key's values or a leading part of them. One
 * that fails leaves the cursor between the rows where a match would be.
 */
export interface KeyCursor<
  Definition extends AnyDefinition = AnyDefinition,
  Values = readonly unknown[],
  Data = Record<string, unknown>,
> extends Cursor<Definition> {
  /** What the current entry sorts by: under the compare rules, and one word or suffix of several. */
  readonly values: Values | undefined;
  /** The columns that the current entry carries. */
  readonly data: Data | undefined;
  /** Goes to the first row with these values. */
  findEqual(values: Values): boolean;
  findGreater(values: Values): boolean;
  findGreaterOrEqual(values: Values): boolean;
  /** Goes to the last row before these values. */
  findLess(values: Values): boolean;
  findLessOrEqual(values: Values): boolean;
  /** Like `findEqual`, and remembers the values for `findNextPartialMatch`. */
  findFirstPartialMatch(values: Values): boolean;
  findNextPartialMatch(): boolean;
  /** Goes to the first entry of the row with this record number. */
  findRow(id: number): boolean;
}

/**
 * A table's rows in the order of one key, and by record number where their values are equal. A row
 * comes once for each of its entries.
 */
export interface Key<
  Definition extends AnyDefinition = AnyDefinition,
  Name extends KeyName<Definition> = KeyName<Definition>,
> {
  readonly name: Name;
  /** The first row with these values. */
  get(values: KeyValues<Definition, Name>): Row<Definition> | undefined;
  /** The row with `position` entries before it, in O(log n). A negative position has none. */
  at(position: number): Row<Definition> | undefined;
  /** The number of entries within the bounds, in O(log n). */
  count(bounds?: Bounds<KeyValues<Definition, Name>>): number;
  /**
   * The rows within the bounds. The loop may change the table, and sees what lies ahead of it,
   * except that a row moved ahead during its own turn does not come again.
   */
  range(options?: RangeOptions<KeyValues<Definition, Name>>): IterableIterator<Row<Definition>>;
  /** Like `range`, but gives what the key itself holds, and reads no row. */
  entries(
    options?: RangeOptions<KeyValues<Definition, Name>>,
  ): IterableIterator<{ id: number; data: KeyData<Definition, Name> }>;
  cursor(): KeyCursor<Definition, KeyValues<Definition, Name>, KeyData<Definition, Name>>;

  status(): KeyStatus;
  /** Stops a build, or takes the key offline so that new rows are added faster. It is stored. */
  suspend(): void;
  /** Lets the key catch up in the background, between turns of the event loop. */
  resume(): void;
  /** Brings the key online before it returns. */
  build(): void;
  /** Waits for a build in the background. Rejects with its error, or if it is suspended. */
  whenOnline(options?: { signal?: AbortSignal }): Promise<void>;
}
