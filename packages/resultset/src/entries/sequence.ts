import type { Span } from './span.js';

/** Entries to be read once, in order. */
export interface Source {
  /** The next entry, valid until the next call. */
  next(): Span | undefined;
}

/** The entries of a finalized set, in memory or on disk. */
export interface Sequence {
  readonly size: number;
  /** The result is valid until the next call. */
  at(position: number): Span;
  /** `entry` is as long as the one that it replaces. */
  replace(position: number, entry: Span): void;
  close(): void;
}

export function sourceOf(entries: Sequence): Source {
  let position = 0;
  return { next: () => (position < entries.size ? entries.at(position++) : undefined) };
}

/** Long work that can be paused. It yields how many entries it has finished since it last did. */
export type Work<Result> = Generator<number, Result, void>;

/** About a millisecond of moving entries. */
export const EFFORT_PER_SLICE = 1 << 20;

const EFFORT_PER_ENTRY = 512;

export function effortOf(entry: Span): number {
  return EFFORT_PER_ENTRY + entry.length;
}

export function complete<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) {
      return step.value;
    }
  }
}
