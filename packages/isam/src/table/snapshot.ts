import { IsamError } from '../errors.js';
import type { Home } from './live-table.js';
import { Tables } from './tables.js';

/** The stored tables as of the last commit. Their pages are kept until it is closed. */
export class TablesSnapshot {
  readonly tables: Tables;
  #release: (() => void) | undefined;

  constructor({ store, spill }: Home) {
    store.checkOpen();
    const { forest, release } = store.forest.snapshot();
    this.#release = release;
    this.tables = new Tables(forest, {
      store,
      spill,
      checkUsable: () => {
        store.checkOpen();
        if (!this.#release) {
          throw new IsamError('CLOSED', `this snapshot of ${store.name} is closed`);
        }
      },
      checkWritable: () => {
        throw new IsamError('READ_ONLY', `cannot change a snapshot of ${store.name}`);
      },
      onKeyToBuild: () => {},
    });
  }

  close(): void {
    this.#release?.();
    this.#release = undefined;
  }
}
