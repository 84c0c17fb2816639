import { ByteWriter } from '../storage/byte-writer.js';
import { MAX_KEY_LENGTH } from '../tree/cell.js';
import type { KeyRange } from '../tree/range.js';

export type Relation = 'eq' | 'gt' | 'gte' | 'lt' | 'lte';
export type GivenBounds = Partial<Record<Relation | 'prefix', unknown>>;

/** Turns a caller's values into bytes. */
export interface BoundCodec {
  /** What every entry with these leading values starts with. */
  encodePrefix(given: unknown, argument: string): ByteWriter;
  /** The same, where the last value is only the start of the entry's. */
  encodeStart(given: unknown): ByteWriter;
}

const RELATIONS: Relation[] = ['eq', 'gt', 'gte', 'lt', 'lte'];

/** The bytes that lie inside every given bound. */
export function rangeOf(codec: BoundCodec, bounds: GivenBounds): KeyRange {
  const range: KeyRange = { low: undefined, high: undefined };
  for (const relation of RELATIONS) {
    if (bounds[relation] !== undefined) {
      narrow(range, relation, codec.encodePrefix(bounds[relation], relation));
    }
  }
  if (bounds.prefix !== undefined) {
    narrow(range, 'eq', codec.encodeStart(bounds.prefix));
  }
  return range;
}

/** The keys that start with `prefix`. */
export function startingWith(prefix: ByteWriter): { low: ByteWriter; high: ByteWriter } {
  return { low: prefix, high: pastPrefix(prefix) };
}

/** Keeps the keys that have this relation to `prefix`. All that start with it are equal to it. */
export function narrow(range: KeyRange, relation: Relation, prefix: ByteWriter): void {
  if (relation !== 'lt' && relation !== 'lte') {
    const low = relation === 'gt' ? pastPrefix(prefix) : prefix;
    if (!range.low || low.compare(range.low) > 0) {
      range.low = low;
    }
  }
  if (relation !== 'gt' && relation !== 'gte') {
    const high = relation === 'lt' ? prefix : pastPrefix(prefix);
    if (!range.high || high.compare(range.high) < 0) {
      range.high = high;
    }
  }
}

const PAST_EVERY_KEY = Buffer.alloc(MAX_KEY_LENGTH + 1, 0xff);

/** The lowest bytes that sort after every key that starts with `prefix`. */
export function pastPrefix(prefix: ByteWriter): ByteWriter {
  let length = prefix.length;
  while (length > 0 && prefix.bytes[length - 1] === 0xff) {
    length--;
  }
  if (length === 0) {
    return new ByteWriter().appendAll(PAST_EVERY_KEY);
  }
  const past = new ByteWriter().append(prefix.bytes, 0, length);
  past.bytes[length - 1]++;
  return past;
}
