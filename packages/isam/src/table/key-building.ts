// A key that is not online covers the rows up to a mark, its tree's sequence. Changes to those
// rows keep it up, and the rest wait for one of these builders.
import { EntryLoader } from './entry-loader.js';
import type { KeyIndex } from './key-index.js';
import type { LiveTable } from './live-table.js';

/** Brings keys online in one transaction. */
export function buildNow(table: LiveTable, indexes: KeyIndex[]): void {
  if (indexes.length === 0) {
    return;
  }
  table.transaction(() => {
    const { rows } = table.parts;
    const marks = indexes.map(({ tree }) => tree.root.sequence);
    EntryLoader.run(table, (loader) => {
      for (const [id, row] of rows.records(Math.min(...marks))) {
        const values = rows.codec.prepareStored(row, id);
        for (const [position, index] of indexes.entries()) {
          if (id > marks[position]) {
            loader.add(index, id, values);
          }
        }
      }
    });
    for (const index of indexes) {
      table.setState(index, 'online');
    }
  });
}

/** Covers more rows, in a transaction of about this length. The last one sets the key online. */
export function buildFor(index: KeyIndex, milliseconds: number): void {
  const { table, tree } = index;
  const deadline = performance.now() + milliseconds;
  table.transaction(() => {
    const { rows } = table.parts;
    for (const [id, row] of rows.records(tree.root.sequence)) {
      index.plan(id, undefined, rows.codec.prepareStored(row, id));
      index.apply();
      if (performance.now() >= deadline) {
        table.home.forest.setSequence(tree, id);
        return;
      }
    }
    table.setState(index, 'online');
  });
}

export function suspend(index: KeyIndex): void {
  const { table } = index;
  table.transaction(() => {
    const state = table.stateOf(index);
    if (state === 'online') {
      table.home.forest.setSequence(index.tree, table.parts.rows.tree.root.sequence);
    }
    if (state !== 'suspended') {
      table.setState(index, 'suspended');
    }
  });
}

export function resume(index: KeyIndex): void {
  const { table } = index;
  table.transaction(() => {
    index.failure = undefined;
    if (table.stateOf(index) !== 'online') {
      table.setState(index, 'building');
    }
  });
}
