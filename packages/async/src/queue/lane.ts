import { Backlog } from '../common/backlog.js';
import type { Item } from './item.js';
import type { Line } from './line.js';
import { AT_ONCE } from './timetable.js';

/** A task, a call or a submitted callback that its queue has accepted and not finished. */
export interface Job {
  /** The queue was cleared. Give up if waiting for the work port. */
  drop(reason: Error): void;
  /** The queue is terminating. End as soon as that is safe. */
  stop(reason: Error): void;
  /** The time to end has run out. Settle now, even if a user's function still runs. */
  abandon(reason: Error): void;
}

/** One queue's share of a line. */
export class Lane {
  readonly line: Line;
  readonly jobs = new Backlog<Job>();
  isTerminating = false;

  constructor(line: Line) {
    this.line = line;
  }

  add(item: Item, dueAt = AT_ONCE): void {
    this.line.add(item, dueAt);
    if (this.isTerminating) {
      this.hurry(item);
    }
  }

  hurry(item: Item): void {
    this.line.hurry(item);
    // The loop that dispatched this port may have ended, and termination must not hang on it.
    if (this.isTerminating && this.line.mode === 'manual') {
      this.line.startNow(item);
    }
  }
}

/** What a job needs of its queue. */
export interface Lanes {
  readonly work: Lane;
  readonly completion: Lane;
  /** Takes an error that has no promise to go to. Does not throw. */
  report(error: unknown): void;
}
