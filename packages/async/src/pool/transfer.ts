import type { Rule } from '@kit/internal';
import { checkArgument } from '../errors.js';
import { TRANSFER_KEY } from './protocol.js';

declare const transferred: unique symbol;

/** What a worker function returns to move buffers to its caller. The caller gets the `T`. */
export interface Transferred<T> {
  readonly [transferred]: T;
}

export const aTransferList: Rule = {
  expected: 'an array of ArrayBuffers or ports (for a typed array, give its buffer)',
  accepts: (list) =>
    Array.isArray(list) &&
    list.every((item) => typeof item === 'object' && item !== null && !ArrayBuffer.isView(item)),
};

/** For a worker function: returns `value`, moving what is in `transfer` instead of copying it. */
export function withTransfer<T>(value: T, transfer: readonly object[]): Transferred<T> {
  checkArgument('transfer', transfer, aTransferList);
  return { value, [TRANSFER_KEY]: transfer } as unknown as Transferred<T>;
}
