import { startTimer } from '@kit/internal';

/** The `dueAt` of something with no delay. */
export const AT_ONCE = 0;

export function dueAfter(delay: number | undefined): number {
  return delay ? performance.now() + delay : AT_ONCE;
}

export interface Booking<T> {
  readonly value: T;
  readonly dueAt: number;
  /** Breaks ties, which the coarse clocks of browsers make common. */
  readonly order: number;
  index: number;
}

function isBefore<T>(a: Booking<T>, b: Booking<T>): boolean {
  return a.dueAt === b.dueAt ? a.order < b.order : a.dueAt < b.dueAt;
}

/** Hands over values when they are due, in order and never early. A binary heap and one timer. */
export class Timetable<T> {
  readonly #heap: Booking<T>[] = [];
  readonly #onDue: (value: T) => void;
  #booked = 0;
  #timerDueAt: number | undefined;
  #stopTimer: (() => void) | undefined;

  constructor(onDue: (value: T) => void) {
    this.#onDue = onDue;
  }

  get size(): number {
    return this.#heap.length;
  }

  add(value: T, dueAt: number): Booking<T> {
    const booking = { value, dueAt, order: this.#booked++, index: this.#heap.length };
    this.#heap.push(booking);
    this.#rise(booking);
    this.#setTimer();
    return booking;
  }

  remove(booking: Booking<T>): void {
    this.#take(booking);
    this.#setTimer();
  }

  releaseDue(): void {
    const now = performance.now();
    while (this.#heap.length > 0 && this.#heap[0].dueAt <= now) {
      const first = this.#heap[0];
      this.#take(first);
      this.#onDue(first.value);
    }
    this.#setTimer();
  }

  #setTimer(): void {
    const dueAt: number | undefined = this.#heap[0]?.dueAt;
    if (dueAt === this.#timerDueAt) {
      return;
    }
    this.#stopTimer?.();
    this.#timerDueAt = dueAt;
    if (dueAt !== undefined) {
      const delay = Math.max(0, Math.ceil(dueAt - performance.now()));
      this.#stopTimer = startTimer(delay, () => {
        // A timer may fire a little early. It is then set again.
        this.#timerDueAt = undefined;
        this.releaseDue();
      });
    }
  }

  #take(booking: Booking<T>): void {
    const last = this.#heap[this.#heap.length - 1];
    this.#swap(booking, last);
    this.#heap.pop();
    if (last !== booking) {
      this.#rise(last);
      this.#sink(last);
    }
  }

  #rise(booking: Booking<T>): void {
    while (booking.index > 0) {
      const parent = this.#heap[(booking.index - 1) >> 1];
      if (!isBefore(booking, parent)) {
        return;
      }
      this.#swap(booking, parent);
    }
  }

  #sink(booking: Booking<T>): void {
    for (;;) {
      const left: Booking<T> | undefined = this.#heap[2 * booking.index + 1];
      const right: Booking<T> | undefined = this.#heap[2 * booking.index + 2];
      const child = right && isBefore(right, left) ? right : left;
      if (!child || !isBefore(child, booking)) {
        return;
      }
      this.#swap(booking, child);
    }
  }

  #swap(a: Booking<T>, b: Booking<T>): void {
    [a.index, b.index] = [b.index, a.index];
    this.#heap[a.index] = a;
    this.#heap[b.index] = b;
  }
}
