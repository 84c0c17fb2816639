import { pathToBytes, SURROGATE_FOR_NO_BYTE } from './bytes.js';
import { requireString } from './errors.js';

/**
 * Orders names by their bytes, as `strcmp` and `LC_ALL=C ls` do. For Unicode text that is the
 * order of code points, which differs from JavaScript's `<` above U+FFFF.
 */
export function compareNames(first: string, second: string): number {
  return compareFrom(first, second, firstDifference(first, second));
}

/**
 * Orders names as glibc's `strverscmp` does: digits compare as numbers of any size, so `v9` comes
 * before `v10`. Digits that start with a zero are a fraction: 000, 00, 01, 010, 09, 0, 1, 9, 10.
 *
 * @returns -1, 0 or 1.
 */
export function compareVersions(first: string, second: string): number {
  const at = firstDifference(first, second);
  let numberStart = at;
  while (isDigit(first[numberStart - 1])) {
    numberStart--;
  }
  const firstNumber = digitsFrom(first, numberStart);
  const secondNumber = digitsFrom(second, numberStart);
  if (isWhole(firstNumber) && isWhole(secondNumber)) {
    return Math.sign(firstNumber.length - secondNumber.length) || compareFrom(first, second, at);
  }
  // After nothing but zeros, the number that goes on is the smaller fraction.
  if (/^0+$/.test(first.slice(numberStart, at)) && isDigit(first[at]) !== isDigit(second[at])) {
    return isDigit(first[at]) ? -1 : 1;
  }
  return compareFrom(first, second, at);
}

function isDigit(character: string | undefined): boolean {
  return character !== undefined && character >= '0' && character <= '9';
}

function isWhole(digits: string): boolean {
  return digits !== '' && digits[0] !== '0';
}

function digitsFrom(text: string, start: number): string {
  let end = start;
  while (isDigit(text[end])) {
    end++;
  }
  return text.slice(start, end);
}

function firstDifference(first: string, second: string): number {
  requireString(first, 'first');
  requireString(second, 'second');
  const shortest = Math.min(first.length, second.length);
  let at = 0;
  while (at < shortest && first.charCodeAt(at) === second.charCodeAt(at)) {
    at++;
  }
  return at;
}

const FIRST_SURROGATE = 0xd800;

function compareFrom(first: string, second: string, at: number): number {
  if (at === first.length || at === second.length) {
    return Math.sign(first.length - second.length);
  }
  const firstCode = first.charCodeAt(at);
  const secondCode = second.charCodeAt(at);
  if (firstCode < FIRST_SURROGATE && secondCode < FIRST_SURROGATE) {
    return Math.sign(firstCode - secondCode);
  }
  return compareBytes(bytesOf(first), bytesOf(second)) || Math.sign(firstCode - secondCode);
}

/** A sort must not throw, so a surrogate that stands for no byte counts as U+FFFD. */
function bytesOf(name: string): Uint8Array {
  return pathToBytes(name.split(SURROGATE_FOR_NO_BYTE).join('\ufffd'));
}

function compareBytes(first: Uint8Array, second: Uint8Array): number {
  const at = first.findIndex((byte, index) => byte !== second[index]);
  if (at < 0 || at >= second.length) {
    return Math.sign(first.length - second.length);
  }
  return Math.sign(first[at] - second[at]);
}
