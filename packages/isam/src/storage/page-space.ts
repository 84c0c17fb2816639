import { IsamError } from '../errors.js';
import { HEADER_PAGES, MAX_PAGES } from './page.js';
import { PageMap } from './page-map.js';

/** Knows which pages may be written to: those neither in use nor pinned. */
export class PageSpace {
  #used = new PageMap();
  /** The last checkpoint's pages. Recovery starts from them, so they are never overwritten. */
  #pinned = new PageMap();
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
    } else if (page < this.#searchFrom) {
      this.#recycled.push(page);
    }
  }

  /** Makes the next pages allocated the lowest ones, so that the file's end can be cut off. */
  rewind(): void {
    this.#searchFrom = HEADER_PAGES;
    this.#recycled = [];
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
      const taken = this.#used.byteAt(page >>> 3) | this.#pinned.byteAt(page >>> 3);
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
