import type { Order } from './entries/order.js';
import type { Sequence } from './entries/sequence.js';
import type { Span } from './entries/span.js';
import { ResultSetError } from './errors.js';
import type { Settings } from './settings.js';

function compareAt(entries: Sequence, position: number, other: Span, order: Order): number {
  return order.compare(order.prepare(entries.at(position)), other);
}

/** The position of the first entry equal to `wanted`. */
export function findFirst(entries: Sequence, wanted: Span, order: Order): number | undefined {
  let low = 0;
  let high = entries.size;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (compareAt(entries, middle, wanted, order) < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < entries.size && compareAt(entries, low, wanted, order) === 0 ? low : undefined;
}

/** Refuses a replacement that does not fit, or that would leave the set unsorted. */
export function checkReplacement(
  entries: Sequence,
  position: number,
  entry: Span,
  { order, dropDuplicates }: Settings,
): void {
  const { length } = entries.at(position);
  if (entry.length !== length) {
    const message = `the current entry has ${length} bytes, and its replacement ${entry.length}`;
    throw new ResultSetError('INVALID_ENTRY', message);
  }
  for (const side of [-1, 1]) {
    const neighbour = position + side;
    if (neighbour >= 0 && neighbour < entries.size) {
      const gap = side * compareAt(entries, neighbour, entry, order);
      if (gap < 0 || (gap === 0 && dropDuplicates)) {
        const message = `the replacement does not sort between the neighbours of entry ${position}`;
        throw new ResultSetError('OUT_OF_ORDER', message);
      }
    }
  }
}
