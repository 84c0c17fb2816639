import { InputError } from '../errors.js';

/** An item's first byte without its size bits (HID 1.11, section 6.2.2). */
export const Tag = {
  Input: 0x80,
  Output: 0x90,
  Feature: 0xb0,
  Collection: 0xa0,
  EndCollection: 0xc0,
  UsagePage: 0x04,
  LogicalMinimum: 0x14,
  LogicalMaximum: 0x24,
  ReportSize: 0x74,
  ReportId: 0x84,
  ReportCount: 0x94,
  Push: 0xa4,
  Pop: 0xb4,
  Usage: 0x08,
  UsageMinimum: 0x18,
  UsageMaximum: 0x28,
  Delimiter: 0xa8,
} as const;

const LONG_ITEM = 0xfe;
const DATA_SIZES = [0, 1, 2, 4];

export interface Item {
  offset: number;
  tag: number;
  size: number;
  value: number;
  signedValue: number;
}

export function badDescriptor(offset: number, reason: string): InputError {
  return new InputError('BAD_DESCRIPTOR', `bad HID report descriptor at byte ${offset}: ${reason}`);
}

export function* itemsOf(bytes: Uint8Array): Generator<Item> {
  for (let offset = 0; offset < bytes.length; ) {
    const prefix = bytes[offset];
    const size = prefix === LONG_ITEM ? 2 + (bytes[offset + 1] ?? 0) : DATA_SIZES[prefix & 3];
    const end = offset + 1 + size;
    if (end > bytes.length) {
      throw badDescriptor(offset, 'it ends in the middle of an item');
    }
    // No long item has ever been defined.
    if (prefix !== LONG_ITEM) {
      const value = bytes.subarray(offset + 1, end).reduceRight((sum, byte) => sum * 256 + byte, 0);
      const spare = 32 - 8 * size;
      yield { offset, tag: prefix & 0xfc, size, value, signedValue: (value << spare) >> spare };
    }
    offset = end;
  }
}
