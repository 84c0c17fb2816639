import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { coded, hasCorpus, runNode, script } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import {
  nativeLength,
  nativeStorageLength,
  nativeToStorage,
  numberStorageLength,
  numberToStorage,
  storageToNative,
  storageToNumber,
  storageToUnicode,
  unicodeLength,
  unicodeStorageLength,
  unicodeToStorage,
} from '../src/storage-format.js';

const bytesOf = (hex) => Buffer.from(hex, 'hex');
const hexOf = (bytes) => Buffer.from(bytes).toString('hex');

describe.runIf(hasCorpus)("the output of FLAIM's own routines", () => {
  const read = (name) =>
    JSON.parse(readFileSync(join(process.env.KIT_CORPUS, 'xmldb', name), 'utf8'));
  const vectors = (name) => read('storage-vectors.json')[name];
  const withMap = () => ({
    characterMap: new Map(
      Object.entries(read('wp-charmap.json').map).map((pair) =>
        pair.map((hex) => Number.parseInt(hex, 16)),
      ),
    ),
  });

  function outcome(convert) {
    try {
      return String(convert());
    } catch (error) {
      return `FERR_CONV_${error.code}`;
    }
  }

  test('numbers are written alike', () => {
    for (const { value, hex } of vectors('encodeNumber')) {
      expect([hexOf(numberToStorage(BigInt(value))), numberStorageLength(BigInt(value))]).toEqual([
        hex,
        hex.length / 2,
      ]);
    }
  });

  test('numbers are read alike, with the same overflows', () => {
    const differences = vectors('decodeNumber').flatMap(({ type, hex, ...answers }) =>
      ['uint32', 'int32', 'uint64', 'int64']
        .map((to) => [
          type,
          hex,
          to,
          answers[to],
          outcome(() => storageToNumber(type, bytesOf(hex), to)),
        ])
        .filter(([, , , expected, actual]) => expected !== actual),
    );
    // The vectors mark this one as a bug: FLAIM reads the text "-5" as 0.
    expect(differences).toEqual(['int32', 'int64'].map((to) => ['text', '2d35', to, '0', '-5']));
    for (const { hex, text } of vectors('numberToText')) {
      expect(storageToUnicode('number', bytesOf(hex))).toBe(text);
    }
  });

  test('Unicode text is written and read alike', () => {
    const options = withMap();
    for (const { text, hex, unicode, nativeHex } of vectors('unicode')) {
      const stored = bytesOf(hex);
      expect([hexOf(unicodeToStorage(text, options)), unicodeStorageLength(text, options)]).toEqual(
        [hex, stored.length],
      );
      expect([storageToUnicode('text', stored, options), unicodeLength('text', stored)]).toEqual([
        unicode,
        2 * unicode.length,
      ]);
      expect([hexOf(storageToNative('text', stored)), nativeLength('text', stored)]).toEqual([
        nativeHex,
        nativeHex.length / 2,
      ]);
    }
  });

  test('native text is written and read alike', () => {
    for (const { inputHex, hex, nativeHex, unicode } of vectors('native')) {
      const stored = nativeToStorage(bytesOf(inputHex));
      expect([hexOf(stored), nativeStorageLength(bytesOf(inputHex))]).toEqual([
        hex,
        hex.length / 2,
      ]);
      expect([hexOf(storageToNative('text', stored)), storageToUnicode('text', stored)]).toEqual([
        nativeHex,
        unicode,
      ]);
    }
  });

  test('a small buffer overflows alike, with the same part of the text', () => {
    for (const { to, hex, bufferBytes, rc, text } of vectors('smallBuffer')) {
      const convert = to === 'native' ? storageToNative : storageToUnicode;
      const asText = (result) => Buffer.from(result).toString();
      let actual = [];
      try {
        actual = ['FERR_OK', asText(convert('text', bytesOf(hex), { bufferSize: bufferBytes }))];
      } catch ({ code, partial }) {
        actual = [`FERR_CONV_${code}`, asText(partial)];
      }
      expect(actual).toEqual([rc, text]);
    }
  });
});

test('without a map every code unit comes back, and a two-byte character is refused by name', () => {
  const text = Array.from({ length: 0xffff }, (_, unit) => String.fromCharCode(unit + 1)).join('');
  expect(storageToUnicode('text', unicodeToStorage(text))).toBe(text);
  expect(hexOf(unicodeToStorage('aé'))).toBe('61ea00e9');
  expect(() => storageToUnicode('text', bytesOf('618129'))).toThrow(
    coded('CHARACTER_MAP_REQUIRED', '0x8129'),
  );
  expect(
    storageToUnicode('text', bytesOf('618129'), { characterMap: new Map([[0xe9, 0x8129]]) }),
  ).toBe('aé');
});

test.each([
  [() => numberToStorage(2n ** 64n), 'NUM_OVERFLOW'],
  [() => numberToStorage(-1, 'uint32'), 'NUM_UNDERFLOW'],
  [() => numberToStorage(1.5), 'INVALID_ARGUMENT'],
  [() => storageToNumber('number', Buffer.alloc(1e6, 0x99), 'uint64'), 'NUM_OVERFLOW'],
  [() => storageToNumber('number', bytesOf('1cff'), 'int32'), 'MALFORMED'],
  [() => storageToUnicode('text', bytesOf('ea00')), 'MALFORMED'],
  [() => storageToNative('binary', bytesOf('41')), 'ILLEGAL'],
])('%s gives %s', (convert, code) => {
  expect(convert).toThrow(coded(code));
});

test('it is imported by its own name', () => {
  const source = `
    import { numberToStorage } from '@kit/isam/storage-format';
    console.log(Buffer.from(numberToStorage(-125)).toString('hex'));`;
  expect(runNode(script(source), { cwd: import.meta.dirname }).stdout).toBe('b125ff\n');
});
