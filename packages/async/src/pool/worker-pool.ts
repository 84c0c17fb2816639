import { aLimit, anInteger, anObject, aSignal, aString, type Rule } from '@kit/internal';
import { Backlog, type WaitOptions } from '../common/backlog.js';
import { Intake } from '../common/intake.js';
import { onAbort } from '../common/signals.js';
import { AsyncError, checkArgument, checkOptions } from '../errors.js';
import { Crew } from './crew.js';
import { toModuleUrl } from './module-url.js';
import { PoolTask } from './pool-task.js';
import { aTransferList } from './transfer.js';
import type {
  PoolRunOptions,
  TaskArguments,
  TaskName,
  TaskResult,
  UnknownModule,
  WorkerPoolOptions,
} from './types.js';

const anything: Rule = { expected: 'anything', accepts: () => true };

const aSize: Rule = {
  expected: 'a positive number of megabytes',
  accepts: (value) => Number.isFinite(value) && (value as number) > 0,
};

const RESOURCE_RULES = {
  maxOldGenerationSizeMb: aSize,
  maxYoungGenerationSizeMb: aSize,
  codeRangeSizeMb: aSize,
  stackSizeMb: aSize,
};

const RUN_RULES = { transfer: aTransferList, signal: aSignal };

/** Runs the exported functions of one module on worker threads, which start when needed. */
export class WorkerPool<Module = UnknownModule> implements AsyncDisposable {
  /** The most threads that it runs. */
  readonly threads: number;
  readonly #tasks = new Backlog<PoolTask>();
  readonly #crew: Crew;
  readonly #intake: Intake;

  constructor(module: string | URL, options: WorkerPoolOptions = {}) {
    if (!globalThis.process?.getBuiltinModule) {
      throw new AsyncError('UNSUPPORTED', 'WorkerPool needs Node 20.19 or later');
    }
    checkOptions('WorkerPool', options, {
      threads: anInteger(1),
      maxSize: aLimit(1),
      sendAhead: anInteger(0),
      workerData: anything,
      resourceLimits: anObject,
    });
    const { threads, maxSize, sendAhead = 0, workerData, resourceLimits = {} } = options;
    checkOptions('resourceLimits', resourceLimits, RESOURCE_RULES);
    this.threads = threads ?? process.getBuiltinModule('node:os').availableParallelism();
    this.#intake = new Intake('pool', maxSize);
    const workerOptions = { workerData, resourceLimits };
    const settings = { moduleUrl: toModuleUrl(module), workerOptions, sendAhead };
    this.#crew = new Crew(settings, this.threads);
  }

  /** The tasks that are waiting or running. */
  get size(): number {
    return this.#tasks.size;
  }

  /** Calls an exported function. Leave the argument unchanged until the promise settles. */
  run<Name extends TaskName<Module>>(
    name: Name,
    ...rest: TaskArguments<Module[Name]>
  ): Promise<TaskResult<Module[Name]>>;
  run(name: string, argument?: unknown, options: PoolRunOptions = {}): Promise<unknown> {
    try {
      checkArgument('The name', name, aString);
      checkOptions('run', options, RUN_RULES);
      options.signal?.throwIfAborted();
      this.#intake.admit(this.size);
    } catch (error) {
      return Promise.reject(error);
    }
    const { transfer, signal } = options;
    const task = new PoolTask(this.#tasks, [name, argument], transfer);
    task.unwatch = signal && onAbort(signal, () => this.#crew.cancel(task, signal.reason));
    this.#crew.add(task);
    return task.promise;
  }

  /** Resolves once `size` is below `limit`. */
  waitForRoom(limit: number, options?: WaitOptions): Promise<void> {
    return this.#tasks.waitForRoom(limit, options);
  }

  /** Resolves once no task is waiting or running. */
  idle(options?: WaitOptions): Promise<void> {
    return this.#tasks.waitUntilEmpty(options);
  }

  /** Refuses new tasks, lets the rest finish, and resolves when the threads have exited. */
  async close(): Promise<void> {
    this.#intake.close();
    await this.idle();
    await this.#crew.stop();
  }

  /** Rejects every task, and resolves when the threads have exited. */
  terminate(): Promise<void> {
    this.#intake.terminate();
    const reason = new AsyncError('TERMINATED', 'The pool was terminated');
    for (const task of this.#tasks.toArray()) {
      task.reject(reason);
    }
    return this.#crew.stop();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
