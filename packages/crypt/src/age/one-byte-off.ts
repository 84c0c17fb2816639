// age stores no length, so a last chunk that was cut fails its tag just as a changed one does.
// This tells the two apart. It only picks the error for a chunk that is already refused.

import { createCipheriv, type KeyObject } from 'node:crypto';
import { aeadSeal, type Sealed } from '../primitives.js';
import { AGE_CIPHER } from './file-key.js';

// Poly1305, from RFC 8439.
const BLOCK_SIZE = 16;
const PRIME = 2n ** 130n - 5n;
const TAG_RANGE = 2n ** 128n;
const CLAMP = 0x0ffffffc0ffffffc0ffffffc0fffffffn;

// A tag drops the top two bits of its sum, so a difference of tags is known up to these.
const LOST_CARRIES = [-4n, -3n, -2n, -1n, 0n, 1n, 2n, 3n];

/**
 * True if changing a single byte of `chunk` would make its tag right.
 *
 * A tag is a polynomial in a secret `r`, with the blocks as coefficients. Changing one block by `d`
 * moves it by `d * r^n`. So divide the tag's error by each power of `r`, and look for a `d` that
 * lies within one byte.
 */
export function isOneByteOff(key: KeyObject, nonce: Buffer, chunk: Sealed): boolean {
  // The cipher is its own inverse, so sealing twice gives the tag that the body should have.
  const unchecked = aeadSeal(AGE_CIPHER, key, nonce, chunk.body).body;
  const expected = aeadSeal(AGE_CIPHER, key, nonce, unchecked).tag;
  if (expected.filter((byte, index) => byte !== chunk.tag[index]).length === 1) {
    return true;
  }
  const error = BigInt.asUintN(128, littleEndian(expected) - littleEndian(chunk.tag));
  const inverse = inverseOf(polynomialKey(key, nonce));
  // The block after the body holds its length.
  const blocks = Math.ceil(chunk.body.length / BLOCK_SIZE) + 1;
  return LOST_CARRIES.some((carry) => {
    let change = (error + carry * TAG_RANGE + PRIME) % PRIME;
    for (let block = 0; block < blocks; block++) {
      change = (change * inverse) % PRIME;
      if (isWithinOneByte(change) || isWithinOneByte(PRIME - change)) {
        return true;
      }
    }
    return false;
  });
}

function polynomialKey(key: KeyObject, nonce: Buffer): bigint {
  const firstBlock = Buffer.concat([Buffer.alloc(4), nonce]);
  const stream = createCipheriv('chacha20', key, firstBlock).update(Buffer.alloc(BLOCK_SIZE));
  return littleEndian(stream) & CLAMP;
}

function littleEndian(block: Buffer): bigint {
  return block.readBigUInt64LE(0) | (block.readBigUInt64LE(8) << 64n);
}

/** By Fermat's little theorem. */
function inverseOf(value: bigint): bigint {
  let result = 1n;
  let square = value;
  for (let exponent = PRIME - 2n; exponent > 0n; exponent >>= 1n) {
    if (exponent & 1n) {
      result = (result * square) % PRIME;
    }
    square = (square * square) % PRIME;
  }
  return result;
}

function isWithinOneByte(value: bigint): boolean {
  let rest = value;
  while (rest > 0xffn && (rest & 0xffn) === 0n) {
    rest >>= 8n;
  }
  return rest > 0n && rest <= 0xffn;
}
