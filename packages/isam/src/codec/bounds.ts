import { ByteWriter } from '../storage/byte-writer.js';
import { MAX_KEY_LENGTH } from '../tree/cell.js';
import type { KeyRange } from '../tree/range.js';
import type { KeyCodec } from './key.js';

export type GivenBounds = Partial<Record<'eq' | 'gt' | 'gte' | 'lt' | 'lte', unknown>>;

/** The bytes that lie inside every given bound. */
export function rangeOf(codec: KeyCodec, bounds: GivenBounds): KeyRange {
  const range: KeyRange = { low: undefined, high: undefined };
  const { eq, gt, gte, lt, lte } = bounds;
  if (eq !== undefined) {
    const prefix = codec.encodePrefix(eq, 'eq');
    raiseLow(range, prefix);
    lowerHigh(range, pastPrefix(prefix));
  }
  if (gt !== undefined) {
    raiseLow(range, pastPrefix(codec.encodePrefix(gt, 'gt')));
  }
  if (gte !== undefined) {
    raiseLow(range, codec.encodePrefix(gte, 'gte'));
  }
  if (lt !== undefined) {
    lowerHigh(range, codec.encodePrefix(lt, 'lt'));
  }
  if (lte !== undefined) {
    lowerHigh(range, pastPrefix(codec.encodePrefix(lte, 'lte')));
  }
  return range;
}

function raiseLow(range: KeyRange, low: ByteWriter): void {
  if (!range.low || low.compare(range.low) > 0) {
    range.low = low;
  }
}

function lowerHigh(range: KeyRange, high: ByteWriter): void {
  if (!range.high || high.compare(range.high) < 0) {
    range.high = high;
  }
}

const PAST_EVERY_KEY = Buffer.alloc(MAX_KEY_LENGTH + 1, 0xff);

/** The lowest bytes that sort after every key that starts with `prefix`. */
function pastPrefix(prefix: ByteWriter): ByteWriter {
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
