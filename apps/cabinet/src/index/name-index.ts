import { toWtf8, writeWtf8 } from '@kit/internal';
import { foldCase, wordsIn } from '../search/names.js';
import { intersect, keepIf, type PositionTest, type Selection } from './selection.js';
import { isWithinWord } from './word-edges.js';

// Folded ASCII is these 64 characters, but for a few rare ones. Each has a plane to itself.
const FIRST_COMMON = 0x20;
const COMMON = 64;
const SHARED = 192;

function isCommon(byte: number): boolean {
  return byte >= FIRST_COMMON && byte < FIRST_COMMON + COMMON;
}

function planeOfPair(first: number, second: number): number {
  return COMMON + (((Math.imul((first << 8) | second, 0x9e37_79b1) >>> 16) * SHARED) >>> 16);
}

function planeOfByte(byte: number): number {
  return isCommon(byte) ? byte - FIRST_COMMON : planeOfPair(0, byte);
}

function isLetterOrDigit(byte: number): boolean {
  return (byte >= 0x30 && byte <= 0x39) || (byte >= 0x41 && byte <= 0x5a);
}

/** The planes of a text's bytes and pairs. A whole one also has one for each run of A-Z and 0-9. */
function forEachPlane(text: Uint8Array, isWhole: boolean, use: (plane: number) => void): void {
  let runHash = 0;
  for (let at = 0; at < text.length; at++) {
    use(planeOfByte(text[at]));
    if (at > 0) {
      use(planeOfPair(text[at - 1], text[at]));
    }
    if (isWhole && isLetterOrDigit(text[at])) {
      runHash = (Math.imul(runHash, 31) + text[at]) | 0;
      if (at + 1 === text.length || !isLetterOrDigit(text[at + 1])) {
        use(planeOfPair(runHash, 0));
        runHash = 0;
      }
    }
  }
}

interface Names {
  text: Buffer;
  /** Where each name starts, and then where the last ends. */
  starts: Uint32Array;
}

class Contains implements PositionTest {
  readonly #text: Uint8Array;
  readonly #starts: Uint32Array;
  readonly #wanted: Uint8Array;
  readonly #isWord: boolean;

  constructor({ text, starts }: Names, wanted: Uint8Array, isWord: boolean) {
    this.#text = text;
    this.#starts = starts;
    this.#wanted = wanted;
    this.#isWord = isWord;
  }

  accepts(position: number): boolean {
    const text = this.#text;
    const wanted = this.#wanted;
    const { length } = wanted;
    const first = wanted[0];
    const start = this.#starts[position];
    const end = this.#starts[position + 1];
    // From the end, where extensions are: they are what most names have in common.
    for (let at = end - length; at >= start; at--) {
      if (text[at] === first) {
        let matched = 1;
        while (matched < length && text[at + matched] === wanted[matched]) {
          matched++;
        }
        if (matched === length && (!this.#isWord || this.#isWhole(at, start, end))) {
          return true;
        }
      }
    }
    return false;
  }

  #isWhole(at: number, start: number, end: number): boolean {
    const after = at + this.#wanted.length;
    return (
      (at === start || !isWithinWord(this.#text, at)) &&
      (after === end || !isWithinWord(this.#text, after))
    );
  }
}

/**
 * Finds names by any part of them. For each byte and each pair of bytes a plane, one bit a name,
 * says which names may have it. Only those that pass every plane of the text are compared with it.
 */
export class NameIndex {
  readonly #names: Names;
  readonly #planes: Selection[];
  #count = 0;

  /** `bytes` is the size of all the folded names. */
  constructor(count: number, bytes: number) {
    this.#names = { text: Buffer.alloc(bytes), starts: new Uint32Array(count + 1) };
    const words = Math.ceil(count / 32);
    const all = new Int32Array(words * (COMMON + SHARED));
    this.#planes = Array.from({ length: COMMON + SHARED }, (_none, plane) =>
      all.subarray(plane * words, (plane + 1) * words),
    );
  }

  static sizeOf(name: string): number {
    return Buffer.byteLength(foldCase(name));
  }

  add(name: string): void {
    const { text, starts } = this.#names;
    const planes = this.#planes;
    const position = this.#count++;
    const folded = foldCase(name);
    const start = starts[position];
    const end = start + Buffer.byteLength(folded);
    writeWtf8(text, start, folded);
    starts[position + 1] = end;
    const word = position >>> 5;
    const bit = 1 << position;
    forEachPlane(text.subarray(start, end), true, (plane) => {
      planes[plane][word] |= bit;
    });
  }

  keepWithPart(selection: Selection, text: string): void {
    const wanted = toWtf8(foldCase(text));
    this.#sift(selection, wanted, false);
    if (wanted.length > 1 || !isCommon(wanted[0])) {
      keepIf(selection, new Contains(this.#names, wanted, false));
    }
  }

  keepWithWords(selection: Selection, text: string): void {
    const words = [...new Set(wordsIn(text))].map(toWtf8);
    if (words.length === 0) {
      selection.fill(0);
    }
    for (const word of words) {
      this.#sift(selection, word, true);
    }
    for (const word of words) {
      keepIf(selection, new Contains(this.#names, word, true));
    }
  }

  #sift(selection: Selection, wanted: Uint8Array, isWord: boolean): void {
    const planes = new Set<number>();
    forEachPlane(wanted, isWord, (plane) => planes.add(plane));
    for (const plane of planes) {
      intersect(selection, this.#planes[plane]);
    }
  }
}
