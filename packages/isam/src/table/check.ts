import { checkStore } from '../tree/check.js';
import { Problems } from '../tree/problems.js';
import type { Store } from '../tree/store.js';
import type { CheckResult } from './api.js';
import type { Catalog } from './catalog.js';
import { partsOf, type TableParts } from './parts.js';

export function checkDatabase(store: Store, catalog: Catalog): CheckResult {
  const problems = new Problems();
  checkStore(store, problems);
  // Rows can be walked safely only in sound trees.
  if (problems.list.length === 0) {
    problems.attempt('the catalog', () => {
      for (const table of catalog.tables()) {
        problems.attempt(`table ${table.name}`, () => checkTable(partsOf(store, table), problems));
      }
    });
  }
  return { ok: problems.list.length === 0, problems: problems.list };
}

/** If each row has its own entry in a key, and the counts agree, the key has no others. */
function checkTable({ rows, indexes }: TableParts, problems: Problems): void {
  const { count, sequence } = rows.tree.root;
  for (const { codec, tree } of indexes.values()) {
    if (tree.root.count !== count) {
      problems.add(`key ${codec.label} has ${tree.root.count} entries for ${count} rows`);
    }
  }
  for (const row of rows.scan()) {
    if (row.id < 1 || row.id > sequence) {
      problems.add(`row ${row.id} of ${rows.table} has a record number that was never given out`);
    }
    const values = rows.codec.prepareStored(row);
    for (const index of indexes.values()) {
      if (!index.covers(row.id, values)) {
        problems.add(`key ${index.codec.label} lacks row ${row.id}`);
      }
    }
  }
}
