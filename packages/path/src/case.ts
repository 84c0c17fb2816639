const NOT_ASCII = /[^\0-\x7f]/;

/**
 * The form in which two names are equal if only their letter case differs. Like a file system it
 * maps one character to one, and none into ASCII: `ß` and the dotless `ı` stay as they are.
 */
export function foldCase(text: string): string {
  if (!NOT_ASCII.test(text)) {
    return text.toUpperCase();
  }
  return Array.from(text, foldCharacter).join('');
}

function foldCharacter(character: string): string {
  const upper = character.toUpperCase();
  const isSameKind = NOT_ASCII.test(upper) === NOT_ASCII.test(character);
  return isSameKind && upper.length === character.length ? upper : character;
}
