import { IsamError } from '../errors.js';
import { NO_LOG } from '../storage/header.js';
import { copyForest } from '../tree/copy.js';
import type { Store } from '../tree/store.js';

/**
 * Copies every tree to the end of the file and then back to its start. Each copy is an ordinary
 * commit, so a crash at any point is safe, and the file keeps its name, owner, links and lock.
 */
export function compact(store: Store): void {
  const { forest, journal } = store;
  const { space } = forest.pager;
  store.checkWritable();
  store.checkNoTransaction('compact');
  if (space.hasHolds) {
    throw new IsamError(
      'BUSY',
      `cannot compact ${store.name} while a snapshot, backup or dump is open`,
    );
  }
  if (!journal) {
    rebuild(store);
    return;
  }
  if (journal.header.logId !== NO_LOG) {
    journal.settle();
  }
  try {
    space.skipToEnd();
    rebuild(store);
    rebuild(store);
    journal.settle();
  } finally {
    // Also after a failure, above all a full disk, to give back what the copy took.
    space.rewind();
    if (journal.failure === undefined) {
      journal.trim();
    }
  }
}

function rebuild(store: Store): void {
  store.transaction(() => {
    for (const _progress of copyForest(store.forest, store.forest)) {
      // Nothing else may run until the copy is whole.
    }
  });
}
