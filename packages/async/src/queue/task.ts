import { attempt } from '../common/attempt.js';
import type { Place } from '../common/list.js';
import { LazyController, onAbort } from '../common/signals.js';
import { ActionItem, Item } from './item.js';
import type { Job, Lanes } from './lane.js';

/** What a task is given when it starts. */
export interface TaskContext {
  /** Aborted with the caller's signal, and when the queue terminates. */
  readonly signal: AbortSignal;
}

/** What `TaskQueue.run` runs. It may be async. */
export type TaskFunction<T> = (context: TaskContext) => T | PromiseLike<T>;

/** One function given to `run`. It is a call with no provider, made lean because it is common. */
export class Task<T> extends Item implements Job {
  readonly promise: Promise<T>;
  readonly #lanes: Lanes;
  readonly #action: TaskFunction<T>;
  readonly #unwatch: (() => void) | undefined;
  #resolve!: (value: T) => void;
  #reject!: (error: unknown) => void;
  /** Set until the promise settles. */
  #jobPlace: Place | undefined;
  #controller: LazyController | undefined;
  #delivery: Item | undefined;

  constructor(lanes: Lanes, action: TaskFunction<T>, signal: AbortSignal | undefined) {
    super();
    this.#lanes = lanes;
    this.#action = action;
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#jobPlace = lanes.work.jobs.add(this);
    this.#unwatch = signal && onAbort(signal, () => this.#abort(signal.reason));
  }

  drop(reason: unknown): void {
    if (this.place !== undefined) {
      this.#lanes.work.line.remove(this);
      this.#settle(false, reason);
    }
  }

  stop(reason: Error): void {
    if (this.#delivery) {
      this.#lanes.completion.hurry(this.#delivery);
    } else {
      this.#abort(reason);
    }
  }

  abandon(reason: Error): void {
    if (this.#delivery) {
      this.#lanes.completion.line.startNow(this.#delivery);
    }
    this.#settle(false, reason);
  }

  protected run(done: () => void): void {
    const action = this.#action;
    const controller = new LazyController();
    this.#controller = controller;
    attempt(
      () => action(new SignalOf(controller)),
      (value) => this.#finish(done, true, value),
      (error) => this.#finish(done, false, error),
    );
  }

  #abort(reason: unknown): void {
    this.drop(reason);
    this.#controller?.abort(reason);
  }

  #finish(done: () => void, succeeded: boolean, outcome: unknown): void {
    this.#controller = undefined;
    const { completion } = this.#lanes;
    if (this.#jobPlace === undefined || completion.line.isClear) {
      this.#settle(succeeded, outcome);
    } else {
      this.#delivery = new ActionItem((delivered) => {
        this.#settle(succeeded, outcome);
        delivered();
      });
      completion.add(this.#delivery);
    }
    done();
  }

  #settle(succeeded: boolean, outcome: unknown): void {
    const place = this.#jobPlace;
    if (place === undefined) {
      return;
    }
    this.#jobPlace = undefined;
    this.#unwatch?.();
    if (succeeded) {
      this.#resolve(outcome as T);
    } else {
      this.#reject(outcome);
    }
    this.#lanes.work.jobs.remove(place);
  }
}

class SignalOf implements TaskContext {
  readonly #controller: LazyController;

  constructor(controller: LazyController) {
    this.#controller = controller;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }
}
