import { randomInt } from 'node:crypto';
import type { Encryption } from './encryption.js';
import { NumberSet } from './number-set.js';
import { PAGE_SIZE, setIdentity } from './page.js';
import { PageCache } from './page-cache.js';
import type { PageMap } from './page-map.js';
import { PageSpace } from './page-space.js';
import type { Storage } from './storage.js';

/** What one level of transaction did to the pages. */
interface Scope {
  /** Its own pages. It may change these in place, and must copy any other first. */
  allocated: NumberSet;
  /** Older pages that it no longer needs, but a rollback would. */
  released: number[];
}

// Thirty bits stay a small integer in every build of V8.
const STAMP_RANGE = 2 ** 30;

/** Copy-on-write pages under nested transactions. A rollback needs no I/O, so it cannot fail. */
export class Pager {
  readonly cache: PageCache;
  readonly space = new PageSpace();
  readonly bytes: Buffer;
  readonly #scopes: Scope[] = [];
  // Random, so that pages left by a crashed writer do not share stamps with this one's.
  #lastStamp = randomInt(STAMP_RANGE);

  constructor(storage: Storage, cacheSize: number, encryption: Encryption | undefined) {
    this.cache = new PageCache(storage, cacheSize, encryption);
    this.bytes = this.cache.bytes;
  }

  begin(): void {
    this.#scopes.push({ allocated: new NumberSet(), released: [] });
  }

  commit(): void {
    const { allocated, released } = this.#scopes.pop() as Scope;
    const outer = this.#scopes.at(-1);
    if (outer) {
      allocated.forEach((page) => {
        outer.allocated.add(page);
      });
    }
    for (const page of released) {
      this.release(page);
    }
  }

  rollback(): void {
    const { allocated } = this.#scopes.pop() as Scope;
    allocated.forEach((page) => {
      this.#free(page);
    });
  }

  owns(page: number): boolean {
    return this.#scopes[this.#scopes.length - 1].allocated.has(page);
  }

  /** The offset of a new page of the given kind, otherwise zero. */
  create(kind: number): number {
    const base = this.#allocate((at) => this.bytes.fill(0, at, at + PAGE_SIZE));
    this.bytes[base] = kind;
    return base;
  }

  /** The offset of a copy of a page, which takes the original's place. */
  copy(page: number, stamp: number): number {
    const original = this.cache.read(page, stamp);
    const base = this.#allocate((at) => this.bytes.copyWithin(at, original, original + PAGE_SIZE));
    this.release(page);
    return base;
  }

  /** Gives up a page. Offsets into it are no longer good. */
  release(page: number): void {
    const scope = this.#scopes.at(-1);
    if (!scope || scope.allocated.delete(page)) {
      this.#free(page);
    } else {
      scope.released.push(page);
    }
  }

  /** At most how many pages would wait for a checkpoint if the outermost transaction committed. */
  retiredAfterCommit(): number {
    return this.space.retiredCount + this.#scopes[0].released.length;
  }

  /** The pages that would be in use if every open transaction committed. */
  livePages(): PageMap {
    const live = this.space.copyOfUsed();
    for (const { released } of this.#scopes) {
      for (const page of released) {
        live.delete(page);
      }
    }
    return live;
  }

  /** Keeps the pages of the last commit readable until the function that it gives is called. */
  holdCommitted(): () => void {
    const pages = this.space.copyOfUsed();
    for (const { allocated } of this.#scopes) {
      allocated.forEach((page) => {
        pages.delete(page);
      });
    }
    this.space.hold(pages);
    return () => {
      for (const page of this.space.endHold(pages)) {
        this.cache.discard(page);
      }
    };
  }

  #allocate(fill: (base: number) => void): number {
    const page = this.space.allocate();
    // Recorded first: finding a frame can fail, and the rollback must then free the page.
    this.#scopes[this.#scopes.length - 1].allocated.add(page);
    this.#lastStamp = (this.#lastStamp + 1) % STAMP_RANGE;
    const base = this.cache.create(page, this.#lastStamp);
    fill(base);
    setIdentity(this.bytes, base, page, this.#lastStamp);
    return base;
  }

  #free(page: number): void {
    if (!this.space.isHeld(page)) {
      this.cache.discard(page);
    }
    this.space.free(page);
  }
}
