import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { coded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { decryptStream, decryptSync, encryptSync } from '../src/index.js';
import { codeOf, pattern, QUICK } from './support.js';

const plain = pattern(300);
const armor = Buffer.from(encryptSync(plain, 'pw', { ...QUICK, armor: true })).toString();
const crlf = armor.replaceAll('\n', '\r\n');

function byteByByte(saved) {
  const pieces = Array.from(Buffer.from(saved), (byte) => Buffer.of(byte));
  return buffer(Readable.from(pieces).pipe(decryptStream('pw')));
}

test.each([
  ['as it was written', armor],
  ['with CRLF', crlf],
  ['with CR', armor.replaceAll('\n', '\r')],
  ['with no last line end', armor.trimEnd()],
  ['with space around it', `\n${' '.repeat(200)}${armor.trimEnd()}${' '.repeat(200)}\n\t\n`],
  ['with space after each line', armor.replaceAll('\n', ' \t\n')],
  ['from a wide terminal', armor.replaceAll('\n', `${' '.repeat(120)}\r`)],
  ['with a mark', `\ufeff${armor}`],
  ['by PowerShell', Buffer.from(`\ufeff${crlf}`, 'utf16le')],
  ['as UTF-16 with no mark', Buffer.from(armor, 'utf16le')],
  ['as big-endian UTF-16', Buffer.from(`\ufeff${armor}`, 'utf16le').swap16()],
])('armor saved %s opens, whole or a byte at a time', async (_, saved) => {
  expect(decryptSync(saved, 'pw')).toEqual(plain);
  expect(new Uint8Array(await byteByByte(saved))).toEqual(plain);
});

function withLine(index, change) {
  const lines = armor.split('\n');
  return lines.with(index, change(lines[index])).join('\n');
}

test.each([
  [withLine(2, (line) => `*${line.slice(1)}`), 'line 3 of the armor is not canonical'],
  [withLine(2, (line) => `${line}AAAA`), 'line 3 of the armor is empty or longer'],
  [withLine(2, (line) => `${' '.repeat(70)}${line}`), 'line 3 of the armor is empty or longer'],
  [withLine(2, (line) => `${line}${' '.repeat(70)}A`), 'line 3 of the armor is empty or longer'],
  [withLine(2, (line) => `\n${line}`), 'line 3 of the armor is empty'],
  [withLine(2, (line) => line.slice(4)), 'line 4 of the armor follows a short line'],
  [armor.replace('=', ''), 'line 12 of the armor is not canonical'],
  [`${armor}more`, 'line 14 of the armor comes after its end'],
])('bad armor is refused with its line (%#)', async (bad, message) => {
  expect(() => decryptSync(bad, 'pw')).toThrow(coded('CORRUPT', message));
  await expect(byteByByte(bad)).rejects.toThrow(coded('CORRUPT', message));
});

test('armor cut at any character is TRUNCATED', () => {
  for (let length = 0; length < armor.length - 1; length++) {
    expect(
      codeOf(() => decryptSync(armor.slice(0, length), 'pw')),
      `${length}`,
    ).toBe('TRUNCATED');
  }
});
