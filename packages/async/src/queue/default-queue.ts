import { AsyncError, checkArgument } from '../errors.js';
import { TaskQueue } from './task-queue.js';

let current: TaskQueue | null | undefined;

/** The queue for code that is not given one. At first both its ports are concurrent. */
export function defaultQueue(): TaskQueue {
  if (current === null) {
    throw new AsyncError('NO_QUEUE', 'There is no default queue: it was set to null');
  }
  current ??= new TaskQueue();
  return current;
}

/** Replaces the default queue, or with `null` removes it. The old one is left as it is. */
export function setDefaultQueue(queue: TaskQueue | null): void {
  checkArgument('The default queue', queue, {
    expected: 'a TaskQueue or null',
    accepts: (value) => value === null || value instanceof TaskQueue,
  });
  current = queue;
}
