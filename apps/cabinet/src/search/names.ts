import { soundsOf, wordsOf } from '@kit/isam';
import type { Mode } from './search.js';

const NOT_ASCII = /[^\0-\x7f]/;
const LETTER_RUNS = /[\p{L}\p{M}]+/gu;
const CAMEL_HUMP = /(?<=\p{Ll})(?=\p{Lu})/u;
const LONGEST_EXTENSION = 16;
const MOST_REMEMBERED_RUNS = 50_000;

/**
 * One form for every letter case, and for both ways to write an accent. Going down and then up
 * joins ß with SS and ς with σ; İ loses its dot so that it meets i.
 */
export function foldCase(text: string): string {
  if (!NOT_ASCII.test(text)) {
    return text.toUpperCase();
  }
  return text.toLowerCase().toUpperCase().replaceAll('I\u0307', 'I').normalize();
}

/** The extension in lower case, without its dot. A long tail, such as a hash, is not one. */
export function typeOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 && name.length - dot - 1 <= LONGEST_EXTENSION
    ? name.slice(dot + 1).toLowerCase()
    : '';
}

/** Text that sorts as people expect: whatever the case, é beside e, and 9 before 10. */
export function sortKeyOf(name: string): string {
  const folded = foldCase(name);
  const plain = NOT_ASCII.test(folded) ? folded.normalize('NFD') : folded;
  return plain.replace(/0*(\d+)/g, (_run, digits: string) => {
    return `0${String.fromCharCode(digits.length)}${digits}`;
  });
}

export function wordsIn(text: string): string[] {
  return wordsOf(foldCase(text));
}

/** The sounds that a name must have to sound like this text. */
export function soundsWanted(text: string): string[] {
  return (text.normalize().match(LETTER_RUNS) ?? []).flatMap(soundsOf);
}

const soundsByRun = new Map<string, string[]>();

/** "McDonald" has the sound of the whole, and those of "Mc" and "Donald". */
function soundsOfRun(run: string): string[] {
  let sounds = soundsByRun.get(run);
  if (!sounds) {
    if (soundsByRun.size >= MOST_REMEMBERED_RUNS) {
      soundsByRun.clear();
    }
    const parts = new Set([run, ...run.split(CAMEL_HUMP)]);
    sounds = [...parts].flatMap((part) => soundsOf(part.normalize()));
    soundsByRun.set(run, sounds);
  }
  return sounds;
}

export function soundsInName(name: string): string[] {
  const sounds: string[] = [];
  for (const run of name.match(LETTER_RUNS) ?? []) {
    sounds.push(...soundsOfRun(run));
  }
  return sounds;
}

function hasAll(wanted: string[], termsOf: (name: string) => string[]): (name: string) => boolean {
  return (name) => {
    const terms = termsOf(name);
    return wanted.length > 0 && wanted.every((term) => terms.includes(term));
  };
}

/** No text matches every name. Text with no words, or no sounds, matches none by them. */
export function nameTest(text: string, mode: Mode): (name: string) => boolean {
  if (text === '') {
    return () => true;
  }
  if (mode === 'word') {
    return hasAll(wordsIn(text), wordsIn);
  }
  if (mode === 'sound') {
    return hasAll(soundsWanted(text), soundsInName);
  }
  const wanted = foldCase(text);
  return (name) => foldCase(name).includes(wanted);
}
