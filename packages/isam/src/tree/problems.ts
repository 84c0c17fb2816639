import { IsamError } from '../errors.js';

const MOST_PROBLEMS = 100;

/** Collects what a check finds, up to a limit. */
export class Problems {
  readonly list: string[] = [];

  get isFull(): boolean {
    return this.list.length >= MOST_PROBLEMS;
  }

  add(problem: string): void {
    if (!this.isFull) {
      this.list.push(problem);
    }
  }

  /** Runs `action`. Damage that it meets becomes a problem; any other error is thrown. */
  attempt(subject: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof IsamError) || error.code !== 'CORRUPT') {
        throw error;
      }
      this.add(`${subject}: ${error.message}`);
    }
  }
}
