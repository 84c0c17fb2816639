import type { ByteWriter } from '../storage/byte-writer.js';
import { pageNumber, pageStamp, setLink } from '../storage/page.js';
import type { Pager } from '../storage/pager.js';
import { Balancer } from './balancer.js';
import { addToChildCount, setShortCell, shortCellSize, valueStart } from './cell.js';
import type { TreeCursor } from './cursor.js';
import { addLeafCell, chainPagesOf } from './leaf-cell.js';
import { cellAt, gapSize, makeRoom, SLOT_SIZE } from './node.js';

/** Changes one entry of a tree, at a cursor that has just sought its key. */
export class TreeEditor {
  readonly #pager: Pager;
  readonly #balancer: Balancer;

  constructor(pager: Pager) {
    this.#pager = pager;
    this.#balancer = new Balancer(pager);
  }

  put(cursor: TreeCursor, key: ByteWriter, value: ByteWriter): void {
    if (cursor.found) {
      this.#releaseChain(cursor);
    } else if (this.#addInPlace(cursor, key, value)) {
      return;
    }
    this.#balancer.incoming.clear();
    addLeafCell(this.#balancer.incoming, this.#pager, key, value);
    this.#splice(cursor, cursor.found ? 1 : 0);
  }

  remove(cursor: TreeCursor): void {
    this.#releaseChain(cursor);
    this.#balancer.incoming.clear();
    this.#splice(cursor, 1);
  }

  /** Most new entries are short and fit their leaf, and so need no balancer. */
  #addInPlace(cursor: TreeCursor, key: ByteWriter, value: ByteWriter): boolean {
    const { bytes, leafDepth } = cursor;
    const size = shortCellSize(key, value);
    if (leafDepth < 0 || size + SLOT_SIZE > gapSize(bytes, cursor.nodeAt(leafDepth))) {
      return false;
    }
    cursor.tree.version++;
    this.#takeOverPath(cursor);
    this.#adjustCounts(cursor, 1);
    const leaf = this.#pager.cache.edit(cursor.pages[leafDepth], cursor.stamps[leafDepth]);
    setShortCell(bytes, makeRoom(bytes, leaf, cursor.indexes[leafDepth], size), key, value);
    return true;
  }

  #splice(cursor: TreeCursor, removed: number): void {
    cursor.tree.version++;
    this.#takeOverPath(cursor);
    const growth = this.#balancer.incoming.count - removed;
    if (growth !== 0) {
      this.#adjustCounts(cursor, growth);
    }
    this.#balancer.splice(cursor, removed);
  }

  #releaseChain(cursor: TreeCursor): void {
    for (const page of chainPagesOf(this.#pager, cursor.bytes, cursor.cell())) {
      this.#pager.release(page);
    }
  }

  /** Copies each page on the path that the transaction does not own yet. */
  #takeOverPath(cursor: TreeCursor): void {
    const { bytes, pages, stamps, leafDepth } = cursor;
    // Paths are taken over from the root down, so an owned leaf has owned ancestors.
    if (leafDepth < 0 || this.#pager.owns(pages[leafDepth])) {
      return;
    }
    for (let depth = 0; depth <= leafDepth; depth++) {
      if (this.#pager.owns(pages[depth])) {
        continue;
      }
      const copy = this.#pager.copy(pages[depth], stamps[depth]);
      pages[depth] = pageNumber(bytes, copy);
      stamps[depth] = pageStamp(bytes, copy);
      if (depth === 0) {
        cursor.tree.root.page = pages[depth];
        cursor.tree.root.stamp = stamps[depth];
      } else {
        const link = valueStart(bytes, this.#editPathCell(cursor, depth - 1));
        setLink(bytes, link, pages[depth], stamps[depth]);
      }
    }
  }

  #adjustCounts(cursor: TreeCursor, growth: number): void {
    cursor.tree.root.count += growth;
    for (let depth = 0; depth < cursor.leafDepth; depth++) {
      addToChildCount(cursor.bytes, this.#editPathCell(cursor, depth), growth);
    }
  }

  #editPathCell(cursor: TreeCursor, depth: number): number {
    const node = this.#pager.cache.edit(cursor.pages[depth], cursor.stamps[depth]);
    return cellAt(cursor.bytes, node, cursor.indexes[depth]);
  }
}
