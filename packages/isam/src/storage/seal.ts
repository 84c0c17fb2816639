import { crc32 } from 'node:zlib';

/**
 * Every header, page and log record ends in a seal: 44 bytes for a cipher's nonce and tag,
 * then a CRC-32 of all that comes before it.
 */
export const SEAL_SIZE = 48;

export const CRC_SIZE = 4;

// The CRC-32 of any bytes followed by their own CRC-32, lowest byte first.
const CRC_RESIDUE = 0x2144df1c;

export function seal(block: Buffer): void {
  const crcAt = block.length - CRC_SIZE;
  block.writeUInt32LE(crc32(block.subarray(0, crcAt)), crcAt);
}

export function isSealed(block: Uint8Array): boolean {
  return crc32(block) === CRC_RESIDUE;
}
