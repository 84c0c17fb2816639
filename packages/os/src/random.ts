import { randomFillSync } from 'node:crypto';
import { anInteger, type Rule } from '@kit/internal';
import { checkArgument } from './errors.js';

const MOST_BYTES = 2 ** 31 - 1;

const aSize: Rule = {
  expected: `an integer from 0 to ${MOST_BYTES}`,
  accepts: (value) => anInteger(0).accepts(value) && (value as number) <= MOST_BYTES,
};

/** Random bytes that are fit for keys. */
export function randomBytes(size: number): Uint8Array {
  checkArgument('size', size, aSize);
  return randomFillSync(new Uint8Array(size));
}
