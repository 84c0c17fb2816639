import type { Order } from '../entries/order.js';
import { type Source, sourceOf, type Work } from '../entries/sequence.js';
import { Span } from '../entries/span.js';
import { type Arena, ArenaSequence } from './arena.js';
import { merge } from './merge.js';

const BATCH_ENTRIES = 2048;
const BATCH_BYTES = 512 * 1024;

/**
 * A stable sort by a caller's comparison, which needs decoded entries. It sorts small batches and
 * merges them, so that only a batch is ever held as objects. Gives the offsets in order.
 */
export function* comparisonSort(
  arena: Arena,
  settings: { order: Order; dropDuplicates: boolean },
): Work<Int32Array> {
  const { offsets, spareOffsets: sorted } = arena.workArrays();
  const batches: Source[] = [];
  for (let start = 0; start < offsets.length; ) {
    const batch = nextBatch(offsets, start);
    sortBatch(arena, batch, settings.order);
    batches.push(sourceOf(new ArenaSequence(arena, batch)));
    start += batch.length;
    yield 0;
  }
  let count = 0;
  yield* merge(batches, settings, (entry) => {
    sorted[count++] = entry.start;
  });
  return sorted.subarray(0, count);
}

function nextBatch(offsets: Int32Array, start: number): Int32Array {
  const latestEnd = Math.min(offsets.length, start + BATCH_ENTRIES);
  let end = start + 1;
  while (end < latestEnd && offsets[end] - offsets[start] < BATCH_BYTES) {
    end++;
  }
  return offsets.subarray(start, end);
}

function sortBatch(arena: Arena, batch: Int32Array, order: Order): void {
  const spans = Array.from(batch, (offset) => order.prepare(arena.point(new Span(), offset)));
  batch.set(spans.sort(order.compare).map((span) => span.start));
}
