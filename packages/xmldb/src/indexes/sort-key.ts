// XFLAIM's default order, as text that sorts by code point: like a dictionary, with accents and then
// case only to break ties. Stored keys depend on every detail of it.
import { normalizer } from '@kit/isam';

const foldCase = normalizer(['caseinsensitive']);

const NOT_ASCII = /[^\0-\x7f]/;
/** Latin, Greek and Cyrillic letters, whose decompositions will never change. */
const COMPOSED = /[\xc0-\u024f\u0386-\u04ff\u1e00-\u1ffc]/;
const ACCENTS = /[\u0300-\u036f]/g;

/** Ends a level, and is below every weight. */
const LEVEL = '\x02';
const FIRST_WEIGHT = 3;
const CASES_IN_A_CHARACTER = 6;
const NO_CAPITALS = 0x40;

/** For ASCII: the space and punctuation, then digits, letters and controls. */
const WEIGHTS = new Uint8Array(0x80);
{
  const all = Array.from(WEIGHTS, (_zero, code) => String.fromCharCode(code));
  const groups = [/[ -/:-@[-`{-~]/, /\d/, /[a-z]/, /[^ -~]/];
  const ordered = groups.flatMap((group) => all.filter((character) => group.test(character)));
  for (const [code, character] of all.entries()) {
    WEIGHTS[code] = FIRST_WEIGHT + ordered.indexOf(character.toLowerCase());
  }
}

/** Up to this length, arguments are quicker than a buffer. */
const SHORT_TEXT = 256;

function asciiLetters(text: string): string {
  if (text.length > SHORT_TEXT) {
    const codes = Buffer.from(text, 'latin1');
    return Buffer.from(codes.map((code) => WEIGHTS[code])).toString('latin1');
  }
  const weights = new Array<number>(text.length);
  for (let index = 0; index < text.length; index++) {
    weights[index] = WEIGHTS[text.charCodeAt(index)];
  }
  return String.fromCharCode(...weights);
}

interface Forms {
  /** Decomposed, and that in one case. */
  whole: string;
  folded: string;
  letters: string;
}

const knownForms = new Map<string, Forms>();
const MOST_KNOWN_FORMS = 10_000;

function decomposed(text: string): string {
  return COMPOSED.test(text) ? text.normalize('NFD') : text;
}

function formsOfCharacter(character: string): Forms {
  let forms = knownForms.get(character);
  if (!forms) {
    const folded = Array.from(foldCase(character), decomposed).join('');
    const letters = folded.replace(ACCENTS, '').replace(/[\0-\x7f]+/g, asciiLetters);
    forms = { whole: decomposed(character), folded, letters };
    if (knownForms.size < MOST_KNOWN_FORMS) {
      knownForms.set(character, forms);
    }
  }
  return forms;
}

function formsOf(text: string): Forms {
  const forms = { whole: '', folded: '', letters: '' };
  for (const character of text) {
    const { whole, folded, letters } = formsOfCharacter(character);
    forms.whole += whole;
    forms.folded += folded;
    forms.letters += letters;
  }
  return forms;
}

/** A bit for each capital of A to Z, six to a character. It ends at the last capital. */
function capitals(text: string): string {
  let packed = '';
  let end = 0;
  for (let start = 0; start < text.length; start += CASES_IN_A_CHARACTER) {
    let bits = 0;
    for (let at = start; at < start + CASES_IN_A_CHARACTER; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0;
      bits = (bits << 1) | Number(code >= 0x41 && code <= 0x5a);
    }
    packed += String.fromCharCode(NO_CAPITALS + bits);
    end = bits === 0 ? end : packed.length;
  }
  return packed.slice(0, end);
}

/** The first level. If a text has another within it, so do their letters. */
export function lettersOf(text: string): string {
  return NOT_ASCII.test(text) ? formsOf(text).letters : asciiLetters(text);
}

/** Equal only for equal texts, though an accent may be written either way. */
export function sortKeyOf(text: string): string {
  if (!NOT_ASCII.test(text)) {
    const letters = asciiLetters(text);
    return /[A-Z]/.test(text) ? letters + LEVEL + LEVEL + capitals(text) : letters;
  }
  const { whole, folded, letters } = formsOf(text);
  const accents = folded.search(ACCENTS) < 0 ? '' : folded;
  if (whole === folded) {
    return accents === '' ? letters : letters + LEVEL + accents;
  }
  return letters + LEVEL + accents + LEVEL + capitals(whole) + LEVEL + whole;
}
