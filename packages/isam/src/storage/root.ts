import { getUint48, setUint48 } from './bytes.js';
import { linkedPage, linkedStamp, NO_PAGE, setLink } from './page.js';

/** All that is stored about a tree outside its pages. */
export interface Root {
  page: number;
  stamp: number;
  /** How many entries the tree has. */
  count: number;
  /** A counter for the tree's owner: a table's highest record number so far. */
  sequence: number;
}

export const ROOT_SIZE = 24;
const COUNT_AT = 8;
const SEQUENCE_AT = 16;

export function emptyRoot(): Root {
  return { page: NO_PAGE, stamp: 0, count: 0, sequence: 0 };
}

export function getRoot(bytes: Buffer, at: number): Root {
  return {
    page: linkedPage(bytes, at),
    stamp: linkedStamp(bytes, at),
    count: getUint48(bytes, at + COUNT_AT),
    sequence: Number(bytes.readBigUInt64LE(at + SEQUENCE_AT)),
  };
}

export function encodeRoot(root: Root): Buffer {
  const bytes = Buffer.alloc(ROOT_SIZE);
  setLink(bytes, 0, root.page, root.stamp);
  setUint48(bytes, COUNT_AT, root.count);
  bytes.writeBigUInt64LE(BigInt(root.sequence), SEQUENCE_AT);
  return bytes;
}
