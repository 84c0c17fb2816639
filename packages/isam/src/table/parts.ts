import { KeyCodec } from '../codec/key.js';
import type { Store } from '../tree/store.js';
import type { StoredTable } from './catalog.js';
import { KeyIndex } from './key-index.js';
import { Rows } from './rows.js';

export interface TableParts {
  rows: Rows;
  indexes: Map<string, KeyIndex>;
}

/** Joins a stored table's trees to their codecs. */
export function partsOf(store: Store, table: StoredTable): TableParts {
  const { forest } = store;
  const rows = new Rows(store, table);
  const indexes = new Map<string, KeyIndex>();
  for (const [position, key] of table.keys.entries()) {
    const codec = new KeyCodec(table.name, key, rows.codec.columns);
    const tree = forest.tree(table.trees[1 + position]);
    indexes.set(key.name, new KeyIndex(forest, rows, codec, tree));
  }
  return { rows, indexes };
}
