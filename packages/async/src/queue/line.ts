import { soon } from '../common/host.js';
import { List } from '../common/list.js';
import type { Item } from './item.js';
import { TimeSlice } from './time-slice.js';
import { AT_ONCE, Timetable } from './timetable.js';

/** Who runs a port's items, and when. */
export type PortMode = 'manual' | 'immediate' | 'serial' | 'concurrent';

/** The first-in, first-out line behind a port. Several queues may share one. */
export class Line {
  readonly mode: PortMode;
  readonly concurrency: number;
  /** Each is called when an item becomes ready. They do not throw. */
  readonly monitors = new Set<() => void>();
  readonly slice = new TimeSlice();
  running = 0;
  readonly #ready = new List<Item>();
  readonly #delayed = new Timetable<Item>((item) => this.#makeReady(item));
  #isAwake = false;

  constructor(mode: PortMode, concurrency: number) {
    this.mode = mode;
    this.concurrency = concurrency;
  }

  get ready(): number {
    return this.#ready.size;
  }

  get delayed(): number {
    return this.#delayed.size;
  }

  /** Whether an item added now would wait for nothing, and be seen by nobody. */
  get isClear(): boolean {
    const isUnlimited = this.mode !== 'manual' && this.concurrency === Number.POSITIVE_INFINITY;
    return isUnlimited && this.#ready.size === 0 && this.monitors.size === 0;
  }

  add(item: Item, dueAt: number): void {
    if (dueAt === AT_ONCE) {
      this.#makeReady(item);
    } else {
      item.place = this.#delayed.add(item, dueAt);
    }
  }

  /** Does nothing to an item that is not waiting. */
  remove(item: Item): void {
    const { place } = item;
    item.place = undefined;
    if (typeof place === 'number') {
      this.#ready.remove(place);
    } else if (place) {
      this.#delayed.remove(place);
    }
  }

  /** Ends an item's delay, if it has one. */
  hurry(item: Item): void {
    if (typeof item.place === 'object') {
      this.remove(item);
      this.#makeReady(item);
    }
  }

  /** Starts a waiting item, whatever is ahead of it. */
  startNow(item: Item): void {
    if (item.place !== undefined) {
      this.remove(item);
      this.running++;
      item.start(this.#onItemDone);
    }
  }

  /** Gives false if no item is ready. */
  startNext(): boolean {
    const item = this.#ready.first;
    if (item) {
      this.startNow(item);
    }
    return item !== undefined;
  }

  /** For a game loop, which may never let the timer fire. */
  releaseDue(): void {
    this.#delayed.releaseDue();
  }

  #makeReady(item: Item): void {
    item.place = this.#ready.append(item);
    if (this.monitors.size > 0) {
      this.#tellMonitors();
    }
    if (this.mode === 'immediate') {
      this.startNow(item);
    } else {
      this.#wake();
    }
  }

  #tellMonitors(): void {
    for (const monitor of [...this.monitors]) {
      if (this.monitors.has(monitor)) {
        monitor();
      }
    }
  }

  readonly #onItemDone = (): void => {
    this.running--;
    this.#wake();
  };

  #canStartOne(): boolean {
    return this.#ready.size > 0 && this.running < this.concurrency;
  }

  #wake(): void {
    if (!this.#isAwake && this.mode !== 'manual' && this.#canStartOne()) {
      this.#isAwake = true;
      soon(this.#pump);
    }
  }

  readonly #pump = (): void => {
    while (this.#canStartOne()) {
      if (!this.slice.hasTime()) {
        this.slice.next().then(this.#pump);
        return;
      }
      this.startNext();
    }
    this.#isAwake = false;
  };
}
