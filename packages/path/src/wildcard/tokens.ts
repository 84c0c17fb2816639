/**
 * - `simple`: `*` is any run of characters, `?` is one, and `\` makes the next one literal.
 * - `win32`: the same, and the kernel's `<`, `>` and `"`. See {@link translateWildcard}.
 * - `dos`: a pattern as typed at a Windows prompt, where `*.*` matches every name.
 * - `path`: only `*` is special, and the two slashes match each other, as in minizip.
 */
export type WildcardSyntax = 'simple' | 'win32' | 'dos' | 'path';

// A literal character is its code point, so none can be mistaken for these.
export const ANY_CHARACTER = -1;
/** `<`: any run that does not go on past the name's last dot. */
export const DOS_STAR = -2;
/** `>`: one character, or nothing at a dot or the end. */
export const DOS_CHARACTER = -3;
/** `"`: a dot, or nothing at the end. */
export const DOS_DOT = -4;

const SIMPLE_TOKENS = new Map([['?', ANY_CHARACTER]]);
const WIN32_TOKENS = new Map([
  ...SIMPLE_TOKENS,
  ['<', DOS_STAR],
  ['>', DOS_CHARACTER],
  ['"', DOS_DOT],
]);
const TOKENS: Record<WildcardSyntax, Map<string, number>> = {
  simple: SIMPLE_TOKENS,
  win32: WIN32_TOKENS,
  dos: WIN32_TOKENS,
  path: new Map(),
};

export function codePoints(text: string): number[] {
  const codes: number[] = [];
  for (const character of text) {
    codes.push(character.codePointAt(0) as number);
  }
  return codes;
}

/** The tokens of each stretch that the pattern's stars separate. */
export function splitAtStars(pattern: string, syntax: WildcardSyntax): number[][] {
  let stretch: number[] = [];
  const stretches = [stretch];
  let isEscaped = false;
  for (const character of pattern) {
    const code = character.codePointAt(0) as number;
    if (isEscaped) {
      stretch.push(code);
      isEscaped = false;
    } else if (character === '\\') {
      isEscaped = true;
    } else if (character === '*') {
      stretch = [];
      stretches.push(stretch);
    } else {
      stretch.push(TOKENS[syntax].get(character) ?? code);
    }
  }
  if (isEscaped) {
    stretch.push(...codePoints('\\'));
  }
  return stretches;
}
