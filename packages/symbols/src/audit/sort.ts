import { createResultSet, textCodec } from '@kit/resultset';
import { onDisk } from '../errors.js';
import type { Source } from '../table/source.js';

/** Enough hexadecimal digits for any offset or index. */
const DIGITS = 8;

function padded(value: number): string {
  return value.toString(16).padStart(DIGITS, '0');
}

export function placeKey(item: { source: Source | undefined; start: number }): string {
  return `${item.source?.path ?? ''}\0${padded(item.start)}`;
}

/** By the code points of their keys, so the order is the same in any locale. */
export function sortedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return onDisk(() => {
    const keys = createResultSet({ codec: textCodec, dropDuplicates: false });
    try {
      for (const [index, item] of items.entries()) {
        keys.add(`${keyOf(item)}\0${padded(index)}`);
      }
      keys.finalize();
      return Array.from(keys, (key) => items[Number.parseInt(key.slice(-DIGITS), 16)]);
    } finally {
      keys.close();
    }
  });
}
