import { aBoolean, oneOf } from '@kit/internal';
import { foldCase } from '../case.js';
import { checkOptions, requireString } from '../errors.js';
import { DOT } from '../syntax.js';
import { stretchSearch } from './stretch.js';
import { codePoints, splitAtStars, type WildcardSyntax } from './tokens.js';

/** The options of `matchesWildcard` and `wildcardMatcher`. */
export interface WildcardOptions {
  /** Let upper and lower case match each other. Default: `false`. */
  ignoreCase?: boolean;
  /** Default: `simple`. */
  syntax?: WildcardSyntax;
}

const OPTION_RULES = { ignoreCase: aBoolean, syntax: oneOf(['simple', 'win32', 'dos', 'path']) };

/**
 * Tests a whole name against a pattern, by default one where `*` is any run of characters, `?` is
 * one character, and `\` makes the next one literal. An empty name never matches.
 *
 * @example
 * matchesWildcard('Notes.TXT', '*.txt', { ignoreCase: true }) // true
 */
export function matchesWildcard(
  name: string,
  pattern: string,
  options: WildcardOptions = {},
): boolean {
  return wildcardMatcher(pattern, options)(name);
}

/** Reads a pattern once, to test many names as {@link matchesWildcard} does. */
export function wildcardMatcher(
  pattern: string,
  options: WildcardOptions = {},
): (name: string) => boolean {
  requireString(pattern, 'pattern');
  checkOptions('wildcard', options, OPTION_RULES);
  const { ignoreCase = false, syntax = 'simple' } = options;

  function comparable(text: string): string {
    const slashed = syntax === 'path' ? text.replaceAll('\\', '/') : text;
    return ignoreCase ? foldCase(slashed) : slashed;
  }

  const expression = syntax === 'dos' ? translateWildcard(pattern) : pattern;
  const stretches = splitAtStars(comparable(expression), syntax);
  const searches = stretches.map((tokens, index) =>
    stretchSearch(tokens, { start: index === 0, end: index === stretches.length - 1 }),
  );

  return (name) => {
    requireString(name, 'name');
    const codes = codePoints(comparable(name));
    const subject = { codes, lastDot: codes.lastIndexOf(DOT) };
    // A star takes whatever lies between, so each stretch's earliest match is its best.
    let at = name === '' ? -1 : 0;
    for (let index = 0; index < searches.length && at >= 0; index++) {
      at = searches[index](subject, at);
    }
    return at >= 0;
  };
}

/**
 * Rewrites a pattern as Windows does before it matches: `?` becomes `>`, a dot before a wildcard
 * becomes `"`, a final `*.` becomes `<`, and both `*.*` and the empty pattern become `*`.
 */
export function translateWildcard(pattern: string): string {
  requireString(pattern, 'pattern');
  if (pattern === '' || pattern === '*.*') {
    return '*';
  }
  return pattern
    .replace(/\.(?=[*?])/g, '"')
    .replace(/\*\.$/, '<')
    .replaceAll('?', '>');
}
