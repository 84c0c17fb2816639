import { ByteWriter } from '../storage/byte-writer.js';
import {
  linkedPage,
  linkedStamp,
  NO_PAGE,
  NODE_PAGE,
  pageNumber,
  pageStamp,
  setLink,
} from '../storage/page.js';
import type { Pager } from '../storage/pager.js';
import type { Root } from '../storage/root.js';
import { CHILD_SIZE, childCount, keyEnd, keyStart, setChildCount, valueStart } from './cell.js';
import { CellList } from './cell-list.js';
import type { TreeCursor } from './cursor.js';
import {
  cellAt,
  cellCount,
  gapSize,
  NODE_CAPACITY,
  nodeLevel,
  removeCell,
  usedSpace,
} from './node.js';

/** A node that shrinks below this joins a sibling, or shares cells with it. */
const LEAST_FILL = NODE_CAPACITY / 3;
/**
 * A full leaf shares with a sibling below this, which leaves pages fuller than splits alone. With a
 * fuller one, both would soon have to be dealt out again.
 */
const SHARING_FILL = NODE_CAPACITY * 0.65;

/** Puts cells into a tree's nodes, and splits, joins and evens out the nodes as needed. */
export class Balancer {
  /** The cells that the next `splice` puts in. */
  readonly incoming = new CellList();
  readonly #gathered = new CellList();
  readonly #firstKey = new ByteWriter();
  readonly #pager: Pager;
  readonly #bytes: Buffer;

  constructor(pager: Pager) {
    this.#pager = pager;
    this.#bytes = pager.bytes;
  }

  /**
   * Replaces `removed` cells at the cursor with the incoming ones. The transaction must own the
   * cursor's path, and the counts along it must already be the new ones.
   */
  splice(cursor: TreeCursor, removed: number): void {
    if (cursor.leafDepth < 0) {
      this.#growRoot(cursor.tree.root, 0);
    } else {
      this.#spliceAt(cursor, cursor.leafDepth, cursor.indexes[cursor.leafDepth], removed);
    }
  }

  #spliceAt(cursor: TreeCursor, depth: number, index: number, removed: number): void {
    const bytes = this.#bytes;
    const node = this.#pager.cache.edit(cursor.pages[depth], cursor.stamps[depth]);
    const usedBefore = usedSpace(bytes, node);
    for (let count = 0; count < removed; count++) {
      removeCell(bytes, node, index);
    }
    const needed = this.incoming.space(0, this.incoming.count);
    const used = usedSpace(bytes, node) + needed;
    const isTooEmpty = depth > 0 && used < usedBefore && used < LEAST_FILL;
    if (used > NODE_CAPACITY || isTooEmpty) {
      this.#redistribute(cursor, depth, index, isTooEmpty);
      return;
    }
    if (needed <= gapSize(bytes, node)) {
      this.incoming.insertInto(bytes, node, index);
    } else {
      this.#gathered.clear();
      this.#gatherAround(node, index);
      this.#gathered.fill(bytes, node, nodeLevel(bytes, node), 0, this.#gathered.count);
    }
    if (depth === 0) {
      this.#shrinkRoot(cursor.tree.root, node);
    }
  }

  /** Deals a node's cells, the incoming ones and perhaps a sibling's, out to new nodes. */
  #redistribute(cursor: TreeCursor, depth: number, index: number, isTooEmpty: boolean): void {
    const bytes = this.#bytes;
    const level = cursor.leafDepth - depth;
    // Keys that arrive in order should leave full leaves behind them, not half-full ones.
    const isAppending = level === 0 && !isTooEmpty && this.#isAtEnd(cursor);
    const own = depth === 0 ? 0 : cursor.indexes[depth - 1];
    const wantsPartner = isTooEmpty || (level === 0 && depth > 0 && !isAppending);
    const partner = wantsPartner ? this.#partner(cursor, depth, isTooEmpty) : own;
    const first = Math.min(own, partner);

    this.#firstKey.reset();
    if (depth > 0) {
      const cell = cellAt(bytes, cursor.nodeAt(depth - 1), first);
      this.#firstKey.append(bytes, keyStart(bytes, cell), keyEnd(bytes, cell));
    }
    this.#gathered.clear();
    if (partner < own) {
      this.#absorb(this.#childOf(cursor, depth - 1, partner));
    }
    this.#gatherAround(cursor.nodeAt(depth), index);
    this.#pager.release(cursor.pages[depth]);
    if (partner > own) {
      this.#absorb(this.#childOf(cursor, depth - 1, partner));
    }

    this.#writeNodes(level, isAppending ? this.#gathered.packedCuts() : this.#gathered.evenCuts());
    if (depth === 0) {
      this.#growRoot(cursor.tree.root, level + 1);
    } else {
      this.#spliceAt(cursor, depth - 1, first, partner === own ? 1 : 2);
    }
  }

  #isAtEnd(cursor: TreeCursor): boolean {
    for (let depth = cursor.leafDepth; depth >= 0; depth--) {
      const count = cellCount(this.#bytes, cursor.nodeAt(depth));
      if (cursor.indexes[depth] !== (depth === cursor.leafDepth ? count : count - 1)) {
        return false;
      }
    }
    return true;
  }

  /** The index of the emptier sibling, or the node's own if it should split alone. */
  #partner(cursor: TreeCursor, depth: number, isTooEmpty: boolean): number {
    const own = cursor.indexes[depth - 1];
    const siblings = cellCount(this.#bytes, cursor.nodeAt(depth - 1));
    let best = own;
    let bestFill = isTooEmpty ? Number.POSITIVE_INFINITY : SHARING_FILL;
    for (const index of [own - 1, own + 1]) {
      if (index >= 0 && index < siblings) {
        const fill = usedSpace(this.#bytes, this.#childOf(cursor, depth - 1, index));
        if (fill < bestFill) {
          best = index;
          bestFill = fill;
        }
      }
    }
    return best;
  }

  #childOf(cursor: TreeCursor, depth: number, index: number): number {
    const bytes = this.#bytes;
    const link = valueStart(bytes, cellAt(bytes, cursor.nodeAt(depth), index));
    return this.#pager.cache.read(linkedPage(bytes, link), linkedStamp(bytes, link));
  }

  #gatherAround(node: number, index: number): void {
    this.#gathered.addFromNode(this.#pager.cache, node, 0, index);
    this.#gathered.addAll(this.incoming);
    this.#gathered.addFromNode(this.#pager.cache, node, index, cellCount(this.#bytes, node));
  }

  #absorb(sibling: number): void {
    this.#gathered.addFromNode(this.#pager.cache, sibling, 0, cellCount(this.#bytes, sibling));
    this.#pager.release(pageNumber(this.#bytes, sibling));
  }

  /** Writes the gathered cells to new nodes, and makes their parent's cells the incoming ones. */
  #writeNodes(level: number, cuts: number[]): void {
    const { incoming } = this;
    const bytes = this.#bytes;
    incoming.clear();
    for (let part = 0; part < cuts.length - 1; part++) {
      const from = cuts[part];
      const to = cuts[part + 1];
      const node = this.#pager.create(NODE_PAGE);
      this.#gathered.fill(bytes, node, level, from, to);
      const link = this.#addSeparator(level, from);
      setLink(incoming.bytes, link, pageNumber(bytes, node), pageStamp(bytes, node));
      setChildCount(incoming.bytes, incoming.cellAt(part), this.#entriesIn(level, from, to));
    }
  }

  /** Adds the parent's cell for a node that starts at gathered cell `from`. */
  #addSeparator(level: number, from: number): number {
    if (from === 0) {
      return this.incoming.add(this.#firstKey.bytes, 0, this.#firstKey.length, CHILD_SIZE, false);
    }
    const { bytes } = this.#gathered;
    const cell = this.#gathered.cellAt(from);
    const end =
      level > 0
        ? keyEnd(bytes, cell)
        : endOfDistinction(bytes, this.#gathered.cellAt(from - 1), cell);
    return this.incoming.add(bytes, keyStart(bytes, cell), end, CHILD_SIZE, false);
  }

  #entriesIn(level: number, from: number, to: number): number {
    if (level === 0) {
      return to - from;
    }
    let entries = 0;
    for (let index = from; index < to; index++) {
      entries += childCount(this.#gathered.bytes, this.#gathered.cellAt(index));
    }
    return entries;
  }

  #growRoot(root: Root, level: number): void {
    const node = this.#pager.create(NODE_PAGE);
    this.incoming.fill(this.#bytes, node, level, 0, this.incoming.count);
    root.page = pageNumber(this.#bytes, node);
    root.stamp = pageStamp(this.#bytes, node);
  }

  /** Drops a root that is an empty leaf, or a branch with one child. */
  #shrinkRoot(root: Root, node: number): void {
    const bytes = this.#bytes;
    const isLeaf = nodeLevel(bytes, node) === 0;
    if (cellCount(bytes, node) > (isLeaf ? 0 : 1)) {
      return;
    }
    if (isLeaf) {
      root.page = NO_PAGE;
      root.stamp = 0;
    } else {
      const link = valueStart(bytes, cellAt(bytes, node, 0));
      root.page = linkedPage(bytes, link);
      root.stamp = linkedStamp(bytes, link);
    }
    this.#pager.release(pageNumber(bytes, node));
  }
}

/** The end of the shortest start of `cell`'s key that sorts after the key of `before`. */
function endOfDistinction(bytes: Buffer, before: number, cell: number): number {
  const beforeEnd = keyEnd(bytes, before);
  let inBefore = keyStart(bytes, before);
  let inCell = keyStart(bytes, cell);
  while (inBefore < beforeEnd && bytes[inBefore] === bytes[inCell]) {
    inBefore++;
    inCell++;
  }
  return inCell + 1;
}
