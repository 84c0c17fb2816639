import { PathError } from '../errors.js';
import { DOT } from '../syntax.js';
import { ANY_CHARACTER, DOS_CHARACTER, DOS_DOT, DOS_STAR } from './tokens.js';

/** A name being matched. */
export interface Subject {
  codes: number[];
  lastDot: number;
}

/** Where the earliest match of a stretch ends, looking from `from` on, or -1. */
export type StretchSearch = (name: Subject, from: number) => number;

/** A stretch with no star before it is held to the start; with none after it, to the end. */
export interface Anchors {
  start: boolean;
  end: boolean;
}

// The automaton keeps a bit for each token in a mask for each distinct one.
const LONGEST_STRETCH = 32_767;

export function stretchSearch(tokens: number[], anchors: Anchors): StretchSearch {
  const hasFixedLength = tokens.every((token) => token >= ANY_CHARACTER);
  if (hasFixedLength && (anchors.start || anchors.end || tokens.length === 0)) {
    return comparison(tokens, anchors);
  }
  if (tokens.every((token) => token >= 0)) {
    return literalSearch(tokens);
  }
  if (tokens.length > LONGEST_STRETCH) {
    const message = `a pattern may have at most ${LONGEST_STRETCH} characters from one * to the next`;
    throw new PathError('INVALID_ARGUMENT', message);
  }
  return automaton(tokens, anchors);
}

/** For a stretch that can only be in one place. */
function comparison(tokens: number[], anchors: Anchors): StretchSearch {
  return ({ codes }, from) => {
    const start = anchors.end ? codes.length - tokens.length : from;
    const end = start + tokens.length;
    if (start < from || end > codes.length || (anchors.start && start !== from)) {
      return -1;
    }
    const fits = (token: number, index: number): boolean =>
      token === ANY_CHARACTER || token === codes[start + index];
    return tokens.every(fits) ? end : -1;
  };
}

/** Knuth, Morris and Pratt's search, which never steps back in the name. */
function literalSearch(tokens: number[]): StretchSearch {
  /** How much still matches when the token after `index` does not. */
  const fallback = [0];
  function advance(matched: number, code: number): number {
    let length = matched;
    while (length > 0 && tokens[length] !== code) {
      length = fallback[length - 1];
    }
    return tokens[length] === code ? length + 1 : 0;
  }
  for (let index = 1; index < tokens.length; index++) {
    fallback.push(advance(fallback[index - 1], tokens[index]));
  }
  return ({ codes }, from) => {
    let matched = 0;
    for (let at = from; at < codes.length; at++) {
      matched = advance(matched, codes[at]);
      if (matched === tokens.length) {
        return at + 1;
      }
    }
    return -1;
  };
}

/**
 * Follows every way of matching at once, so it too reads each character once. Bit `i` of the
 * state says that the first `i` tokens can end here.
 */
function automaton(tokens: number[], anchors: Anchors): StretchSearch {
  const masks = new Map<number, bigint>();
  const maskOf = (token: number): bigint => masks.get(token) ?? 0n;
  for (const [index, token] of tokens.entries()) {
    masks.set(token, maskOf(token) | (1n << BigInt(index)));
  }
  const matched = 1n << BigInt(tokens.length);
  const stars = maskOf(DOS_STAR);
  const takesDot = maskOf(ANY_CHARACTER) | maskOf(DOS_DOT) | stars;
  const takesOther = maskOf(ANY_CHARACTER) | maskOf(DOS_CHARACTER) | stars;
  const emptyAtDot = stars | maskOf(DOS_CHARACTER);
  const emptyAtEnd = emptyAtDot | maskOf(DOS_DOT);

  return ({ codes, lastDot }, from) => {
    let state = 1n;
    for (let at = from; at < codes.length; at++) {
      const code = codes[at];
      state = skipping(state, code === DOT ? emptyAtDot : stars);
      if (state >= matched && !anchors.end) {
        return at;
      }
      const advanced = (state & (maskOf(code) | (code === DOT ? takesDot : takesOther))) << 1n;
      const stayed = at === lastDot ? 0n : state & stars;
      state = advanced | stayed | (anchors.start ? 0n : 1n);
    }
    return skipping(state, emptyAtEnd) >= matched ? codes.length : -1;
  };
}

/** Adds the states reached over tokens that match nothing: a carry ripples through each run. */
function skipping(state: bigint, empty: bigint): bigint {
  return empty === 0n ? state : state | (((state & empty) + empty) ^ empty);
}
