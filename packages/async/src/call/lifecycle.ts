import { attempt } from '../common/attempt.js';
import type { Place } from '../common/list.js';
import { LazyController, onAbort } from '../common/signals.js';
import { AsyncError, checkArgument } from '../errors.js';
import { ActionItem, type Item } from '../queue/item.js';
import type { Job, Lanes } from '../queue/lane.js';
import { aDelay } from '../queue/port.js';
import { dueAfter } from '../queue/timetable.js';
import type { CallControl, CallStatus, Provider } from './types.js';

interface Outcome {
  status: Exclude<CallStatus, 'pending'>;
  /** The completed value, or the error. */
  value: unknown;
}

export function canceledError(): AsyncError {
  return new AsyncError('CANCELED', 'The call was cancelled');
}

/**
 * Takes one provider through its steps. Events only record what happened; `#advance` then does
 * whatever has become possible, so the order of steps is decided in one place.
 */
export class Lifecycle<Result, Value> implements Job {
  /** Set once the caller may see it. */
  outcome: Outcome | undefined;
  readonly control: CallControl<Value>;
  readonly #lanes: Lanes;
  readonly #provider: Provider<Result, Value>;
  readonly #controller = new LazyController();
  readonly #workItem: Item = new ActionItem((done) => this.#doWork(done));
  readonly #delivery: Item;
  #jobPlace: Place | undefined;
  #unwatch: (() => void) | undefined;
  #decided: Outcome | undefined;
  /** When the next `doWork` is due, from `schedule` until it starts. */
  #dueAt: number | undefined;
  #stepsRunning = 0;
  #isAdvancing = false;
  /** Cancelling no longer waits for the provider to agree. */
  #mustEnd = false;
  #isDelivered = false;
  #isResultReleased = false;
  #isCleanedUp = false;

  /** `announce` tells the caller of the end. It runs on the completion port. */
  constructor(lanes: Lanes, provider: Provider<Result, Value>, announce: () => unknown) {
    this.#lanes = lanes;
    this.#provider = provider;
    this.#delivery = new ActionItem((done) => this.#deliver(announce, done));
    const controller = this.#controller;
    this.control = {
      get signal() {
        return controller.signal;
      },
      schedule: (delay) => this.#schedule(delay),
      complete: (value) => this.#decide('succeeded', value),
      fail: (error) => this.#fail(error),
      abort: () => this.#abort(),
    };
  }

  begin(signal: AbortSignal | undefined): void {
    const provider = this.#provider;
    this.#jobPlace = this.#lanes.work.jobs.add(this);
    this.#unwatch = signal && onAbort(signal, () => this.cancel(signal.reason));
    this.#step(() => (provider.begin ? provider.begin(this.control) : this.#schedule()));
  }

  cancel(reason: unknown): void {
    if (this.#decided || this.#controller.aborted) {
      return;
    }
    this.#mustEnd ||= !this.#provider.cancel;
    this.#step(() => {
      this.#controller.abort(reason);
      return this.#provider.cancel?.(this.control);
    });
  }

  /** The provider's `getResult` has run, or never will. */
  releaseResult(): void {
    this.#isResultReleased = true;
    this.#advance();
  }

  drop(reason: Error): void {
    if (this.#workItem.place !== undefined) {
      this.stop(reason);
    }
  }

  stop(reason: Error): void {
    this.#mustEnd = true;
    this.#lanes.work.line.remove(this.#workItem);
    this.cancel(reason);
    this.#advance();
    this.#lanes.completion.hurry(this.#delivery);
  }

  abandon(reason: Error): void {
    if (!this.outcome) {
      this.#isResultReleased = true;
      this.#decided = { status: 'canceled', value: reason };
      this.#advance();
    }
    this.#lanes.completion.line.startNow(this.#delivery);
    this.#leave();
  }

  #schedule(delay = 0): boolean {
    checkArgument('The delay', delay, aDelay);
    if (this.#decided) {
      return false;
    }
    if (!this.#provider.doWork) {
      throw new AsyncError('INVALID_ARGUMENT', 'The provider has no doWork function to schedule');
    }
    if (this.#dueAt !== undefined) {
      throw new AsyncError('ALREADY_SCHEDULED', 'The call already has a doWork scheduled');
    }
    this.#dueAt = dueAfter(delay);
    this.#advance();
    return true;
  }

  #decide(status: Outcome['status'], value: unknown): boolean {
    if (this.#decided) {
      return false;
    }
    this.#decided = { status, value };
    this.#unwatch?.();
    this.#lanes.work.line.remove(this.#workItem);
    // Not left to `#advance`, which may be further up the stack and would show it late.
    this.#publish();
    this.#advance();
    return true;
  }

  #fail(error: unknown): boolean {
    return this.#decide(this.#isCancellation(error) ? 'canceled' : 'failed', error);
  }

  // Node's own functions wrap the reason of a signal in an AbortError.
  #isCancellation(error: unknown): boolean {
    const { aborted, reason } = this.#controller;
    const isWrapped = error instanceof Error && error.name === 'AbortError';
    return aborted && (error === reason || (isWrapped && error.cause === reason));
  }

  #abort(): boolean {
    const { aborted, reason } = this.#controller;
    return !this.#decided && this.#decide('canceled', aborted ? reason : canceledError());
  }

  #doWork(done: () => void): void {
    if (this.#stepsRunning > 0) {
      // An async `cancel` is under way. The work is queued again when that ends.
      done();
      return;
    }
    this.#dueAt = undefined;
    this.#step(
      () => this.#provider.doWork?.(this.control),
      (returned) => {
        const isAccountedFor = this.#decided || this.#dueAt !== undefined || this.#mustEnd;
        if (!isAccountedFor && returned !== 'pending') {
          const message = "doWork did not end the call, schedule again or return 'pending'";
          this.#fail(new AsyncError('NOT_COMPLETED', message));
        }
        done();
      },
    );
  }

  #step(action: () => unknown, onEnd?: (returned: unknown) => void): void {
    const end = (returned?: unknown): void => {
      onEnd?.(returned);
      this.#stepsRunning--;
      this.#advance();
    };
    this.#stepsRunning++;
    attempt(action, end, (error) => {
      if (!this.#fail(error) && !this.#isCancellation(error)) {
        this.#lanes.report(error);
      }
      end();
    });
  }

  // A loop, because on an immediate port rescheduling would otherwise recurse without end.
  #advance(): void {
    if (this.#isAdvancing) {
      return;
    }
    this.#isAdvancing = true;
    let hasMoved = true;
    while (hasMoved) {
      hasMoved = this.#publish() || (this.#stepsRunning === 0 && this.#moveBetweenSteps());
    }
    this.#isAdvancing = false;
  }

  #moveBetweenSteps(): boolean {
    if (!this.#decided) {
      return this.#mustEnd ? this.#abort() : this.#queueWork();
    }
    if (!this.#isCleanedUp && !this.#awaitsFetch()) {
      this.#isCleanedUp = true;
      this.#step(() => this.#provider.cleanup?.(this.control));
      return true;
    }
    if (this.#isDelivered) {
      this.#leave();
    }
    return false;
  }

  #queueWork(): boolean {
    if (this.#dueAt === undefined || this.#workItem.place !== undefined) {
      return false;
    }
    this.#lanes.work.add(this.#workItem, this.#dueAt);
    return true;
  }

  #awaitsFetch(): boolean {
    const hasFetchStep = this.#provider.getResult !== undefined;
    return hasFetchStep && this.#decided?.status === 'succeeded' && !this.#isResultReleased;
  }

  #publish(): boolean {
    // Shown during a step, a success could be fetched during that step.
    const mustWait = this.#stepsRunning > 0 && this.#awaitsFetch();
    if (this.outcome || !this.#decided || mustWait) {
      return false;
    }
    this.outcome = this.#decided;
    this.#lanes.completion.add(this.#delivery);
    return true;
  }

  #deliver(announce: () => unknown, done: () => void): void {
    const end = (): void => {
      done();
      this.#isDelivered = true;
      this.#advance();
    };
    attempt(announce, end, (error) => {
      this.#lanes.report(error);
      end();
    });
  }

  #leave(): void {
    this.#unwatch?.();
    if (this.#jobPlace !== undefined) {
      this.#lanes.work.jobs.remove(this.#jobPlace);
      this.#jobPlace = undefined;
    }
  }
}
