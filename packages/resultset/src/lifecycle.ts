import { messageOf } from '@kit/internal';
import type { Sequence } from './entries/sequence.js';
import { ResultSetError } from './errors.js';
import type { OrderWatch } from './order-watch.js';
import type { Sorter } from './sorter.js';

export interface Adding {
  name: 'adding';
  sorter: Sorter;
  watch: OrderWatch | undefined;
}

export interface Reading {
  name: 'reading';
  entries: Sequence;
  position: number | undefined;
}

export type Stage =
  | Adding
  | { name: 'sorting'; sorter: Sorter }
  | Reading
  | { name: 'failed'; cause: unknown }
  | { name: 'closed' };

/** Why a call that needs another stage cannot be made in this one. */
export function refusal(stage: Stage): ResultSetError {
  switch (stage.name) {
    case 'adding':
      return new ResultSetError('NOT_FINALIZED', 'finalize the result set before reading it');
    case 'sorting':
      return new ResultSetError('BUSY', 'the result set is being sorted');
    case 'reading':
      return new ResultSetError('ALREADY_FINALIZED', 'reset the result set before adding to it');
    case 'failed': {
      const message = `the result set lost its entries when it failed: ${messageOf(stage.cause)}`;
      return new ResultSetError('FAILED', message, { cause: stage.cause });
    }
    case 'closed':
      return new ResultSetError('CLOSED', 'the result set is closed');
  }
}

/** Closes any files that the stage holds. */
export function release(stage: Stage): void {
  if ('sorter' in stage) {
    stage.sorter.close();
  } else if ('entries' in stage) {
    stage.entries.close();
  }
}

/** Tells the owner when the disk fails, as opposed to a codec or a comparison. */
export class WatchedSequence implements Sequence {
  readonly size: number;
  readonly #entries: Sequence;
  readonly #onFailure: (error: unknown) => void;

  constructor(entries: Sequence, onFailure: (error: unknown) => void) {
    this.size = entries.size;
    this.#entries = entries;
    this.#onFailure = onFailure;
  }

  at(position: number): ReturnType<Sequence['at']> {
    try {
      return this.#entries.at(position);
    } catch (error) {
      this.#onFailure(error);
      throw error;
    }
  }

  replace(...change: Parameters<Sequence['replace']>): void {
    try {
      this.#entries.replace(...change);
    } catch (error) {
      this.#onFailure(error);
      throw error;
    }
  }

  close(): void {
    this.#entries.close();
  }
}
