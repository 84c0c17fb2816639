import { foldCase } from './fold.js';

/** A difference between texts that is to be ignored. The names are XFLAIM's. */
export type CompareRule =
  | 'caseinsensitive'
  | 'whitespaceasspace'
  | 'minspaces'
  | 'ignoreleadingspaces'
  | 'ignoretrailingspaces'
  | 'nospaces'
  | 'nounderscore'
  | 'nodashes';

export type Normalizer = (text: string) => string;

const OTHER_WHITESPACE = /[\t-\r\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/g;
const DASHES = /[-\u2010-\u2015]/g;

export function whitespaceAsSpace(text: string): string {
  return text.replace(OTHER_WHITESPACE, ' ');
}

function withoutLeadingSpaces(text: string): string {
  return text.replace(/^ +/, '');
}

/** A loop, since a pattern for this takes quadratic time on a long run of inner spaces. */
function withoutTrailingSpaces(text: string): string {
  let end = text.length;
  while (end > 0 && text[end - 1] === ' ') {
    end--;
  }
  return text.slice(0, end);
}

/** In the order that they apply. */
const STEPS: Record<CompareRule, Normalizer> = {
  nounderscore: (text) => text.replaceAll('_', ' '),
  whitespaceasspace: whitespaceAsSpace,
  nodashes: (text) => text.replace(DASHES, ''),
  nospaces: (text) => text.replaceAll(' ', ''),
  minspaces: (text) => withoutLeadingSpaces(withoutTrailingSpaces(text.replace(/ {2,}/g, ' '))),
  ignoreleadingspaces: withoutLeadingSpaces,
  ignoretrailingspaces: withoutTrailingSpaces,
  caseinsensitive: foldCase,
};

export const COMPARE_RULES = Object.keys(STEPS) as CompareRule[];

/** Each rule once, in the order that they apply, so that equal sets are equal lists. */
export function inOrder(rules: readonly CompareRule[]): CompareRule[] {
  return COMPARE_RULES.filter((rule) => rules.includes(rule));
}

/** Gives the function that puts text under these rules, as a key with no language does. */
export function normalizer(rules: readonly CompareRule[] = []): Normalizer {
  const steps = inOrder(rules).map((rule) => STEPS[rule]);
  return (text) => steps.reduce((result, step) => step(result), text);
}

/**
 * The same as {@link normalizer}.
 *
 * @deprecated Use that name.
 */
export const normaliser: typeof normalizer = normalizer;
