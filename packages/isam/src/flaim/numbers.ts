// A number is decimal digits, one in each half of a byte. B comes before a negative one, F after all.
import { oneOf, type Rule, someBytes } from '@kit/internal';
import { checkArgument, StorageFormatError } from './errors.js';

/** The type of a stored value. */
export type StorageType = 'number' | 'text' | 'context' | 'binary';
/** The range that a stored number is read into. */
export type IntegerType = 'uint32' | 'int32' | 'uint64' | 'int64';

const RANGES: Record<IntegerType, [least: bigint, most: bigint]> = {
  uint32: [0n, 2n ** 32n - 1n],
  int32: [-(2n ** 31n), 2n ** 31n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
};

const MOST_DIGITS = 20;
const CONTEXT_SIZE = 4;

export const aStorageType = oneOf(['number', 'text', 'context', 'binary']);
const anIntegerType = oneOf(Object.keys(RANGES));
const anExactInteger: Rule = {
  expected: 'a safe integer or a bigint',
  accepts: (value) => Number.isSafeInteger(value) || typeof value === 'bigint',
};

interface Decimal {
  isNegative: boolean;
  digits: string;
}

/**
 * The storage form of an integer. It must fit `type`, or by default either 64-bit type.
 *
 * @throws {StorageFormatError} `NUM_OVERFLOW`, `NUM_UNDERFLOW`
 * @example
 * numberToStorage(-125); // b1 25 ff
 */
export function numberToStorage(value: number | bigint, type?: IntegerType): Uint8Array {
  checkArgument('value', value, anExactInteger);
  const target = type ?? (value < 0 ? 'int64' : 'uint64');
  checkArgument('type', target, anIntegerType);
  const halves = `${inRange(BigInt(value), target)}f`.replace('-', 'b');
  return Uint8Array.from(Buffer.from(halves.length % 2 ? `${halves}f` : halves, 'hex'));
}

/** How many bytes `numberToStorage` gives. */
export function numberStorageLength(value: number | bigint): number {
  return numberToStorage(value).length;
}

/**
 * Reads a stored number, context or text as an integer. Text gives its leading digits, or 0.
 *
 * @throws {StorageFormatError} `NUM_OVERFLOW`, `NUM_UNDERFLOW`; `ILLEGAL` for a binary value.
 */
export function storageToNumber(
  from: StorageType,
  bytes: Uint8Array,
  to: 'uint32' | 'int32',
): number;
export function storageToNumber(
  from: StorageType,
  bytes: Uint8Array,
  to: 'uint64' | 'int64',
): bigint;
export function storageToNumber(
  from: StorageType,
  bytes: Uint8Array,
  to: IntegerType,
): number | bigint;
export function storageToNumber(
  from: StorageType,
  bytes: Uint8Array,
  to: IntegerType,
): number | bigint {
  checkArgument('from', from, aStorageType);
  checkArgument('bytes', bytes, someBytes);
  checkArgument('to', to, anIntegerType);
  const { isNegative, digits } = decimalOf(from, Buffer.from(bytes));
  // One digit too many is enough to overflow, and spares parsing a huge number.
  const magnitude = BigInt(digits.replace(/^0+/, '').slice(0, MOST_DIGITS + 1));
  if (isNegative && RANGES[to][0] === 0n) {
    throw new StorageFormatError('NUM_UNDERFLOW', `a number with a minus sign is no ${to}`);
  }
  const value = inRange(isNegative ? -magnitude : magnitude, to);
  return to.endsWith('32') ? Number(value) : value;
}

/** A stored number in plain decimal. */
export function numberAsText(bytes: Uint8Array): string {
  const { isNegative, digits } = storedDecimal(Buffer.from(bytes));
  return isNegative ? `-${digits}` : digits;
}

function inRange(value: bigint, type: IntegerType): bigint {
  const [least, most] = RANGES[type];
  if (value > most) {
    throw new StorageFormatError(
      'NUM_OVERFLOW',
      `the number is above ${most}, the largest ${type}`,
    );
  }
  if (value < least) {
    throw new StorageFormatError(
      'NUM_UNDERFLOW',
      `the number is below ${least}, the least ${type}`,
    );
  }
  return value;
}

function decimalOf(type: StorageType, bytes: Buffer): Decimal {
  switch (type) {
    case 'number':
      return storedDecimal(bytes);
    case 'text': {
      const [, sign, digits] = /^(-?)(\d*)/.exec(bytes.toString('latin1')) as RegExpExecArray;
      return { isNegative: sign !== '', digits };
    }
    case 'context':
      if (bytes.length !== CONTEXT_SIZE) {
        throw new StorageFormatError('MALFORMED', `a context has 4 bytes, got ${bytes.length}`);
      }
      return { isNegative: false, digits: `${bytes.readUInt32LE()}` };
    case 'binary':
      throw new StorageFormatError('ILLEGAL', 'a binary value cannot be read as a number');
  }
}

function storedDecimal(bytes: Buffer): Decimal {
  const [, sign, digits, end] = /^(b?)(\d*)(.?)/.exec(bytes.toString('hex')) as RegExpExecArray;
  if (end !== 'f' && end !== '') {
    const at = (sign.length + digits.length) >> 1;
    throw new StorageFormatError('MALFORMED', `byte ${at} of a stored number holds no digit`);
  }
  return { isNegative: sign !== '', digits };
}
