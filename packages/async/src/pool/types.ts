import type { Transferred } from './transfer.js';

/** The options of `new WorkerPool`. */
export interface WorkerPoolOptions {
  /** The most threads. The default is the number of processors available. */
  threads?: number;
  /** New tasks are refused while `size` is this large. By default there is no limit. */
  maxSize?: number;
  /**
   * How many tasks wait at each busy thread, so that it need not pause while this one is occupied.
   * Later tasks may then start before them. The default is 0.
   */
  sendAhead?: number;
  /** What the module reads as `workerData` from `node:worker_threads`. */
  workerData?: unknown;
  /** As for Node's `Worker`. A task that passes a limit crashes only its thread. */
  resourceLimits?: {
    maxOldGenerationSizeMb?: number;
    maxYoungGenerationSizeMb?: number;
    codeRangeSizeMb?: number;
    stackSizeMb?: number;
  };
}

/** The options of `WorkerPool.run`. */
export interface PoolRunOptions {
  /** ArrayBuffers and ports in the argument, to move instead of copying. */
  transfer?: readonly object[];
  /** Rejects the task at once. If it is running, its thread is stopped and replaced. */
  signal?: AbortSignal;
}

/** The type of a module that the pool was not told about. */
export type UnknownModule = Record<string, (argument?: unknown) => unknown>;

/** The names of a module's functions that take one argument at most. */
export type TaskName<Module> = string &
  {
    [Name in keyof Module]: Module[Name] extends (argument: never) => unknown ? Name : never;
  }[keyof Module];

/** What `run` takes after the name. The argument may be left out if the function allows it. */
export type TaskArguments<Task> = Task extends (argument: infer Argument) => unknown
  ? Task extends () => unknown
    ? [argument?: Argument, options?: PoolRunOptions]
    : [argument: Argument, options?: PoolRunOptions]
  : never;

type Unwrapped<Result> = Result extends Transferred<infer Value> ? Value : Result;

export type TaskResult<Task> = Task extends (argument: never) => infer Result
  ? Unwrapped<Awaited<Result>>
  : never;
