import { messageOf } from '@kit/internal';
import { soon } from '../common/host.js';
import { List } from '../common/list.js';
import { AsyncError } from '../errors.js';
import type { PoolTask } from './pool-task.js';
import { Thread, type ThreadFailure, type ThreadSettings } from './thread.js';

/** A pool's threads, and the line of tasks that they are fed from. */
export class Crew {
  readonly #settings: ThreadSettings;
  readonly #mostThreads: number;
  readonly #waiting = new List<PoolTask>();
  /** Every thread that has not exited, stopped ones too. */
  readonly #threads = new Set<Thread>();
  #isAwake = false;
  /** A thread failed to start. No more are tried until the present tasks are dealt with. */
  #startFailure: AsyncError | undefined;

  constructor(settings: ThreadSettings, mostThreads: number) {
    this.#settings = settings;
    this.#mostThreads = mostThreads;
  }

  add(task: PoolTask): void {
    task.place = this.#waiting.append(task);
    this.#wake();
  }

  cancel(task: PoolTask, reason: unknown): void {
    const thread = task.place === undefined ? this.#threadOf(task) : undefined;
    if (thread) {
      // Once nothing more can start there, stopping the thread can harm no other task.
      this.#putBack(thread.recall());
      thread.readReplies();
      if (thread.tasks.at(-1) === task) {
        thread.stop();
      }
    }
    this.#leaveLine(task);
    task.reject(reason);
    this.#wake();
  }

  /** For when every task has settled. */
  async stop(): Promise<void> {
    for (const task of this.#waiting.toArray()) {
      this.#leaveLine(task);
    }
    const threads = [...this.#threads];
    for (const thread of threads) {
      thread.stop();
    }
    await Promise.all(threads.map((thread) => thread.exited));
  }

  #threadOf(task: PoolTask): Thread | undefined {
    return [...this.#threads].find((thread) => thread.tasks.includes(task));
  }

  #leaveLine(task: PoolTask): void {
    if (task.place !== undefined) {
      this.#waiting.remove(task.place);
      task.place = undefined;
    }
  }

  #putBack(tasks: PoolTask[]): void {
    for (const task of tasks.toReversed()) {
      if (!task.isSettled) {
        task.place = this.#waiting.prepend(task);
      }
    }
  }

  readonly #wake = (): void => {
    if (!this.#isAwake) {
      this.#isAwake = true;
      soon(this.#distribute);
    }
  };

  readonly #distribute = (): void => {
    this.#isAwake = false;
    const live = [...this.#threads].filter((thread) => thread.state !== 'stopped');
    this.#recallHeldUpTasks(live);
    this.#sendWaitingTasks(live);
    this.#startThreads(live);
    for (const thread of live) {
      thread.keepProcessAlive(thread.tasks.length > 0 || this.#waiting.size > 0);
    }
  };

  #recallHeldUpTasks(live: Thread[]): void {
    const now = performance.now();
    const hasIdleThread = live.some(({ state, tasks }) => state === 'ready' && tasks.length === 0);
    const hasSpareThread = hasIdleThread || live.length < this.#mostThreads;
    const isShortOfWork = hasSpareThread && this.#waiting.size === 0;
    for (const thread of live) {
      if (thread.isHoldingUpTasks(now) || (isShortOfWork && thread.tasks.length > 1)) {
        this.#putBack(thread.recall());
      }
    }
  }

  #sendWaitingTasks(live: Thread[]): void {
    // Tasks sent ahead must not hide the need for another thread.
    const maySendAhead = live.length >= this.#mostThreads;
    for (let task = this.#waiting.first; task; task = this.#waiting.first) {
      const thread = leastBusy(live, task);
      if (!thread || (thread.tasks.length > 0 && !maySendAhead)) {
        return;
      }
      this.#leaveLine(task);
      thread.send(task);
    }
  }

  #startThreads(live: Thread[]): void {
    const starting = live.filter((thread) => thread.state === 'starting').length;
    let wanted = Math.min(this.#waiting.size - starting, this.#mostThreads - live.length);
    for (; wanted > 0 && !this.#startFailure; wanted--) {
      this.#startThread(live);
    }
    if (this.#startFailure && live.length === 0) {
      for (const task of this.#waiting.toArray()) {
        this.#leaveLine(task);
        task.reject(this.#startFailure);
      }
    }
    if (this.#waiting.size === 0) {
      this.#startFailure = undefined;
    }
  }

  #startThread(live: Thread[]): void {
    try {
      const thread = new Thread(this.#settings, { onProgress: this.#wake, onExit: this.#onExit });
      this.#threads.add(thread);
      live.push(thread);
    } catch (cause) {
      this.#noteStartFailure({ description: `failed: ${messageOf(cause)}`, cause });
    }
  }

  #noteStartFailure({ description, cause }: ThreadFailure): void {
    const message = `Cannot load ${this.#settings.moduleUrl}: the worker thread ${description}`;
    this.#startFailure = new AsyncError('LOAD_FAILED', message, { cause });
  }

  readonly #onExit = (thread: Thread, failure: ThreadFailure | undefined): void => {
    this.#threads.delete(thread);
    this.#wake();
    if (!failure) {
      return;
    }
    const unstarted = thread.recall();
    const lost = [...thread.tasks, ...unstarted.filter((task) => task.transfer)];
    const { description, cause } = failure;
    for (const task of lost) {
      const message = `The worker thread running ${task.name} ${description}`;
      task.reject(new AsyncError('WORKER_CRASHED', message, { cause }));
    }
    this.#putBack(unstarted);
    if (lost.length > 0) {
      return;
    }
    if (thread.hasAnswered) {
      process.emitWarning(`An idle worker thread ${description}`, { code: 'WORKER_CRASHED' });
    } else {
      this.#noteStartFailure(failure);
    }
  };
}

function leastBusy(threads: Thread[], task: PoolTask): Thread | undefined {
  let best: Thread | undefined;
  for (const thread of threads) {
    if (thread.accepts(task) && (!best || thread.tasks.length < best.tasks.length)) {
      best = thread;
    }
  }
  return best;
}
