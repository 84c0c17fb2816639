// A language's order as data: the weights of the Unicode Collation Algorithm, three levels deep.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { damaged } from '../errors.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';

/** A letter has a `primary` and no `secondary`, and an accent the reverse. 0 is none, or least. */
export interface Element {
  primary: number;
  secondary: number;
  /** Tells cases and variant forms apart. */
  tertiary: number;
}

export interface CollationTable {
  /** Accents count from the end of the text, as in Canadian French. */
  isBackwards: boolean;
  /** The characters that decompose, and that the runtime knew when the table was made. */
  composed: Set<string>;
  /** The weights of each decomposed character, and of each run that sorts as one, such as "ch". */
  units: Map<string, Element[]>;
}

/** What the bytes of a key have room for. */
export const WEIGHT_LIMITS: Element = { primary: 254 * 254, secondary: 55 * 254, tertiary: 254 };
export const LONGEST_UNIT = 6;
export const MOST_ELEMENTS = 64;

const TABLE_VERSION = 1;
const LARGEST_TABLE = 2 ** 23;

export function encodeTable({ isBackwards, composed, units }: CollationTable): Buffer {
  const out = new ByteWriter();
  out.byte(TABLE_VERSION);
  out.byte(isBackwards ? 1 : 0);
  out.varint(composed.size);
  for (const character of composed) {
    out.varint(character.codePointAt(0) as number);
  }
  for (const [unit, elements] of units) {
    out.varint(unit.length);
    for (let index = 0; index < unit.length; index++) {
      out.varint(unit.charCodeAt(index));
    }
    out.varint(elements.length);
    for (const { primary, secondary, tertiary } of elements) {
      out.varint(primary);
      out.varint(secondary);
      out.varint(tertiary);
    }
  }
  return deflateRawSync(out.view());
}

export function decodeTable(stored: Buffer): CollationTable {
  const bytes = inflated(stored);
  const reader = new ByteReader().open(bytes, 0, bytes.length);
  const below = (limit: number): number => {
    const value = reader.varint();
    if (value >= limit) {
      throw damaged("a language's table holds a number that is out of range");
    }
    return value;
  };
  below(TABLE_VERSION + 1);
  const table: CollationTable = {
    isBackwards: below(2) === 1,
    composed: new Set(),
    units: new Map(),
  };
  for (let left = reader.varint(); left > 0; left--) {
    table.composed.add(String.fromCodePoint(below(0x110000)));
  }
  while (reader.position < reader.end) {
    const codes = Array.from({ length: below(LONGEST_UNIT + 1) }, () => below(0x10000));
    const elements = Array.from({ length: below(MOST_ELEMENTS + 1) }, () => ({
      primary: below(WEIGHT_LIMITS.primary),
      secondary: below(WEIGHT_LIMITS.secondary),
      tertiary: below(WEIGHT_LIMITS.tertiary),
    }));
    table.units.set(String.fromCharCode(...codes), elements);
  }
  return table;
}

function inflated(stored: Buffer): Buffer {
  try {
    return inflateRawSync(stored, { maxOutputLength: LARGEST_TABLE });
  } catch (cause) {
    throw damaged("a language's table is unreadable", { cause });
  }
}
