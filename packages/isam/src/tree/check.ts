import { damaged } from '../errors.js';
import { CHAIN_REFERENCE_SIZE } from '../storage/chain.js';
import { NO_PAGE, NODE_PAGE, PAGE_BODY_END, PAGE_SIZE } from '../storage/page.js';
import { PageMap } from '../storage/page-map.js';
import type { Pager } from '../storage/pager.js';
import {
  CHILD_SIZE,
  cellEnd,
  childCount,
  isChained,
  keyEnd,
  keyStart,
  MAX_KEY_LENGTH,
  valueStart,
} from './cell.js';
import { chainPagesOf } from './leaf-cell.js';
import { cellCount, contentStart, gapSize, nodeLevel, SLOT_SIZE, usedSpace } from './node.js';
import { cellsOf, childAt } from './nodes.js';
import type { Problems } from './problems.js';
import type { Store } from './store.js';
import type { Tree } from './tree.js';

/** What a parent says about a node. */
interface Expected {
  page: number;
  stamp: number;
  count: number;
  /** Unknown for a root. */
  level: number | undefined;
  low: Buffer;
  high: Buffer | undefined;
}

/** Verifies every page of every tree, and that each page is used once or is free. */
export function checkStore({ forest, journal }: Store, problems: Problems): void {
  const { pager } = forest;
  pager.cache.discardClean();
  const checker = new TreeChecker(pager, problems);
  for (const tree of [forest.directory, ...forest.trees()]) {
    checker.checkTree(tree);
  }
  // What lies beneath a damaged page would only show up as leaked.
  if (problems.list.length === 0) {
    compareMaps(checker.reached, pager.livePages(), problems);
  }
  for (const problem of journal?.headerProblems() ?? []) {
    problems.add(problem);
  }
}

function compareMaps(reached: PageMap, live: PageMap, problems: Problems): void {
  const end = Math.max(reached.end(), live.end());
  for (let page = 0; page < end && !problems.isFull; page++) {
    if (reached.has(page) !== live.has(page)) {
      const state = live.has(page) ? 'neither used nor free' : 'both used and free';
      problems.add(`page ${page} is ${state}`);
    }
  }
}

class TreeChecker {
  readonly reached = new PageMap();
  /** One buffer for each level serves all of that level's nodes in turn. */
  readonly #copies = new Map<number | undefined, Buffer>();
  readonly #pager: Pager;
  readonly #problems: Problems;

  constructor(pager: Pager, problems: Problems) {
    this.#pager = pager;
    this.#problems = problems;
  }

  checkTree({ id, root }: Tree): void {
    if (root.page !== NO_PAGE) {
      this.#visit(`tree ${id}`, { ...root, level: undefined, low: Buffer.of(), high: undefined });
    } else if (root.count !== 0) {
      this.#problems.add(`tree ${id} has no pages but counts ${root.count} entries`);
    }
  }

  #visit(subject: string, expected: Expected): void {
    if (this.#problems.isFull) {
      return;
    }
    this.#problems.attempt(subject, () => {
      const base = this.#pager.cache.read(expected.page, expected.stamp);
      this.#reach(expected.page);
      // A copy, since visiting the children may evict the page.
      const node = this.#copyOf(base, expected.level);
      const flaw = layoutFlaw(node, expected.level) ?? contentFlaw(node, expected);
      if (flaw) {
        throw damaged(`page ${expected.page} ${flaw}`);
      }
      if (nodeLevel(node, 0) === 0) {
        this.#visitChains(node);
      } else {
        this.#visitChildren(subject, node, expected.high);
      }
    });
  }

  #copyOf(base: number, level: number | undefined): Buffer {
    const copy = this.#copies.get(level) ?? Buffer.alloc(PAGE_SIZE);
    this.#copies.set(level, copy);
    this.#pager.bytes.copy(copy, 0, base, base + PAGE_SIZE);
    return copy;
  }

  #visitChains(leaf: Buffer): void {
    for (const cell of cellsOf(leaf)) {
      for (const page of chainPagesOf(this.#pager, leaf, cell)) {
        this.#reach(page);
      }
    }
  }

  #visitChildren(subject: string, branch: Buffer, high: Buffer | undefined): void {
    const cells = cellsOf(branch);
    for (const [index, cell] of cells.entries()) {
      // Not spread: V8 would make each such object a class of its own, in the old generation.
      const { page, stamp } = childAt(branch, cell);
      this.#visit(subject, {
        page,
        stamp,
        count: childCount(branch, cell),
        level: nodeLevel(branch, 0) - 1,
        low: keyOf(branch, cell),
        high: index + 1 < cells.length ? keyOf(branch, cells[index + 1]) : high,
      });
    }
  }

  #reach(page: number): void {
    if (this.reached.has(page)) {
      throw damaged(`page ${page} is used twice`);
    }
    this.reached.add(page);
  }
}

export function keyOf(node: Buffer, cell: number): Buffer {
  return node.subarray(keyStart(node, cell), keyEnd(node, cell));
}

export function layoutFlaw(node: Buffer, expectedLevel?: number): string | undefined {
  const level = nodeLevel(node, 0);
  if (node[0] !== NODE_PAGE || level !== (expectedLevel ?? level)) {
    return 'is of the wrong kind or level';
  }
  if (cellCount(node, 0) < (level === 0 ? 1 : 2) || gapSize(node, 0) < 0) {
    return 'has an impossible number of cells';
  }
  let free = contentStart(node, 0);
  let used = 0;
  for (const cell of cellsOf(node).sort((a, b) => a - b)) {
    const end = cellEnd(node, cell);
    if (!(cell >= free && end <= PAGE_BODY_END)) {
      return 'has cells that overlap or lie outside it';
    }
    const valueLength = end - valueStart(node, cell);
    const isValueRight = isChained(node, cell)
      ? level === 0 && valueLength >= CHAIN_REFERENCE_SIZE
      : level === 0 || valueLength === CHILD_SIZE;
    if (!isValueRight || keyEnd(node, cell) - keyStart(node, cell) > MAX_KEY_LENGTH) {
      return 'has a malformed cell';
    }
    free = end;
    used += end - cell + SLOT_SIZE;
  }
  return used === usedSpace(node, 0) ? undefined : 'miscounts its used space';
}

/** Compares in place, since a view for every key would make V8 enlarge its heap. */
function isBefore(node: Buffer, cell: number, other: number): boolean {
  const [start, end] = [keyStart(node, cell), keyEnd(node, cell)];
  return node.compare(node, keyStart(node, other), keyEnd(node, other), start, end) < 0;
}

function contentFlaw(node: Buffer, { low, high, count }: Expected): string | undefined {
  const isLeaf = nodeLevel(node, 0) === 0;
  const cells = cellsOf(node);
  if (cells.some((cell, index) => index > 0 && !isBefore(node, cells[index - 1], cell))) {
    return 'has keys out of order';
  }
  const first = keyOf(node, cells[0]);
  const startsRight = isLeaf ? first.compare(low) >= 0 : first.equals(low);
  if (!startsRight || (high && keyOf(node, cells[cells.length - 1]).compare(high) >= 0)) {
    return 'has keys outside the range that its parent gives it';
  }
  const actual = cells.reduce((sum, cell) => sum + (isLeaf ? 1 : childCount(node, cell)), 0);
  return actual === count ? undefined : `holds ${actual} entries where ${count} are counted`;
}
