import { doubleMetaphone } from 'double-metaphone';
import { whitespaceAsSpace } from './rules.js';
import { IDEOGRAPHS, WORD_CHARACTERS } from './unicode-17.js';

const NOT_ASCII = /[^\0-\x7f]/;
const ASCII_WORD = /[0-9A-Za-z]+/g;

let anyWord: RegExp | undefined;

function characterClass(ranges: string): string {
  return `[${ranges.replace(/\w+/g, '\\u{$&}').replace(/\s/g, '')}]`;
}

/** The runs of letters and digits. Ideographs are written without spaces, so each is a word. */
export function wordsOf(text: string): string[] {
  if (!NOT_ASCII.test(text)) {
    return text.match(ASCII_WORD) ?? [];
  }
  anyWord ??= new RegExp(`${characterClass(WORD_CHARACTERS)}+|${characterClass(IDEOGRAPHS)}`, 'gu');
  return text.match(anyWord) ?? [];
}

const PARTICLE = /^(san|van|von|mac)$/i;
const MOST_SOUNDS = 4;
const LONGEST_WORD = 100;
// Ç and Ñ have sounds of their own. These ranges will always decompose as they do now.
const ACCENTED = /(?![ÇçÑñ])[\xc0-\u017f]/g;
const UNSPOKEN = /[^ -~ÇçÑñß]/g;

function soundOf(word: string): string {
  const plain = word.slice(0, LONGEST_WORD).replace(ACCENTED, (letter) => letter.normalize('NFD'));
  const [primary] = doubleMetaphone(plain.replace(UNSPOKEN, '').toUpperCase());
  return primary.slice(0, MOST_SOUNDS);
}

/** The primary Double Metaphone code of each word that has one. "van" joins the word after it. */
export function soundsOf(text: string): string[] {
  const words = whitespaceAsSpace(text).match(/[^ ]+/g) ?? [];
  const sounds: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const joinsNext = PARTICLE.test(words[index]) && index + 1 < words.length;
    sounds.push(soundOf(joinsNext ? `${words[index]} ${words[++index]}` : words[index]));
  }
  return sounds.filter((sound) => sound !== '');
}
