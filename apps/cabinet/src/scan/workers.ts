import { WorkerPool } from '@kit/async';
import { usableCpus } from '@kit/os';
import type * as Work from '../worker.js';

// More threads than this only make a disk seek.
const MOST_THREADS = 4;
// So that a thread has its next task while the last one's results are stored.
const TASKS_PER_THREAD = 3;

/** The threads that list folders and read files. */
export class Workers {
  readonly pool: WorkerPool<typeof Work>;
  readonly mostTasks: number;
  #signal: AbortSignal | undefined;

  constructor(threads = Math.min(usableCpus(), MOST_THREADS)) {
    const module = new URL(import.meta.resolve('#worker'));
    this.pool = new WorkerPool(module, { threads, sendAhead: TASKS_PER_THREAD - 1 });
    this.mostTasks = threads * TASKS_PER_THREAD;
    // They load while this thread opens the catalogue. A failure will come again with real work.
    for (let thread = 0; thread < threads; thread++) {
      this.pool.run('listFolders', { jobs: [], ownFiles: [] }).catch(() => {});
    }
  }

  stopOn(signal: AbortSignal): void {
    this.#signal = signal;
    signal.addEventListener('abort', () => this.pool.terminate());
  }

  /** Calls `start` whenever there is room, until it has nothing to start and no task is left. */
  async keepBusy(start: () => Promise<void> | undefined): Promise<void> {
    const running = new Set<Promise<void>>();
    try {
      for (;;) {
        this.#signal?.throwIfAborted();
        const task = running.size < this.mostTasks ? start() : undefined;
        if (task) {
          const tracked = task.then(() => void running.delete(tracked));
          running.add(tracked);
        } else if (running.size > 0) {
          await Promise.race(running);
        } else {
          return;
        }
      }
    } catch (error) {
      // No task may touch the catalogue after its caller has closed it.
      await Promise.all([Promise.allSettled(running), this.pool.terminate()]);
      throw this.#signal?.reason ?? error;
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.pool.terminate();
  }
}
