// Finds what a language sorts as one thing: each character, and runs such as the Czech "ch".
import { LONGEST_UNIT } from './collation-table.js';

/** Sorts as nothing, yet keeps its neighbours from forming one unit. */
export const SEPARATOR = '\u034f';

type Range = [first: number, last: number];

/** The living scripts, punctuation, symbols and emoji. All else sorts after them, by code point. */
const REPERTOIRE: Range[] = [
  [0x0000, 0x33ff],
  [0xa640, 0xabff],
  [0xfb00, 0xffef],
  [0x1f000, 0x1faff],
];
const HAN: Range = [0x4e00, 0x9fff];
const ORDERS_HAN = /^(zh|yue|ja|ko)\b/;

const LATIN = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'];
// These vowels of Thai and Lao are written before the consonant that they sort after.
const LEADING_VOWELS = /[\u0e40-\u0e44\u0ec0-\u0ec4]/;
const THAI_OR_LAO = /[\u0e01-\u0eae]/;

function* charactersIn(ranges: Range[]): Generator<string> {
  for (const [first, last] of ranges) {
    for (let code = first; code <= last; code++) {
      yield String.fromCodePoint(code);
    }
  }
}

function joinings(starts: string[], ends: string[]): string[] {
  return starts.flatMap((start) => ends.map((end) => start + end));
}

/** The characters to weigh, of those that this runtime knows. */
export function repertoireOf(language: string): { singles: string[]; composed: string[] } {
  const ranges = ORDERS_HAN.test(language) ? [...REPERTOIRE, HAN] : REPERTOIRE;
  const assigned = [...charactersIn(ranges)].filter((character) => !/\p{Cn}/u.test(character));
  return {
    singles: assigned.filter((character) => character.normalize('NFD') === character),
    composed: assigned.filter((character) => character.normalize('NFD') !== character),
  };
}

/** The units, decomposed. `compare` must tell every difference. */
export function unitsOf(language: string, compare: (a: string, b: string) => number): string[] {
  const { singles, composed } = repertoireOf(language);
  const decomposed = composed
    .map((character) => character.normalize('NFD'))
    .filter((run) => run.length <= LONGEST_UNIT);
  const isUnit = (run: string): boolean => compare(run, [...run].join(SEPARATOR)) !== 0;
  const accented = decomposed.filter((run) => /^[a-z]./i.test(run));
  const pairs = joinings(LATIN, LATIN).filter(isUnit);
  const longer = [
    ...joinings(pairs, LATIN),
    ...joinings(LATIN, pairs),
    ...joinings(LATIN, accented.filter(isUnit)),
  ];
  // Every run that holds a unit differs from its separated form. A new one differs at each gap.
  const isWhole = (run: string): boolean =>
    [1, 2].every((at) => compare(run, run.slice(0, at) + SEPARATOR + run.slice(at)) !== 0);
  const triples = longer.filter(isWhole);
  const doubled = triples.map((run) => run[0] + run[0].toLowerCase() + run.slice(1));
  const swapped = joinings(
    singles.filter((character) => LEADING_VOWELS.test(character)),
    singles.filter((character) => THAI_OR_LAO.test(character)),
  );
  const runs = [...decomposed, ...swapped, 'l·', 'L·'].filter(isUnit);
  return [...new Set([...singles, ...runs, ...pairs, ...triples, ...doubled.filter(isWhole)])];
}
