import { aFunction, aLimit, aSignal, aTimeout, type Rule, startTimer } from '@kit/internal';
import { Waiters } from '../common/waiters.js';
import { AsyncError, checkArgument, checkOptions } from '../errors.js';
import type { Lane } from './lane.js';
import type { Line, PortMode } from './line.js';
import { type PortCallback, Submission } from './submission.js';
import { dueAfter } from './timetable.js';

/** The options of `submit`. */
export interface SubmitOptions {
  /** Milliseconds before the item joins the line. */
  delay?: number;
}

/** The options of `dispatch`. */
export interface DispatchOptions {
  /** Milliseconds after which no further item is started. The first one always is. */
  budget?: number;
  /** The most items to start. */
  limit?: number;
}

/** The options of `waitForItem`. */
export interface WaitForItemOptions {
  /** Milliseconds. By default there is no end. */
  timeout?: number;
  signal?: AbortSignal;
}

/** One end of a queue. Its counts include the items of every queue that shares it. */
export interface TaskPort {
  readonly mode: PortMode;
  /** Items that are due and not started. */
  readonly ready: number;
  /** Items whose delay has not passed. */
  readonly delayed: number;
  readonly running: number;
  submit(callback: PortCallback, options?: SubmitOptions): void;
  /**
   * Starts the ready items of a manual port, and gives their number. Items that they add are left
   * for the next call, unless there is a budget to spend.
   */
  dispatch(options?: DispatchOptions): number;
  /** True once a manual port has an item ready. False on timeout, or once its queue has ended. */
  waitForItem(options?: WaitForItemOptions): Promise<boolean>;
}

export const aDelay: Rule = {
  expected: 'a finite number of milliseconds, zero or more',
  accepts: (value) => Number.isFinite(value) && (value as number) >= 0,
};

const DISPATCH_RULES = { budget: aDelay, limit: aLimit(1) };

/** What a port needs of its queue. */
export interface PortOwner {
  /** Throws if the queue takes nothing more on this port. */
  admit(): void;
  report(error: unknown): void;
}

export class Port implements TaskPort {
  readonly #lane: Lane;
  readonly #owner: PortOwner;
  readonly #changes = new Waiters();
  #hasEnded = false;

  constructor(lane: Lane, owner: PortOwner) {
    this.#lane = lane;
    this.#owner = owner;
  }

  static lineOf(port: Port): Line {
    return port.#lane.line;
  }

  static end(port: Port): void {
    port.#hasEnded = true;
    port.#changes.wakeAll();
  }

  get mode(): PortMode {
    return this.#lane.line.mode;
  }

  get ready(): number {
    return this.#lane.line.ready;
  }

  get delayed(): number {
    return this.#lane.line.delayed;
  }

  get running(): number {
    return this.#lane.line.running;
  }

  submit(callback: PortCallback, options: SubmitOptions = {}): void {
    checkArgument('The callback', callback, aFunction);
    checkOptions('submit', options, { delay: aDelay });
    this.#owner.admit();
    const submission = new Submission(this.#lane, callback, this.#owner.report);
    this.#lane.add(submission, dueAfter(options.delay));
  }

  dispatch(options: DispatchOptions = {}): number {
    checkOptions('dispatch', options, DISPATCH_RULES);
    const line = this.#manualLine('dispatch');
    const { budget, limit = Number.POSITIVE_INFINITY } = options;
    const endsAt = performance.now() + (budget ?? Number.POSITIVE_INFINITY);
    line.releaseDue();
    const most = budget === undefined ? Math.min(limit, line.ready) : limit;
    let started = 0;
    while (started < most && line.startNext()) {
      started++;
      if (performance.now() >= endsAt) {
        break;
      }
    }
    return started;
  }

  async waitForItem(options: WaitForItemOptions = {}): Promise<boolean> {
    checkOptions('waitForItem', options, { timeout: aTimeout, signal: aSignal });
    const line = this.#manualLine('waitForItem');
    const { timeout = Number.POSITIVE_INFINITY, signal } = options;
    if (!line.slice.hasTime()) {
      await line.slice.next();
    }
    signal?.throwIfAborted();

    let timedOut = false;
    const onChange = (): void => this.#changes.wakeAll();
    const stopTimer = startTimer(timeout, () => {
      timedOut = true;
      onChange();
    });
    line.monitors.add(onChange);
    try {
      while (line.ready === 0 && !timedOut && !this.#hasEnded) {
        await this.#changes.wait(signal);
      }
    } finally {
      stopTimer();
      line.monitors.delete(onChange);
    }
    return line.ready > 0 && !this.#hasEnded;
  }

  #manualLine(caller: string): Line {
    if (this.mode !== 'manual') {
      throw new AsyncError('WRONG_MODE', `${caller} needs a manual port; this one is ${this.mode}`);
    }
    return this.#lane.line;
  }
}
