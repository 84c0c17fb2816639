import fs from 'node:fs';
import { join } from 'node:path';
import { bothForms, coded, isLinux, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as filehdl from '../src/index.js';

const { decodeText, encodeText } = filehdl;
const fileWith = (content) => join(tempDir({ f: content }), 'f');
const hex = (digits) => Buffer.from(digits, 'hex');

const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const utf32le = (text) => Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0)).buffer);

describe.each(bothForms(filehdl))('%s', (_form, { readText, readLines }) => {
  describe.each(['café 😀 \ufffd\r\n', 'Привет, мир\n', '日本語のテキスト\n', 'a'])(
    '%j',
    (text) => {
      test.each([
        ['UTF-8', Buffer.from(text)],
        ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
        ['UTF-16LE with a mark', utf16le(`\ufeff${text}`)],
        ['UTF-16BE with a mark', utf16be(`\ufeff${text}`)],
        ['UTF-16LE', utf16le(text)],
        ['UTF-16BE', utf16be(text)],
        ['UTF-32LE with a mark', utf32le(`\ufeff${text}`)],
        ['UTF-32BE with a mark', utf32le(`\ufeff${text}`).swap32()],
      ])('in %s', async (_saved, bytes) => {
        expect(await readText(fileWith(bytes))).toBe(text);
        expect(await readText(fileWith(bytes), { fallback: 1252 })).toBe(text);
      });
    },
  );

  test('a code page is read when it is named, and a mark wins over it', async () => {
    const legacy = fileWith(hex('610a80e9'));
    expect(await readText(legacy, { encoding: 'Windows-1252' })).toBe('a\n€é');
    expect(await readText(legacy, { fallback: 437 })).toBe('a\nÇΘ');
    expect(await readText(fileWith('\ufeffé'), { encoding: 1252 })).toBe('é');
    expect(await readText(fileWith('é'), { encoding: 1252 })).toBe('Ã©');
    const refusal = coded('BAD_ENCODING', `${legacy} is not valid UTF-8: line 2 has the byte 0x80`);
    await expect(readText(legacy)).rejects.toThrow(refusal);
    await expect(readText(legacy)).rejects.toThrow('fallback');
  });

  test.each([
    ['a cut UTF-16 file', 'fffe610062', {}, 'middle of a character'],
    ['half of a pair', 'fffe0a003dd86100', {}, 'line 2 has half'],
    ['a bad byte after a mark', 'efbbbfe9', { fallback: 1252 }, '0xe9'],
    ['a bad byte after a real U+FFFD', 'efbfbd0d0a0dff', {}, 'line 3 has the byte 0xff'],
    ['UTF-8 with a stray byte', 'c3b60ac3abe9', { fallback: 1252 }, 'line 2 has the byte 0xe9'],
    ['a cut Shift JIS character', '93fa0a93', { encoding: 932 }, 'code page 932: line 2'],
  ])('%s is an error that says where', async (_what, digits, options, message) => {
    const reading = readText(fileWith(hex(digits)), options);
    await expect(reading).rejects.toThrow(coded('BAD_ENCODING', message));
  });

  test('a fallback survives a NUL, and pairs that are valid UTF-8 by chance', async () => {
    const padded = 'Zoë in Köln \0\nand so on\n';
    expect(await readText(fileWith(Buffer.from(padded, 'latin1')), { fallback: 1252 })).toBe(
      padded,
    );
    expect(await readText(fileWith(hex('d2bbc2a5c4a3d6d0')), { fallback: 936 })).toBe('一楼模中');
  });

  test('UTF-8 that holds NULs is not taken for UTF-16', async () => {
    for (const text of [
      'abc\0def\0',
      './a.txt\0./b.txt\0',
      'a\0\0\0',
      'Köln \0\n',
      'to Köln\0\nnext\n',
    ]) {
      expect(await readText(fileWith(text))).toBe(text);
    }
  });

  test.each([
    ['', [], []],
    ['\n', [''], ['']],
    ['a \r\n\t\rb\t \n c', ['a ', '\t', 'b\t ', ' c'], ['a', '', 'b', ' c']],
    ['a\n ', ['a', ' '], ['a', '']],
  ])('the lines of %j', async (text, lines, stripped) => {
    expect(await readLines(fileWith(text))).toEqual(lines);
    expect(await readLines(fileWith(text), { stripTrailing: true })).toEqual(stripped);
  });

  test('characters and long runs of blanks cross chunks unharmed', async () => {
    const line = `${'€'.repeat(1_000_000)}${' '.repeat(2_000_000)}x`;
    const text = await readText(fileWith(`${line} \r\n`), { stripTrailing: true });
    expect(text === `${line}\r\n`).toBe(true);
  });

  test('a file past the limit, or an unknown encoding, is refused', async () => {
    const path = fileWith('abcd');
    await expect(readText(path, { maxSize: 3 })).rejects.toThrow(coded('TOO_LARGE', '3 bytes'));
    for (const encoding of ['klingon', 'base64', 'constructor', 7]) {
      await expect(readText(path, { encoding })).rejects.toThrow(coded('INVALID_ARGUMENT'));
    }
    fs.truncateSync(path, 500_000_001);
    await expect(readText(path)).rejects.toThrow(coded('TOO_LARGE'));
  });

  test.runIf(isLinux)('a file that reports no size is read to its end', async () => {
    expect(await readText('/proc/version')).toBe(fs.readFileSync('/proc/version', 'utf8'));
    await expect(readText('/proc/version', { maxSize: 9 })).rejects.toThrow(coded('TOO_LARGE'));
  });
});

test('encodeText loses a character only when it is given a replacement', () => {
  for (const text of ['日', '😀', '\ufffd', '\ud800']) {
    expect(() => encodeText(text, { encoding: 1252 })).toThrow(coded('BAD_ENCODING'));
  }
  // Code page 932 would turn the yen sign into a backslash, and so a name into a path.
  expect(() => encodeText('¥', { encoding: 932 })).toThrow(coded('BAD_ENCODING', 'U+00A5'));
  expect(encodeText('é😀?', { encoding: 1252, replacement: '_' })).toEqual(hex('e95f3f'));
  expect(encodeText('a\ud800', { replacement: '$&' })).toEqual(Buffer.from('a$&'));
  expect(() => encodeText('', { encoding: 437, bom: true })).toThrow(coded('INVALID_ARGUMENT'));
});

test('decodeText takes a named code page at its word', () => {
  expect(decodeText(hex('fffe'), { encoding: 1252 })).toBe('ÿþ');
  expect(decodeText(hex('feff0061'), { encoding: 'utf-16' })).toBe('a');
});
