import { aFunction, aSignal, aTimeout, startTimer } from '@kit/internal';
import { Call } from '../call/call.js';
import { checkProvider } from '../call/check-provider.js';
import type { AsyncCall, BeginOptions, Provider } from '../call/types.js';
import { attempt } from '../common/attempt.js';
import type { WaitOptions } from '../common/backlog.js';
import { raiseUncaught } from '../common/host.js';
import { Intake } from '../common/intake.js';
import { AsyncError, checkArgument, checkOptions } from '../errors.js';
import { type Job, Lane, type Lanes } from './lane.js';
import { lineFor, QUEUE_RULES, type TaskQueueOptions } from './options.js';
import { aDelay, Port, type TaskPort } from './port.js';
import { Task, type TaskFunction } from './task.js';
import { dueAfter } from './timetable.js';

/** The options of `TaskQueue.run`. */
export interface RunOptions {
  /** A waiting task rejects at once. A running one is told through its own signal. */
  signal?: AbortSignal;
  /** Milliseconds before the task joins the line. */
  delay?: number;
}

/** The options of `terminate`. */
export interface TerminateOptions {
  /** Milliseconds to wait for running functions before giving them up. By default, no limit. */
  grace?: number;
}

/** Hears which port has had an item become ready. */
export type Monitor = (port: 'work' | 'completion') => void;

const RUN_RULES = { signal: aSignal, delay: aDelay };
const BEGIN_RULES = { signal: aSignal, onComplete: aFunction };

function ignore(): void {}

/** A work port, on which tasks run, and a completion port, on which their ends are announced. */
export class TaskQueue implements AsyncDisposable {
  readonly #lanes: Lanes;
  readonly #ports: Record<'work' | 'completion', Port>;
  readonly #intake: Intake;
  readonly #monitorRemovers = new Set<() => void>();

  constructor(options: TaskQueueOptions = {}) {
    checkOptions('TaskQueue', options, QUEUE_RULES);
    const { maxSize, onError = raiseUncaught } = options;
    const report = (error: unknown): void => attempt(() => onError(error), ignore, raiseUncaught);
    const work = new Lane(lineFor(options, 'work', 'concurrency'));
    const completion = new Lane(lineFor(options, 'completion', 'completionConcurrency'));
    this.#intake = new Intake('queue', maxSize);
    this.#lanes = { work, completion, report };
    this.#ports = {
      work: new Port(work, { admit: () => this.#intake.admit(this.size), report }),
      completion: new Port(completion, { admit: () => this.#admitCompletion(), report }),
    };
  }

  get work(): TaskPort {
    return this.#ports.work;
  }

  get completion(): TaskPort {
    return this.#ports.completion;
  }

  /** This queue's unfinished work: tasks, calls, and callbacks submitted to the work port. */
  get size(): number {
    return this.#lanes.work.jobs.size;
  }

  /** Runs a function on the work port. The promise settles on the completion port. */
  run<T>(task: TaskFunction<T>, options?: RunOptions): Promise<T> {
    try {
      checkArgument('The task', task, aFunction);
      if (options !== undefined) {
        checkOptions('run', options, RUN_RULES);
        options.signal?.throwIfAborted();
      }
      this.#intake.admit(this.size);
    } catch (error) {
      return Promise.reject(error);
    }
    const item = new Task(this.#lanes, task, options?.signal);
    this.#lanes.work.add(item, dueAfter(options?.delay));
    return item.promise;
  }

  /** Starts a call. If this throws, the provider has not been called. */
  begin<Result = void, Value = Result>(
    provider: Provider<Result, Value>,
    options: BeginOptions<Result> = {},
  ): AsyncCall<Result> {
    checkProvider(provider);
    checkOptions('begin', options, BEGIN_RULES);
    options.signal?.throwIfAborted();
    this.#intake.admit(this.size);
    return new Call(this.#lanes, provider, options);
  }

  /** Calls `monitor` whenever an item becomes ready. Gives the function that removes it. */
  monitor(monitor: Monitor): () => void {
    checkArgument('The monitor', monitor, aFunction);
    const { work, completion, report } = this.#lanes;
    const onWork = (): void => attempt(() => monitor('work'), ignore, report);
    const onCompletion = (): void => attempt(() => monitor('completion'), ignore, report);
    const remove = (): void => {
      work.line.monitors.delete(onWork);
      completion.line.monitors.delete(onCompletion);
      this.#monitorRemovers.delete(remove);
    };
    work.line.monitors.add(onWork);
    completion.line.monitors.add(onCompletion);
    this.#monitorRemovers.add(remove);
    return remove;
  }

  /** Resolves once `size` is below `limit`. */
  waitForRoom(limit: number, options?: WaitOptions): Promise<void> {
    return this.#lanes.work.jobs.waitForRoom(limit, options);
  }

  /** Resolves once this queue has nothing left on either port. */
  async idle(options?: WaitOptions): Promise<void> {
    const { work, completion } = this.#lanes;
    do {
      await work.jobs.waitUntilEmpty(options);
      await completion.jobs.waitUntilEmpty(options);
    } while (work.jobs.size + completion.jobs.size > 0);
  }

  /** Cancels what is waiting for the work port. The queue stays open. */
  clear(): void {
    const reason = new AsyncError('CLEARED', 'The queue was cleared before this work could run');
    for (const job of this.#lanes.work.jobs.toArray()) {
      job.drop(reason);
    }
  }

  /** Refuses new work, and resolves when the rest is finished. Nothing is cancelled. */
  async close(): Promise<void> {
    this.#intake.close();
    await this.idle();
    Port.end(this.#ports.work);
    Port.end(this.#ports.completion);
    for (const remove of this.#monitorRemovers) {
      remove();
    }
  }

  /** Refuses new work, cancels the rest, and resolves when all of it has settled. */
  async terminate(options: TerminateOptions = {}): Promise<void> {
    checkOptions('terminate', options, { grace: aTimeout });
    const reason = new AsyncError('TERMINATED', 'The queue was terminated');
    if (!this.#intake.isTerminated) {
      this.#intake.terminate();
      this.#lanes.work.isTerminating = true;
      this.#lanes.completion.isTerminating = true;
      this.#forEachJob((job) => job.stop(reason));
    }
    const stopTimer = startTimer(options.grace ?? Number.POSITIVE_INFINITY, () =>
      this.#forEachJob((job) => job.abandon(reason)),
    );
    await this.close();
    stopTimer();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #forEachJob(action: (job: Job) => void): void {
    for (const lane of [this.#lanes.work, this.#lanes.completion]) {
      for (const job of lane.jobs.toArray()) {
        action(job);
      }
    }
  }

  // Work that is still ending may have a completion to announce.
  #admitCompletion(): void {
    if (this.size === 0) {
      this.#intake.checkOpen();
    }
  }
}
