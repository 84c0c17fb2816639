// A chain is a linked list of pages that holds bytes too long for a cell.
import { damaged } from '../errors.js';
import { getInt32, setInt32 } from './bytes.js';
import {
  CHAIN_PAGE,
  LINK_SIZE,
  linkedPage,
  linkedStamp,
  NO_PAGE,
  PAGE_BODY_END,
  PAGE_HEADER_SIZE,
  pageNumber,
  pageStamp,
  setLink,
} from './page.js';
import type { Pager } from './pager.js';

export interface Chain {
  page: number;
  stamp: number;
  length: number;
}

export const NO_CHAIN: Chain = { page: NO_PAGE, stamp: 0, length: 0 };
export const CHAIN_REFERENCE_SIZE = LINK_SIZE + 4;
export const MAX_CHAIN_LENGTH = 2 ** 28;

const NEXT_AT = PAGE_HEADER_SIZE;
const DATA_AT = NEXT_AT + LINK_SIZE;
export const CHAIN_PAGE_CAPACITY = PAGE_BODY_END - DATA_AT;

export function getChain(bytes: Buffer, at: number): Chain {
  const length = getInt32(bytes, at + LINK_SIZE);
  if (length < 0 || length > MAX_CHAIN_LENGTH) {
    throw damaged(`a chain of pages claims ${length} bytes`);
  }
  return { page: linkedPage(bytes, at), stamp: linkedStamp(bytes, at), length };
}

export function setChain(bytes: Buffer, at: number, chain: Chain): void {
  setLink(bytes, at, chain.page, chain.stamp);
  setInt32(bytes, at + LINK_SIZE, chain.length);
}

export function writeChain(pager: Pager, data: Buffer): Chain {
  const { bytes } = pager;
  let chain = NO_CHAIN;
  let previous = 0;
  for (let done = 0; done < data.length; done += CHAIN_PAGE_CAPACITY) {
    const base = pager.create(CHAIN_PAGE);
    data.copy(bytes, base + DATA_AT, done, done + CHAIN_PAGE_CAPACITY);
    const page = pageNumber(bytes, base);
    const stamp = pageStamp(bytes, base);
    if (done === 0) {
      chain = { page, stamp, length: data.length };
    } else {
      setLink(bytes, previous + NEXT_AT, page, stamp);
    }
    previous = base;
  }
  return chain;
}

/** Gives a chain's page numbers, and copies its bytes to the start of `target` if there is one. */
export function readChain(pager: Pager, chain: Chain, target?: Buffer): number[] {
  const { bytes } = pager;
  const pages: number[] = [];
  let { page, stamp } = chain;
  for (let done = 0; done < chain.length; done += CHAIN_PAGE_CAPACITY) {
    const base = pager.cache.read(page, stamp);
    if (bytes[base] !== CHAIN_PAGE) {
      throw damaged(`page ${page} should be part of a chain`);
    }
    if (target) {
      const length = Math.min(CHAIN_PAGE_CAPACITY, chain.length - done);
      bytes.copy(target, done, base + DATA_AT, base + DATA_AT + length);
    }
    pages.push(page);
    page = linkedPage(bytes, base + NEXT_AT);
    stamp = linkedStamp(bytes, base + NEXT_AT);
  }
  if (page !== NO_PAGE) {
    throw damaged(`the chain at page ${chain.page} is longer than it should be`);
  }
  return pages;
}
