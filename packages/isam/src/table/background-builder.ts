import { clearTimeout, setTimeout } from 'node:timers';
import type { Store } from '../tree/store.js';
import { buildFor, suspend } from './key-building.js';
import type { KeyIndex } from './key-index.js';
import type { LiveTable } from './live-table.js';

const SLICE_MILLISECONDS = 20;

/** Builds keys between the turns of the event loop. It never keeps the process alive. */
export class BackgroundBuilder {
  readonly #store: Store;
  readonly #tables = new Set<LiveTable>();
  #timer: NodeJS.Timeout | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  watch(table: LiveTable): void {
    this.#tables.add(table);
    this.#schedule(0);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#tables.clear();
  }

  #schedule(delay: number): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#work();
    }, delay).unref();
  }

  #work(): void {
    // Work done inside the application's transaction would be its to commit or roll back.
    if (this.#store.depth > 0) {
      this.#schedule(SLICE_MILLISECONDS);
      return;
    }
    for (const table of this.#tables) {
      const index = table.parts.offline.find(isWaiting);
      if (index) {
        advance(index);
        this.#schedule(0);
        return;
      }
      this.#tables.delete(table);
    }
  }
}

function isWaiting(index: KeyIndex): boolean {
  const { table, canMakeEntries, failure } = index;
  return (
    table.isUsable && table.stateOf(index) === 'building' && canMakeEntries && failure === undefined
  );
}

/** No caller is there to catch an error, so it is kept for whoever asks after the key. */
function advance(index: KeyIndex): void {
  try {
    buildFor(index, SLICE_MILLISECONDS);
  } catch (error) {
    index.failure = error ?? new Error('the key could not be computed');
    try {
      suspend(index);
    } catch {
      // The disk is failing too. The build goes on after a resume, or the next open.
    }
  }
}
