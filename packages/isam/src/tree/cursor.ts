import { damaged } from '../errors.js';
import type { ByteReader } from '../storage/byte-reader.js';
import type { ByteWriter } from '../storage/byte-writer.js';
import { linkedPage, linkedStamp, NO_PAGE, NODE_PAGE } from '../storage/page.js';
import type { PageCache } from '../storage/page-cache.js';
import { cellEnd, childCount, isChained, keyEnd, keyStart, valueStart } from './cell.js';
import { chainedValue } from './leaf-cell.js';
import { cellAt, cellCount, nodeLevel, searchCountingNode, searchNode } from './node.js';
import type { Tree } from './tree.js';

/** A place among ordered entries, as far as a walk or a count needs one. */
export interface Seeker {
  readonly count: number;
  /** Changes when the entries do. The seeker must then be placed again. */
  readonly version: number;
  seek(key: ByteWriter): boolean;
  seekPosition(position: number): void;
  position(): number;
  settle(): boolean;
  next(): boolean;
  previous(): boolean;
  copyKey(target: ByteWriter): void;
  /** A cursor on the current entry as it is stored. */
  stored(): TreeCursor;
}

/**
 * A path from a tree's root to an entry, or to the gap after a leaf's last entry. It holds page
 * numbers, not memory, so it outlives eviction, but not a change to the tree.
 */
export class TreeCursor implements Seeker {
  readonly tree: Tree;
  readonly bytes: Buffer;
  readonly #cache: PageCache;

  // One element for each depth, the root first.
  readonly pages: number[] = [];
  readonly stamps: number[] = [];
  readonly indexes: number[] = [];
  /** -1 in an empty tree. */
  leafDepth = -1;
  /** Whether the last `seek` met its key. */
  found = false;

  constructor(tree: Tree) {
    this.tree = tree;
    this.bytes = tree.pager.bytes;
    this.#cache = tree.pager.cache;
  }

  get count(): number {
    return this.tree.root.count;
  }

  get version(): number {
    return this.tree.version;
  }

  stored(): TreeCursor {
    return this;
  }

  /** Goes to `key`, or to where it would be inserted. */
  seek(key: ByteWriter): boolean {
    const leaf = this.#descend(key);
    return (
      this.leafDepth >= 0 && this.#arrive(searchNode(this.bytes, this.#cache.words, leaf, key))
    );
  }

  /** The same, but quicker for a record number that is likely to be there. */
  seekNumbered(key: ByteWriter): boolean {
    const leaf = this.#descend(key);
    return (
      this.leafDepth >= 0 &&
      this.#arrive(searchCountingNode(this.bytes, this.#cache.words, leaf, key))
    );
  }

  /** Goes to the entry with `position` entries before it. The tree's count means its very end. */
  seekPosition(position: number): void {
    const { bytes } = this;
    let remaining = position;
    let node = this.#enterRoot();
    for (let depth = 0; depth < this.leafDepth; depth++) {
      const last = cellCount(bytes, node) - 1;
      let index = 0;
      for (; index < last; index++) {
        const beneath = childCount(bytes, cellAt(bytes, node, index));
        if (remaining < beneath) {
          break;
        }
        remaining -= beneath;
      }
      node = this.#enterChild(depth, node, index);
    }
    if (this.leafDepth >= 0) {
      if (remaining > cellCount(bytes, node)) {
        throw damaged(`page ${this.pages[this.leafDepth]} has fewer entries than its parent says`);
      }
      this.indexes[this.leafDepth] = remaining;
    }
  }

  /** How many entries come before the cursor. */
  position(): number {
    const { bytes } = this;
    let before = 0;
    for (let depth = 0; depth < this.leafDepth; depth++) {
      const node = this.nodeAt(depth);
      for (let index = this.indexes[depth] - 1; index >= 0; index--) {
        before += childCount(bytes, cellAt(bytes, node, index));
      }
    }
    return this.leafDepth < 0 ? 0 : before + this.indexes[this.leafDepth];
  }

  /** Moves from the gap after a leaf to the entry that follows. `false` if there is none. */
  settle(): boolean {
    return this.#move(0);
  }

  next(): boolean {
    return this.#move(1);
  }

  previous(): boolean {
    return this.#move(-1);
  }

  nodeAt(depth: number): number {
    return this.#cache.read(this.pages[depth], this.stamps[depth]);
  }

  /** The offset in `bytes` of the current entry. */
  cell(): number {
    return cellAt(this.bytes, this.nodeAt(this.leafDepth), this.indexes[this.leafDepth]);
  }

  copyKey(target: ByteWriter): void {
    const { bytes } = this;
    const cell = this.cell();
    target.reset().append(bytes, keyStart(bytes, cell), keyEnd(bytes, cell));
  }

  /** Points `reader` at the current value. Read it before anything else uses the cache. */
  openValue(reader: ByteReader): ByteReader {
    const { bytes } = this;
    const cell = this.cell();
    if (!isChained(bytes, cell)) {
      return reader.open(bytes, valueStart(bytes, cell), cellEnd(bytes, cell));
    }
    const value = chainedValue(this.tree.pager, bytes, cell);
    return reader.open(value, 0, value.length);
  }

  /** Gives the leaf where `key` belongs, unless the tree is empty. */
  #descend(key: ByteWriter): number {
    this.found = false;
    let node = this.#enterRoot();
    for (let depth = 0; depth < this.leafDepth; depth++) {
      const hit = searchNode(this.bytes, this.#cache.words, node, key);
      node = this.#enterChild(depth, node, hit >= 0 ? hit : Math.max(~hit - 1, 0));
    }
    return node;
  }

  #arrive(hit: number): boolean {
    this.found = hit >= 0;
    this.indexes[this.leafDepth] = this.found ? hit : ~hit;
    return this.found;
  }

  #move(step: number): boolean {
    const { leafDepth, indexes } = this;
    if (leafDepth < 0) {
      return false;
    }
    const index = indexes[leafDepth] + step;
    if (index >= 0 && index < cellCount(this.bytes, this.nodeAt(leafDepth))) {
      indexes[leafDepth] = index;
      return true;
    }
    return this.#moveToNeighbour(index < 0 ? -1 : 1);
  }

  /** Goes to the nearest entry of the next or previous leaf. */
  #moveToNeighbour(step: number): boolean {
    const { bytes, leafDepth, indexes } = this;
    for (let turn = leafDepth - 1; turn >= 0; turn--) {
      let node = this.nodeAt(turn);
      let index = indexes[turn] + step;
      if (index >= 0 && index < cellCount(bytes, node)) {
        for (let depth = turn; depth < leafDepth; depth++) {
          node = this.#enterChild(depth, node, index);
          index = step > 0 ? 0 : cellCount(bytes, node) - 1;
        }
        indexes[leafDepth] = index;
        return true;
      }
    }
    return false;
  }

  #enterRoot(): number {
    const { page, stamp } = this.tree.root;
    if (page === NO_PAGE) {
      this.leafDepth = -1;
      return 0;
    }
    const root = this.#enter(0, page, stamp);
    this.leafDepth = nodeLevel(this.bytes, root);
    return root;
  }

  #enterChild(depth: number, node: number, index: number): number {
    const { bytes } = this;
    const link = valueStart(bytes, cellAt(bytes, node, index));
    this.indexes[depth] = index;
    const child = this.#enter(depth + 1, linkedPage(bytes, link), linkedStamp(bytes, link));
    // Levels that must fall by one also rule out a cycle of links.
    if (nodeLevel(bytes, child) !== this.leafDepth - depth - 1) {
      throw damaged(`page ${this.pages[depth + 1]} is at the wrong level of its tree`);
    }
    return child;
  }

  #enter(depth: number, page: number, stamp: number): number {
    const node = this.#cache.read(page, stamp);
    if (this.bytes[node] !== NODE_PAGE || cellCount(this.bytes, node) === 0) {
      throw damaged(`page ${page} should be part of a tree`);
    }
    this.pages[depth] = page;
    this.stamps[depth] = stamp;
    return node;
  }
}
