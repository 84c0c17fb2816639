import { IsamError } from '../errors.js';
import { HEADER_PAGES, MAX_PAGES } from './page.js';
import { PageMap } from './page-map.js';

/** Knows which pages may be written to: those not in use, pinned or held. */
export class PageSpace {
  #used = new PageMap();
  /** The last checkpoint's pages. Recovery starts from them, so they are never overwritten. */
  #pinned = new PageMap();
  /** What each open snapshot sees, and all of that together. */
  readonly #holds = new Set<PageMap>();
  #held = new PageMap();
  /** The search for a free page only moves forward; pages freed behind it wait in `#recycled`. */
  #searchFrom = HEADER_PAGES;
  #recycled: number[] = [];

  /** How many pages the last checkpoint has. */
  pinnedEnd = 0;
  /** How many of them are no longer used, and will be free after the next checkpoint. */
  retiredCount = 0;

  allocate(): number {
    const page = this.#recycled.pop() ?? this.#findFree();
    this.#used.add(page);
    return page;
  }

  free(page: number): void {
    this.#used.delete(page);
    if (this.#pinned.has(page)) {
      this.retiredCount++;
    } else if (page < this.#searchFrom && !this.#held.has(page)) {
      this.#recycled.push(page);
    }
  }

  /** Makes the next pages allocated the lowest ones, so that the file's end can be cut off. */
  rewind(): void {
    this.#searchFrom = HEADER_PAGES;
    this.#recycled = [];
  }

  /** Makes the next pages allocated those beyond every page that is taken. */
  skipToEnd(): void {
    this.rewind();
    this.#searchFrom = Math.max(HEADER_PAGES, this.#used.end(), this.pinnedEnd);
  }

  get hasHolds(): boolean {
    return this.#holds.size > 0;
  }

  isHeld(page: number): boolean {
    return this.#held.has(page);
  }

  /** Keeps pages that are in use now from being given out again. */
  hold(pages: PageMap): void {
    this.#holds.add(pages);
    this.#held.addAll(pages);
  }

  /** Ends a hold, and gives the pages that nothing reads any more. */
  endHold(pages: PageMap): number[] {
    this.#holds.delete(pages);
    this.#held = new PageMap();
    for (const other of this.#holds) {
      this.#held.addAll(other);
    }
    this.rewind();
    return [...pages.without(this.#used)].filter((page) => !this.#held.has(page));
  }

  copyOfUsed(): PageMap {
    return this.#used.clone();
  }

  /** Starts afresh from a checkpoint: its map of used pages, and the pages that hold that map. */
  pin(used: PageMap, mapPages: number[]): void {
    this.#used = used;
    this.#pinned = used.clone();
    for (const page of mapPages) {
      this.#pinned.add(page);
    }
    this.pinnedEnd = this.#pinned.end();
    this.retiredCount = 0;
    this.rewind();
  }

  #findFree(): number {
    let page = this.#searchFrom;
    for (;;) {
      const index = page >>> 3;
      const taken =
        this.#used.byteAt(index) | this.#pinned.byteAt(index) | this.#held.byteAt(index);
      if ((taken & (1 << (page & 7))) === 0) {
        break;
      }
      page += taken === 0xff ? 8 - (page & 7) : 1;
    }
    if (page >= MAX_PAGES) {
      throw new IsamError('LIMIT_REACHED', 'the database has reached its largest size, 8 TiB');
    }
    this.#searchFrom = page + 1;
    return page;
  }
}
