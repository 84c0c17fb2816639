import { damaged } from '../errors.js';
import { giveUpMemory, takeMemory } from './cache-memory.js';
import { type Encryption, placeOf } from './encryption.js';
import { NO_PAGE, PAGE_SIZE, pageNumber, pageStamp } from './page.js';
import { isSealed, seal } from './seal.js';
import type { Storage } from './storage.js';

/** Eviction takes the least recently used of this many frames, so the latest 15 are safe. */
const EVICTION_SAMPLE = 16;
const MIN_FRAMES = 2 * EVICTION_SAMPLE;
/** Keeps every offset into the cache a 32-bit integer. */
const MAX_FRAMES = 2 ** 31 / PAGE_SIZE - 1;
const PAGES_PER_WRITE = 64;
const NO_FRAME = -1;

/**
 * A fixed number of page frames in one block of memory. An offset that it gives stays good
 * until fifteen other pages have been asked for, so nothing needs pinning.
 */
export class PageCache {
  readonly bytes: Buffer;
  /** The same memory, to read four bytes at a time. */
  readonly words: DataView;
  pagesRead = 0;
  pagesWritten = 0;
  readonly #encryption: Encryption | undefined;
  readonly #memory: ArrayBuffer;
  readonly #storage: Storage;

  // What each frame holds.
  readonly #pages: Int32Array;
  readonly #stamps: Int32Array;
  readonly #dirty: Uint8Array;
  readonly #usedAt: Float64Array;

  // A hash table from page to frame, chained through the frames.
  readonly #buckets: Int32Array;
  readonly #nextInBucket: Int32Array;

  readonly #emptied: number[] = [];
  readonly #outgoing = Buffer.alloc(PAGES_PER_WRITE * PAGE_SIZE);
  /** Frames from here on were never touched, so the system has given them no memory yet. */
  #untouched = 0;
  #hand = 0;
  #clock = 0;

  constructor(storage: Storage, cacheSize: number, encryption: Encryption | undefined) {
    const frames = Math.min(Math.max(Math.floor(cacheSize / PAGE_SIZE), MIN_FRAMES), MAX_FRAMES);
    this.#storage = storage;
    this.#encryption = encryption;
    this.#memory = takeMemory(frames * PAGE_SIZE);
    this.bytes = Buffer.from(this.#memory);
    this.words = new DataView(this.#memory);
    this.#pages = new Int32Array(frames);
    this.#stamps = new Int32Array(frames);
    this.#dirty = new Uint8Array(frames);
    this.#usedAt = new Float64Array(frames);
    this.#buckets = new Int32Array(2 ** Math.ceil(Math.log2(frames))).fill(NO_FRAME);
    this.#nextInBucket = new Int32Array(frames);
  }

  /** The offset of a page, which is read and verified if it is not here. */
  read(page: number, stamp: number): number {
    let frame = this.#find(page);
    if (frame === NO_FRAME) {
      frame = this.#load(page);
    }
    if (this.#stamps[frame] !== stamp) {
      throw this.#damage(page, 'belongs to another state of the file');
    }
    this.#usedAt[frame] = ++this.#clock;
    return frame * PAGE_SIZE;
  }

  /** The stamp of whatever intact page is in this place, for a reader that has no link to it. */
  stampOf(page: number): number {
    const frame = this.#find(page);
    return this.#stamps[frame === NO_FRAME ? this.#load(page) : frame];
  }

  /** Like `read`, for a page that the caller will change. */
  edit(page: number, stamp: number): number {
    const base = this.read(page, stamp);
    this.#dirty[base / PAGE_SIZE] = 1;
    return base;
  }

  /** A frame for a page that was just allocated. The caller fills all of it. */
  create(page: number, stamp: number): number {
    const frame = this.#takeFrame();
    this.#link(frame, page, stamp);
    this.#dirty[frame] = 1;
    return frame * PAGE_SIZE;
  }

  /** Forgets a page that was freed, without writing it. */
  discard(page: number): void {
    const frame = this.#find(page);
    if (frame !== NO_FRAME) {
      this.#unlink(frame);
      this.#emptied.push(frame);
    }
  }

  /** Forgets the pages that the file has too, so that the next reads test the file. */
  discardClean(): void {
    for (let frame = 0; frame < this.#untouched; frame++) {
      if (!this.#dirty[frame]) {
        this.discard(this.#pages[frame]);
      }
    }
  }

  /** Writes every changed page, in file order and neighbours together. Does not sync. */
  flush(): void {
    const changed = this.#pages.filter((_page, frame) => this.#dirty[frame] === 1).sort();
    let run: number[] = [];
    for (const [index, page] of changed.entries()) {
      run.push(this.#find(page));
      if (changed[index + 1] !== page + 1 || run.length === PAGES_PER_WRITE) {
        this.#write(run);
        run = [];
      }
    }
  }

  /** Ends the cache. Its memory may serve another database from now on. */
  close(): void {
    giveUpMemory(this.#memory);
  }

  #bucketOf(page: number): number {
    return page & (this.#buckets.length - 1);
  }

  #find(page: number): number {
    let frame = this.#buckets[this.#bucketOf(page)];
    while (frame !== NO_FRAME && this.#pages[frame] !== page) {
      frame = this.#nextInBucket[frame];
    }
    return frame;
  }

  #link(frame: number, page: number, stamp: number): void {
    const bucket = this.#bucketOf(page);
    this.#nextInBucket[frame] = this.#buckets[bucket];
    this.#buckets[bucket] = frame;
    this.#pages[frame] = page;
    this.#stamps[frame] = stamp;
    this.#usedAt[frame] = ++this.#clock;
  }

  #unlink(frame: number): void {
    const bucket = this.#bucketOf(this.#pages[frame]);
    let before = this.#buckets[bucket];
    if (before === frame) {
      this.#buckets[bucket] = this.#nextInBucket[frame];
    } else {
      while (this.#nextInBucket[before] !== frame) {
        before = this.#nextInBucket[before];
      }
      this.#nextInBucket[before] = this.#nextInBucket[frame];
    }
    this.#pages[frame] = NO_PAGE;
    this.#dirty[frame] = 0;
  }

  #takeFrame(): number {
    const emptied = this.#emptied.pop();
    if (emptied !== undefined) {
      return emptied;
    }
    return this.#untouched < this.#pages.length ? this.#untouched++ : this.#evict();
  }

  #evict(): number {
    let victim = this.#hand;
    for (let sampled = 0; sampled < EVICTION_SAMPLE; sampled++) {
      if (this.#usedAt[this.#hand] < this.#usedAt[victim]) {
        victim = this.#hand;
      }
      this.#hand = this.#hand + 1 === this.#pages.length ? 0 : this.#hand + 1;
    }
    // A changed page is never one of the last checkpoint's, so it may be written at any time.
    if (this.#dirty[victim]) {
      this.#write([victim]);
    }
    this.#unlink(victim);
    return victim;
  }

  #load(page: number): number {
    const frame = this.#takeFrame();
    const block = new Uint8Array(this.#memory, frame * PAGE_SIZE, PAGE_SIZE);
    try {
      if (page <= NO_PAGE || this.#storage.data.read(block, page * PAGE_SIZE) < PAGE_SIZE) {
        throw this.#damage(page, 'lies outside the file');
      }
      if (!isSealed(block)) {
        throw this.#damage(page, 'fails its checksum');
      }
      if (this.#encryption?.decrypt(block, placeOf(page)) === false) {
        throw this.#damage(page, 'has been changed or moved');
      }
      if (pageNumber(this.bytes, frame * PAGE_SIZE) !== page) {
        throw this.#damage(page, 'was written to the wrong place');
      }
    } catch (error) {
      this.#emptied.push(frame);
      throw error;
    }
    this.pagesRead++;
    this.#link(frame, page, pageStamp(this.bytes, frame * PAGE_SIZE));
    return frame;
  }

  /** Writes frames that hold consecutive pages. They are sealed in a copy, as a cipher needs. */
  #write(frames: number[]): void {
    const run = this.#outgoing.subarray(0, frames.length * PAGE_SIZE);
    for (const [index, frame] of frames.entries()) {
      const block = run.subarray(index * PAGE_SIZE, (index + 1) * PAGE_SIZE);
      this.bytes.copy(block, 0, frame * PAGE_SIZE, (frame + 1) * PAGE_SIZE);
      this.#encryption?.encrypt(block, placeOf(this.#pages[frame]));
      seal(block);
    }
    this.#storage.data.write(run, this.#pages[frames[0]] * PAGE_SIZE);
    this.pagesWritten += frames.length;
    for (const frame of frames) {
      this.#dirty[frame] = 0;
    }
  }

  #damage(page: number, detail: string): Error {
    return damaged(`page ${page} of ${this.#storage.name} ${detail}`);
  }
}
