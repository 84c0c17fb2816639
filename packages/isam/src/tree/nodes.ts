import { damaged } from '../errors.js';
import { NumberSet } from '../storage/number-set.js';
import { linkedPage, linkedStamp, NO_PAGE, NODE_PAGE, PAGE_SIZE } from '../storage/page.js';
import type { Pager } from '../storage/pager.js';
import { valueStart } from './cell.js';
import { cellAt, cellCount, nodeLevel } from './node.js';

export interface Link {
  page: number;
  stamp: number;
}

/** A copy of a node, which outlasts its page's stay in the cache. */
export function readNode(pager: Pager, { page, stamp }: Link): Buffer {
  const base = pager.cache.read(page, stamp);
  if (pager.bytes[base] !== NODE_PAGE) {
    throw damaged(`page ${page} should be part of a tree`);
  }
  return Buffer.from(pager.bytes.subarray(base, base + PAGE_SIZE));
}

export function cellsOf(node: Buffer): number[] {
  return Array.from({ length: cellCount(node, 0) }, (_, index) => cellAt(node, 0, index));
}

export function childAt(branch: Buffer, cell: number): Link {
  const link = valueStart(branch, cell);
  return { page: linkedPage(branch, link), stamp: linkedStamp(branch, link) };
}

/** Every node of a tree, each before its children. */
export function* nodesUnder(pager: Pager, root: Link): Generator<Buffer> {
  const seen = new NumberSet();
  const waiting = root.page === NO_PAGE ? [] : [root];
  for (let link = waiting.pop(); link; link = waiting.pop()) {
    if (seen.has(link.page)) {
      throw damaged(`page ${link.page} is used twice`);
    }
    seen.add(link.page);
    const node = readNode(pager, link);
    if (nodeLevel(node, 0) > 0) {
      for (const cell of cellsOf(node).reverse()) {
        waiting.push(childAt(node, cell));
      }
    }
    yield node;
  }
}
