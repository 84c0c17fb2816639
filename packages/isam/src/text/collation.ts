import type { ByteWriter } from '../storage/byte-writer.js';
import { nextCodePoint } from './code-points.js';
import { probeLanguage } from './collation-probe.js';
import { type CollationTable, decodeTable, type Element, encodeTable } from './collation-table.js';

// No weight has a zero byte, which ends a level.
const END_OF_LEVEL = 0;
const BASE = 254;
const UNKNOWN_LEAD = 0xff;
/** Secondary weights below this take one byte. */
const SHORT_WEIGHTS = 200;
/** A character that the table lacks has this primary weight, plus its code point. */
const UNKNOWN = 2 ** 16;

const NOT_ASCII = /[^\0-\x7f]/;
const HANGUL_SYLLABLE = /[\uac00-\ud7a3]/;

/** Turns text into bytes that sort as a language does. They depend only on its table. */
export class Collation {
  /** The table as a database keeps it. */
  readonly stored: Buffer;
  readonly #table: CollationTable;
  /** For each code unit that starts a longer unit, the length of the longest. */
  readonly #longest = new Map<number, number>();
  readonly #ascii: (Element[] | undefined)[];

  constructor(stored: Buffer) {
    this.stored = stored;
    this.#table = decodeTable(stored);
    const { units } = this.#table;
    for (const unit of units.keys()) {
      if (unit.length > (this.#longest.get(unit.charCodeAt(0)) ?? 1)) {
        this.#longest.set(unit.charCodeAt(0), unit.length);
      }
    }
    this.#ascii = Array.from({ length: 0x80 }, (_, code) => units.get(String.fromCharCode(code)));
  }

  /**
   * Writes the letters, then the accents, then the cases. With more than `limit` letters it stops
   * after that many, and gives `false`.
   */
  write(out: ByteWriter, text: string, ignoreCase: boolean, limit: number): boolean {
    const elements = this.#elementsOf(text);
    if (!writePrimaries(out, elements, limit)) {
      return false;
    }
    out.byte(END_OF_LEVEL);
    const secondaries = elements.map(({ secondary }) => secondary);
    writeLevel(out, this.#table.isBackwards ? secondaries.reverse() : secondaries, writeSecondary);
    const tertiaries = ignoreCase ? [] : elements.map(({ tertiary }) => tertiary);
    writeLevel(out, tertiaries, (_out, weight) => out.byte(weight + 1));
    return true;
  }

  /** What the key of each text with these first letters starts with, whatever their accents. */
  writeStart(out: ByteWriter, text: string, limit: number): boolean {
    return writePrimaries(out, this.#elementsOf(text), limit);
  }

  #elementsOf(given: string): Element[] {
    const text = NOT_ASCII.test(given) ? this.#decomposed(given) : given;
    const elements: Element[] = [];
    let index = 0;
    while (index < text.length) {
      const end = this.#endOfUnit(text, index);
      const isAscii = end === index + 1 && text.charCodeAt(index) < 0x80;
      const weights = isAscii
        ? this.#ascii[text.charCodeAt(index)]
        : this.#table.units.get(text.slice(index, end));
      for (const element of weights ?? [unknownElement(text.codePointAt(index) as number)]) {
        elements.push(element);
      }
      index = end;
    }
    return elements;
  }

  #endOfUnit(text: string, index: number): number {
    const shortest = nextCodePoint(text, index);
    let end = Math.min(index + (this.#longest.get(text.charCodeAt(index)) ?? 0), text.length);
    while (end > shortest && !this.#table.units.has(text.slice(index, end))) {
      end--;
    }
    return Math.max(end, shortest);
  }

  /**
   * Unicode never changes how a character decomposes, but a newer runtime knows more characters.
   * So only those that the table knows are decomposed.
   */
  #decomposed(text: string): string {
    const { units, composed } = this.#table;
    let result = '';
    let run = '';
    for (const character of text) {
      if (units.has(character) || composed.has(character) || HANGUL_SYLLABLE.test(character)) {
        run += character;
      } else {
        result += run.normalize('NFD') + character;
        run = '';
      }
    }
    return result + run.normalize('NFD');
  }
}

function unknownElement(codePoint: number): Element {
  return { primary: UNKNOWN + codePoint, secondary: 0, tertiary: 0 };
}

function writePair(out: ByteWriter, weight: number, lowestLead: number): void {
  out.byte(lowestLead + Math.floor(weight / BASE));
  out.byte(1 + (weight % BASE));
}

function writePrimaries(out: ByteWriter, elements: Element[], limit: number): boolean {
  let count = 0;
  for (const { primary } of elements) {
    if (primary > 0 && count++ === limit) {
      return false;
    }
    if (primary >= UNKNOWN) {
      const codePoint = primary - UNKNOWN;
      out.byte(UNKNOWN_LEAD);
      out.byte(1 + Math.floor(codePoint / BASE ** 2));
      writePair(out, codePoint % BASE ** 2, 1);
    } else if (primary > 0) {
      writePair(out, primary, 1);
    }
  }
  return true;
}

function writeSecondary(out: ByteWriter, weight: number): void {
  if (weight < SHORT_WEIGHTS) {
    out.byte(weight + 1);
  } else {
    writePair(out, weight - SHORT_WEIGHTS, SHORT_WEIGHTS + 1);
  }
}

/** The least weight is the common one, so leaving it off the end keeps the order. */
function writeLevel(
  out: ByteWriter,
  weights: number[],
  write: (out: ByteWriter, weight: number) => void,
): void {
  const length = weights.findLastIndex((weight) => weight > 0) + 1;
  for (let index = 0; index < length; index++) {
    write(out, weights[index]);
  }
  out.byte(END_OF_LEVEL);
}

const probed = new Map<string, Collation>();

/** A language's order in this runtime. Working it out takes a few tenths of a second, once. */
export function runtimeCollation(language: string): Collation {
  let collation = probed.get(language);
  if (!collation) {
    collation = new Collation(encodeTable(probeLanguage(language)));
    probed.set(language, collation);
  }
  return collation;
}

const RECENT_TABLES = 8;
let recent: Collation[] = [];

/** The order in a stored table. Each snapshot asks again, so the last few are kept. */
export function storedCollation(stored: Buffer): Collation {
  const known = [...recent, ...probed.values()].find((other) => other.stored.equals(stored));
  if (known) {
    return known;
  }
  recent = [new Collation(stored), ...recent].slice(0, RECENT_TABLES);
  return recent[0];
}
