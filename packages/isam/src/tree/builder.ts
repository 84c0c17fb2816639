import { outOfOrder } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { NODE_PAGE, pageNumber, pageStamp, setLink } from '../storage/page.js';
import type { Pager } from '../storage/pager.js';
import { emptyRoot, type Root } from '../storage/root.js';
import { CHILD_SIZE, childCount, keyEnd, keyStart, setChildCount } from './cell.js';
import { CellList } from './cell-list.js';
import { addLeafCell } from './leaf-cell.js';
import { NODE_CAPACITY } from './node.js';

/** Fewer entries go in one by one, since building a tree would make the commit a checkpoint. */
export const FEWEST_TO_BUILD = 1000;

/** Makes a tree of full nodes from entries in order, without searching or splitting. */
export class TreeBuilder {
  readonly #pager: Pager;
  /** The cells that wait for a node at each level, the leaves' first. */
  readonly #levels = [new CellList()];
  /** What the parent will have as the key of the leaf being filled. */
  readonly #separator = new ByteWriter();
  readonly #lastKey = new ByteWriter();
  #count = 0;

  constructor(pager: Pager) {
    this.#pager = pager;
  }

  add(key: ByteWriter, value: ByteWriter): void {
    if (this.#count++ > 0 && key.compare(this.#lastKey) <= 0) {
      throw outOfOrder();
    }
    const [leaf] = this.#levels;
    addLeafCell(leaf, this.#pager, key, value);
    if (leaf.space(0, leaf.count) > NODE_CAPACITY) {
      this.#writeNode(0, leaf.count - 1);
      this.#separator.reset().append(key.bytes, 0, sharedLength(this.#lastKey, key) + 1);
    }
    this.#lastKey.reset().append(key.bytes, 0, key.length);
  }

  finish(): Root {
    if (this.#count === 0) {
      return emptyRoot();
    }
    let level = 0;
    for (; level < this.#levels.length - 1; level++) {
      this.#writeNode(level, this.#levels[level].count);
    }
    const { bytes } = this.#pager;
    const top = this.#fillNode(level, this.#levels[level].count);
    const link = { page: pageNumber(bytes, top), stamp: pageStamp(bytes, top) };
    return { ...link, count: this.#count, sequence: 0 };
  }

  #fillNode(level: number, count: number): number {
    const node = this.#pager.create(NODE_PAGE);
    this.#levels[level].fill(this.#pager.bytes, node, level, 0, count);
    return node;
  }

  /** Moves the first `count` cells of a level into a node, and tells the level above. */
  #writeNode(level: number, count: number): void {
    const { bytes } = this.#pager;
    const cells = this.#levels[level];
    const node = this.#fillNode(level, count);
    this.#levels[level + 1] ??= new CellList();
    const parent = this.#levels[level + 1];
    const key = level === 0 ? this.#separator.view() : firstKeyOf(cells);
    const link = parent.add(key, 0, key.length, CHILD_SIZE, false);
    setLink(parent.bytes, link, pageNumber(bytes, node), pageStamp(bytes, node));
    const entries = level === 0 ? count : entriesBeneath(cells, count);
    setChildCount(parent.bytes, parent.cellAt(parent.count - 1), entries);
    cells.dropFirst(count);
    if (parent.space(0, parent.count) > NODE_CAPACITY) {
      // Two stay behind, as no branch may have only one child.
      this.#writeNode(level + 1, parent.count - 2);
    }
  }
}

function firstKeyOf(cells: CellList): Buffer {
  return cells.bytes.subarray(keyStart(cells.bytes, 0), keyEnd(cells.bytes, 0));
}

function entriesBeneath(cells: CellList, count: number): number {
  let entries = 0;
  for (let index = 0; index < count; index++) {
    entries += childCount(cells.bytes, cells.cellAt(index));
  }
  return entries;
}

function sharedLength(before: ByteWriter, key: ByteWriter): number {
  let length = 0;
  while (length < before.length && before.bytes[length] === key.bytes[length]) {
    length++;
  }
  return length;
}
