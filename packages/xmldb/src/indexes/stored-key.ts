// The store's view of an index. Its keys are made at run time, so it can infer no types for them.
import type { AnyDefinition, Bounds, KeyCursor, RangeOptions } from '@kit/isam';

type StoredValues = readonly unknown[];

export interface StoredData {
  ordinal: number;
  /** Only for a large document. */
  terms: (string | null)[] | null;
  data?: (string | null)[];
}

export type StoredBounds = Bounds<StoredValues>;
export type StoredCursor = KeyCursor<AnyDefinition, StoredValues, StoredData>;

export interface StoredKey {
  count(bounds: StoredBounds): number;
  entries(options: RangeOptions<StoredValues>): Iterable<{ id: number; data: StoredData }>;
  cursor(): StoredCursor;
}
