import { aBoolean } from '@kit/internal';
import { checkOptions, requireString } from './errors.js';

export interface WildcardOptions {
  /** Let upper and lower case match each other. Default: `false`. */
  ignoreCase?: boolean;
}

const OPTION_RULES = { ignoreCase: aBoolean };

// Literal characters are code points, so these two cannot be mistaken for one.
const ANY_RUN = -1;
const ANY_CHARACTER = -2;

/**
 * Tests a whole name against a pattern: `*` is any run of characters, `?` is one character, and
 * `\` makes the next one literal. An empty name or pattern never matches.
 *
 * @example
 * matchesWildcard('Notes.TXT', '*.txt', { ignoreCase: true }) // true
 */
export function matchesWildcard(
  name: string,
  pattern: string,
  options: WildcardOptions = {},
): boolean {
  requireString(name, 'name');
  requireString(pattern, 'pattern');
  checkOptions('matchesWildcard', options, OPTION_RULES);
  const toCode = options.ignoreCase ? upperCodePoint : codePoint;
  return name !== '' && matchesTokens(Array.from(name, toCode), parsePattern(pattern, toCode));
}

function codePoint(character: string): number {
  return character.codePointAt(0) as number;
}

/** Like a file system, maps one character to one: `ß` stays, since its upper case is two. */
function upperCodePoint(character: string): number {
  const upper = character.toUpperCase();
  return codePoint(upper.length === character.length ? upper : character);
}

function parsePattern(pattern: string, toCode: (character: string) => number): number[] {
  const tokens: number[] = [];
  let escaped = false;
  for (const character of pattern) {
    if (escaped) {
      tokens.push(toCode(character));
      escaped = false;
    } else if (character === '\\') {
      escaped = true;
    } else if (character === '*') {
      tokens.push(ANY_RUN);
    } else {
      tokens.push(character === '?' ? ANY_CHARACTER : toCode(character));
    }
  }
  if (escaped) {
    tokens.push(toCode('\\'));
  }
  return tokens;
}

/** Only the latest `*` is ever retried, so no pattern takes exponential time. */
function matchesTokens(name: number[], tokens: number[]): boolean {
  let inName = 0;
  let inTokens = 0;
  let afterStar = -1;
  let starEnd = 0;
  while (inName < name.length) {
    const token = tokens[inTokens];
    if (token === ANY_RUN) {
      afterStar = ++inTokens;
      starEnd = inName;
    } else if (token === ANY_CHARACTER || token === name[inName]) {
      inTokens++;
      inName++;
    } else if (afterStar >= 0) {
      inTokens = afterStar;
      inName = ++starEnd;
    } else {
      return false;
    }
  }
  return tokens.slice(inTokens).every((token) => token === ANY_RUN);
}
