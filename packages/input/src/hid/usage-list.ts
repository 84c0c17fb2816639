import { badDescriptor, type Item } from './items.js';
import { idOf, pageOf, usageOf } from './usages.js';

const MOST_RANGES = 1024;

interface UsageRange {
  first: number;
  count: number;
  /** A 4-byte usage names its page. */
  hasOwnPage: boolean;
}

/** The usages of one main item. Ranges stay ranges, since one can hold 65,536 of them. */
export class UsageList {
  readonly ranges: UsageRange[] = [];
  #minimum: number | undefined;
  #maximum: number | undefined;
  /** Between delimiters, every usage but the first is an alias. */
  #aliasesFrom = Number.POSITIVE_INFINITY;

  add(item: Item, page: number): void {
    this.#push(item, fullUsage(item, page), 1);
  }

  setBound(bound: 'minimum' | 'maximum', item: Item, page: number): void {
    if (bound === 'minimum') {
      this.#minimum = fullUsage(item, page);
    } else {
      this.#maximum = fullUsage(item, page);
    }
    if (this.#minimum !== undefined && this.#maximum !== undefined) {
      this.#push(item, this.#minimum, idOf(this.#maximum) - idOf(this.#minimum) + 1);
      this.#minimum = undefined;
      this.#maximum = undefined;
    }
  }

  delimit(isOpening: boolean): void {
    this.#aliasesFrom = isOpening ? this.ranges.length + 1 : Number.POSITIVE_INFINITY;
  }

  /** Some devices name the page after the usages. As in Linux, it then covers those before it. */
  settlePage(page: number): void {
    for (const range of this.ranges.toReversed().filter(({ hasOwnPage }) => !hasOwnPage)) {
      if (pageOf(range.first) === page) {
        return;
      }
      range.first = usageOf(page, idOf(range.first));
    }
  }

  /** -1 past either end. */
  at(index: number): number {
    let rest = index;
    for (let at = 0; at < this.ranges.length && rest >= 0; at++) {
      const { first, count } = this.ranges[at];
      if (rest < count) {
        return first + rest;
      }
      rest -= count;
    }
    return -1;
  }

  /** The first `count` usages. When they run out, the last repeats. */
  take(count: number, page: number): number[] {
    const usages: number[] = [];
    for (const range of this.ranges) {
      for (let step = 0; step < range.count && usages.length < count; step++) {
        usages.push(range.first + step);
      }
    }
    const last = usages.at(-1) ?? usageOf(page, 0);
    return usages.concat(Array(count - usages.length).fill(last));
  }

  #push(item: Item, first: number, count: number): void {
    if (this.ranges.length === MOST_RANGES) {
      throw badDescriptor(item.offset, `one item has more than ${MOST_RANGES} usages and ranges`);
    }
    if (count > 0 && this.ranges.length < this.#aliasesFrom) {
      this.ranges.push({ first, count, hasOwnPage: item.size === 4 });
    }
  }
}

function fullUsage(item: Item, page: number): number {
  return item.size === 4 ? item.value : usageOf(page, item.value);
}
