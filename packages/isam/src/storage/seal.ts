import { crc32 } from 'node:zlib';

/**
 * Every header, page and log record ends in a seal: 44 bytes kept for a cipher's nonce and tag,
 * then a CRC-32 of all that comes before it.
 */
export const SEAL_SIZE = 48;

const CRC_SIZE = 4;

function checksum(block: Buffer): number {
  return crc32(new Uint8Array(block.buffer, block.byteOffset, block.length - CRC_SIZE));
}

export function seal(block: Buffer): void {
  block.writeUInt32LE(checksum(block), block.length - CRC_SIZE);
}

export function isSealed(block: Buffer): boolean {
  return block.readUInt32LE(block.length - CRC_SIZE) === checksum(block);
}
