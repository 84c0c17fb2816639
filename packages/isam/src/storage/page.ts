// What all pages share. A page in memory is named by its offset, `base`, in the cache's bytes.
import { getInt32, setInt32 } from './bytes.js';
import { SEAL_SIZE } from './seal.js';

export const PAGE_SIZE = 4096;
export const PAGE_HEADER_SIZE = 16;
export const PAGE_BODY_END = PAGE_SIZE - SEAL_SIZE;

/** Pages 0 and 1 are the two headers, so no link leads to them and 0 can mean "none". */
export const HEADER_PAGES = 2;
export const NO_PAGE = 0;
export const MAX_PAGES = 2 ** 31 - 1;

/** The first byte of a page. */
export const NODE_PAGE = 1;
export const CHAIN_PAGE = 2;

const NUMBER_AT = 8;
const STAMP_AT = 12;

/**
 * A link is a page's number and the stamp it was given when allocated. The stamp exposes a page
 * that is intact but left over from another time, which a checksum cannot.
 */
export const LINK_SIZE = 8;

export function linkedPage(bytes: Buffer, link: number): number {
  return getInt32(bytes, link);
}

export function linkedStamp(bytes: Buffer, link: number): number {
  return getInt32(bytes, link + 4);
}

export function setLink(bytes: Buffer, link: number, page: number, stamp: number): void {
  setInt32(bytes, link, page);
  setInt32(bytes, link + 4, stamp);
}

export function pageNumber(bytes: Buffer, base: number): number {
  return getInt32(bytes, base + NUMBER_AT);
}

export function pageStamp(bytes: Buffer, base: number): number {
  return getInt32(bytes, base + STAMP_AT);
}

export function setIdentity(bytes: Buffer, base: number, page: number, stamp: number): void {
  setLink(bytes, base + NUMBER_AT, page, stamp);
}
