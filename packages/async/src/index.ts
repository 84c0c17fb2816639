export type { AsyncCall, BeginOptions, CallControl, CallStatus, Provider } from './call/types.js';
export type { WaitOptions } from './common/backlog.js';
export { AsyncError, type AsyncErrorCode } from './errors.js';
export { type Transferred, withTransfer } from './pool/transfer.js';
export type { PoolRunOptions, WorkerPoolOptions } from './pool/types.js';
export { WorkerPool } from './pool/worker-pool.js';
export { defaultQueue, setDefaultQueue } from './queue/default-queue.js';
export type { PortMode } from './queue/line.js';
export type { TaskQueueOptions } from './queue/options.js';
export type { DispatchOptions, SubmitOptions, TaskPort, WaitForItemOptions } from './queue/port.js';
export type { PortCallback } from './queue/submission.js';
export type { TaskContext, TaskFunction } from './queue/task.js';
export {
  type Monitor,
  type RunOptions,
  TaskQueue,
  type TerminateOptions,
} from './queue/task-queue.js';
