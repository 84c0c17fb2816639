import { aFunction, aLimit, oneOf, type Rule } from '@kit/internal';
import { AsyncError } from '../errors.js';
import { Line, type PortMode } from './line.js';
import { Port, type TaskPort } from './port.js';

/** The options of `new TaskQueue`. */
export interface TaskQueueOptions {
  /** A mode, or another queue's port to share. The default is `concurrent`. */
  work?: PortMode | TaskPort;
  /** A mode, or another queue's port to share. The default is `concurrent`. */
  completion?: PortMode | TaskPort;
  /** The most items that a concurrent work port runs at once. By default there is no limit. */
  concurrency?: number;
  /** The same for a concurrent completion port. */
  completionConcurrency?: number;
  /** New work is refused while `size` is this large. By default there is no limit. */
  maxSize?: number;
  /** Takes errors that no promise carries. By default they are uncaught exceptions. */
  onError?: (error: unknown) => void;
}

const aMode = oneOf(['manual', 'immediate', 'serial', 'concurrent']);

const aModeOrPort: Rule = {
  expected: `${aMode.expected}, or a port of another queue`,
  accepts: (value) => value instanceof Port || aMode.accepts(value),
};

export const QUEUE_RULES = {
  work: aModeOrPort,
  completion: aModeOrPort,
  concurrency: aLimit(1),
  completionConcurrency: aLimit(1),
  maxSize: aLimit(1),
  onError: aFunction,
};

export function lineFor(
  options: TaskQueueOptions,
  portName: 'work' | 'completion',
  limitName: 'concurrency' | 'completionConcurrency',
): Line {
  const choice = options[portName] ?? 'concurrent';
  const limit = options[limitName];
  if (limit !== undefined && choice !== 'concurrent') {
    const kind = typeof choice === 'string' ? choice : 'shared';
    const problem = `${limitName} is for a concurrent port, and the ${portName} port is ${kind}`;
    throw new AsyncError('INVALID_ARGUMENT', `TaskQueue: ${problem}`);
  }
  if (typeof choice !== 'string') {
    return Port.lineOf(choice as Port);
  }
  return new Line(choice, choice === 'serial' ? 1 : (limit ?? Number.POSITIVE_INFINITY));
}
