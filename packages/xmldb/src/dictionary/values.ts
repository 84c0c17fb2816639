// The data types, as a document writes them.
import type { DataType } from './types.js';

export type Value = string | number | bigint | Uint8Array;

const INTEGER = /^[ \t\r\n]*([+-]?)0*(\d{1,20})[ \t\r\n]*$/;
const LEAST_INTEGER = -(2n ** 63n);
const MOST_INTEGER = 2n ** 64n - 1n;

export const EXPECTED: Partial<Record<DataType, string>> = {
  integer: 'an integer of at most 64 bits',
  binary: 'pairs of hex digits',
};

export function integerFrom(text: string): number | bigint | undefined {
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  if (digits === undefined) {
    return undefined;
  }
  const small = Number(sign + digits);
  if (Number.isSafeInteger(small)) {
    return small || 0;
  }
  const large = BigInt(sign + digits);
  return large >= LEAST_INTEGER && large <= MOST_INTEGER ? large : undefined;
}

/** As XFLAIM reads them, the pairs may be set apart, and may each start with `0x`. */
function bytesFrom(text: string): Uint8Array | undefined {
  const digits = text.replace(/[ \t\r\n,]+|0[xX](?=[\da-fA-F]{2})/g, '');
  const isValid = digits.length % 2 === 0 && !/[^\da-fA-F]/.test(digits);
  return isValid ? new Uint8Array(Buffer.from(digits, 'hex')) : undefined;
}

/** Gives `undefined` if the text is not of the type. */
export function valueFrom(text: string, type: DataType): Value | undefined {
  if (type === 'integer') {
    return integerFrom(text);
  }
  return type === 'binary' ? bytesFrom(text) : text;
}
