/**
 * One component's value. An integer is a `bigint` only if a `number` cannot hold it. `null` is a
 * component that is missing or empty. To look for a presence, give `true`.
 */
export type KeyValue = string | number | bigint | Uint8Array | boolean | null;

/** A whole key or its leading components. One value alone stands for the first. */
export type KeyValues = KeyValue | readonly KeyValue[];

/** All that are given apply. "Greater" means later in the index's order. */
export interface Bounds {
  eq?: KeyValues;
  gt?: KeyValues;
  gte?: KeyValues;
  lt?: KeyValues;
  lte?: KeyValues;
  /** Like `eq`, but the last value is only the first letters or bytes, in any case and accents. */
  prefix?: KeyValues;
}

/**
 * The same as {@link Bounds}.
 *
 * @deprecated Use that name, which `@kit/isam` has too.
 */
export type KeyBounds = Bounds;

/** One key of an index. */
export interface IndexKey {
  /** The document's id. */
  readonly id: number;
  /** Under the compare rules, and cut to the limits. */
  readonly values: KeyValue[];
  /** True if a limit cut one of the values. */
  readonly truncated: boolean;
  /** The data components, whole. */
  readonly data: KeyValue[];
}

/** A place among an index's keys, which any change leaves valid. Each move says if it ends on one. */
export interface IndexCursor {
  readonly key: IndexKey | undefined;
  /** From 0, in O(log n). */
  readonly position: number | undefined;
  moveTo(position: number): boolean;
  first(): boolean;
  last(): boolean;
  /** From nowhere, `next` goes to the first key and `previous` to the last. */
  next(): boolean;
  previous(): boolean;
  /** These three go to the first such key. */
  findEqual(values: KeyValues): boolean;
  findGreater(values: KeyValues): boolean;
  findGreaterOrEqual(values: KeyValues): boolean;
  /** These two go to the last such key. */
  findLess(values: KeyValues): boolean;
  findLessOrEqual(values: KeyValues): boolean;
}

/** When an index gets the keys of the documents that are already there. */
export type IndexBuild = 'now' | 'background' | 'suspended';

/** Whether an index can be read, and how far its build has come. */
export interface IndexStatus {
  /** Only an `online` index can be read. Queries do without any other. */
  state: 'online' | 'building' | 'suspended';
  /** Of the documents in all collections, since a build passes over them all. */
  done: number;
  total: number;
  /** What stopped a build in the background, such as a document with too many keys. */
  error?: unknown;
}

/** An index, as it is at each call. */
export interface XmlIndex {
  /**
   * The ids of the documents that match, ascending and each once. A value component must be equal,
   * a substring one must contain the text, and one of words or sounds must have each of its words.
   */
  find(values: KeyValues): number[];
  /** The ids of the documents that have a key within the bounds, ascending and each once. */
  range(bounds?: Bounds): number[];
  /** How many keys are within the bounds, in O(log n). */
  count(bounds?: Bounds): number;
  /** The keys in order. The loop may change the database. */
  entries(options?: Bounds & { reverse?: boolean }): IterableIterator<IndexKey>;
  /** @deprecated The same as `entries`. */
  keys(options?: Bounds & { reverse?: boolean }): IterableIterator<IndexKey>;
  cursor(): IndexCursor;
  status(): IndexStatus;
  /** Takes it offline, so that new documents get no keys until `resume` or `build`. */
  suspend(): void;
  /** Lets it catch up in the background, between turns of the event loop. */
  resume(): void;
  /** Brings it online before it returns. */
  build(): void;
  /** Waits for a build in the background. Rejects with its error, or if the index is suspended. */
  whenOnline(options?: { signal?: AbortSignal }): Promise<void>;
}
