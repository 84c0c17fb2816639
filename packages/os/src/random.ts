import { randomFillSync } from 'node:crypto';
import { anIntegerBetween } from '@kit/internal';
import { checkArgument } from './errors.js';

const MOST_BYTES = 2 ** 31 - 1;

const aSize = anIntegerBetween(0, MOST_BYTES);

/** Random bytes that are fit for keys. */
export function randomBytes(size: number): Uint8Array {
  checkArgument('size', size, aSize);
  return randomFillSync(new Uint8Array(size));
}
