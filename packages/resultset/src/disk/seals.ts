import { createCipheriv, createDecipheriv, generateKeySync } from 'node:crypto';
import { crc32 } from 'node:zlib';

/** Ends each stored block. It covers the block's offset too, so a misplaced block is damage. */
export interface Seal {
  readonly size: number;
  /** Fills the last `size` bytes of the block, and may change the rest. */
  close(block: Buffer, offset: number): void;
  /** Undoes `close`. False if the block has been changed. */
  open(block: Buffer, offset: number): boolean;
}

const CRC_SIZE = 4;

function crcOf(block: Buffer, offset: number): number {
  return crc32(block.subarray(0, -CRC_SIZE), offset >>> 0);
}

export const checksum: Seal = {
  size: CRC_SIZE,
  close(block, offset) {
    block.writeUInt32LE(crcOf(block, offset), block.length - CRC_SIZE);
  },
  open: (block, offset) => block.readUInt32LE(block.length - CRC_SIZE) === crcOf(block, offset),
};

const CIPHER = 'aes-256-gcm';
const NUMBER_SIZE = 6;
const TAG_SIZE = 16;
const WHOLE_TAG = { authTagLength: TAG_SIZE };

/** The key dies with the process, so a count of writes is enough to keep nonces apart. */
export function throwawayCipher(): Seal {
  const key = generateKeySync('aes', { length: 256 });
  const size = NUMBER_SIZE + TAG_SIZE;
  const nonce = Buffer.alloc(2 * NUMBER_SIZE);
  let writes = 0;

  function nonceOf(block: Buffer, offset: number): Buffer {
    block.copy(nonce, 0, block.length - size, block.length - TAG_SIZE);
    nonce.writeUIntLE(offset, NUMBER_SIZE, NUMBER_SIZE);
    return nonce;
  }

  return {
    size,
    close(block, offset) {
      block.writeUIntLE(writes++, block.length - size, NUMBER_SIZE);
      const cipher = createCipheriv(CIPHER, key, nonceOf(block, offset), WHOLE_TAG);
      block.set(cipher.update(block.subarray(0, -size)));
      cipher.final();
      block.set(cipher.getAuthTag(), block.length - TAG_SIZE);
    },
    open(block, offset) {
      const decipher = createDecipheriv(CIPHER, key, nonceOf(block, offset), WHOLE_TAG);
      decipher.setAuthTag(block.subarray(-TAG_SIZE));
      block.set(decipher.update(block.subarray(0, -size)));
      try {
        decipher.final();
        return true;
      } catch {
        return false;
      }
    },
  };
}
