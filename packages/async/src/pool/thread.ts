/// <reference path="./script-imports.d.ts" />
import type { MessagePort, TransferListItem, Worker, WorkerOptions } from 'node:worker_threads';
import { messageOf } from '@kit/internal';
import { AsyncError } from '../errors.js';
import { unpack } from './error-copy.js';
import type { PoolTask } from './pool-task.js';
import { cloneProblem, type Reply, type Setup } from './protocol.js';
import threadScript from './thread-script.ts?script';

// A round trip costs more than a quick task, so a thread that answers quickly is sent tasks ahead.
const QUICK_MS = 2;
const MOST_SENT_AHEAD = 64;

export interface ThreadSettings {
  moduleUrl: string;
  workerOptions: WorkerOptions;
  /** How many tasks may wait behind a slow one. */
  sendAhead: number;
}

export interface ThreadEvents {
  /** The thread may have room for more by the next microtask. */
  onProgress(): void;
  /** `failure` is absent if the pool stopped it. */
  onExit(thread: Thread, failure: ThreadFailure | undefined): void;
}

export interface ThreadFailure {
  /** Completes the sentence "The worker thread ...". */
  description: string;
  cause: unknown;
}

/** The pool's end of one worker thread. */
export class Thread {
  state: 'starting' | 'ready' | 'stopped' = 'starting';
  hasAnswered = false;
  /** Sent and not answered, oldest first. */
  readonly tasks: PoolTask[] = [];
  readonly exited: Promise<void>;
  readonly #threads = process.getBuiltinModule('node:worker_threads');
  readonly #turn = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #events: ThreadEvents;
  readonly #leastWindow: number;
  #sent = 0;
  #window: number;
  #busySince = 0;

  constructor({ moduleUrl, workerOptions, sendAhead }: ThreadSettings, events: ThreadEvents) {
    this.#leastWindow = 1 + sendAhead;
    this.#window = this.#leastWindow;
    this.#events = events;
    this.#worker = new this.#threads.Worker(threadScript, { ...workerOptions, eval: true });
    const { port1, port2 } = new this.#threads.MessageChannel();
    const setup: Setup = { moduleUrl, port: port2, turn: this.#turn };
    this.#worker.postMessage(setup, [port2]);
    this.#port = port1;
    port1.on('message', (reply: Reply) => this.#onReply(reply));
    port1.on('messageerror', (cause) => this.#onUnreadableReply(cause));
    // After the listeners, since adding one keeps the process alive again.
    port1.unref();
    this.exited = this.#watchForExit();
  }

  /** Whether too many tasks are waiting behind one that has turned out to be slow. */
  isHoldingUpTasks(now: number): boolean {
    return this.tasks.length > this.#leastWindow && now - this.#busySince > QUICK_MS;
  }

  /** A transfer cannot be taken back, so it travels alone. */
  accepts(task: PoolTask): boolean {
    if (this.state !== 'ready' || this.tasks.length >= this.#window) {
      return false;
    }
    return this.tasks.length === 0 || !(task.transfer || this.tasks[0].transfer);
  }

  send(task: PoolTask): void {
    try {
      this.#port.postMessage(task.request, task.transfer as TransferListItem[] | undefined);
    } catch (cause) {
      task.reject(notCloneable('The argument', cause));
      return;
    }
    this.#sent++;
    if (this.tasks.push(task) === 1) {
      this.#busySince = performance.now();
    }
  }

  /** Takes back the tasks that have not started. Of those left, only the last can be running. */
  recall(): PoolTask[] {
    const firstUnclaimed = Atomics.exchange(this.#turn, 0, this.#sent);
    const count = (this.#sent - firstUnclaimed) | 0;
    this.#window = this.#leastWindow;
    return this.tasks.splice(this.tasks.length - count);
  }

  /** Reads the replies that have arrived and are still waiting for the event loop. */
  readReplies(): void {
    for (;;) {
      let received: { message: Reply } | undefined;
      try {
        received = this.#threads.receiveMessageOnPort(this.#port);
      } catch (cause) {
        this.#onUnreadableReply(cause);
        continue;
      }
      if (!received) {
        return;
      }
      this.#onReply(received.message);
    }
  }

  keepProcessAlive(keep: boolean): void {
    if (keep) {
      this.#worker.ref();
    } else {
      this.#worker.unref();
    }
  }

  stop(): void {
    this.state = 'stopped';
    this.#worker.terminate();
  }

  #watchForExit(): Promise<void> {
    let crash: ThreadFailure | undefined;
    this.#worker.on('error', (cause) => {
      crash ??= { description: `failed: ${messageOf(cause)}`, cause };
    });
    return new Promise((resolve) => {
      this.#worker.once('exit', (code) => {
        const wasStopped = this.state === 'stopped';
        const failure = crash ?? { description: `exited with code ${code}`, cause: undefined };
        this.state = 'stopped';
        this.readReplies();
        this.#port.close();
        this.#events.onExit(this, wasStopped ? undefined : failure);
        resolve();
      });
    });
  }

  #onReply(reply: Reply): void {
    // First, so that the thread has its next task before the caller gets busy with this result.
    this.#events.onProgress();
    if (reply[0] === 'ready') {
      this.state = this.state === 'starting' ? 'ready' : this.state;
    } else if (reply[0] === 'value') {
      this.#takeAnswered()?.resolve(reply[1]);
    } else if (reply[0] === 'thrown') {
      this.#takeAnswered()?.reject(unpack(reply[1]));
    } else {
      this.#takeAnswered()?.reject(new AsyncError(reply[1], reply[2]));
    }
  }

  #onUnreadableReply(cause: unknown): void {
    this.#events.onProgress();
    this.#takeAnswered()?.reject(notCloneable('The result', cause));
  }

  #takeAnswered(): PoolTask | undefined {
    const now = performance.now();
    const wasQuick = now - this.#busySince < QUICK_MS;
    const earned = wasQuick ? Math.min(this.#window + 1, MOST_SENT_AHEAD) : 1;
    this.#window = Math.max(earned, this.#leastWindow);
    this.#busySince = now;
    this.hasAnswered = true;
    return this.tasks.shift();
  }
}

function notCloneable(what: string, cause: unknown): AsyncError {
  return new AsyncError('NOT_CLONEABLE', cloneProblem(what, cause), { cause });
}
