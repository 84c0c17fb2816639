import { coded } from '@kit/internal/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compareNames,
  compareVersions,
  pathFromBytes,
  posix,
  uniqueNames,
  win32,
} from '../src/index.js';

test.each([
  ['CON', 'device'],
  ['aux.tar.gz', 'device'],
  ['nul .txt', 'device'],
  ['LPT¹', 'device'],
  ['conout$', 'device'],
  ['a:b', 'character ":"'],
  ['a\tb', 'character "\\t"'],
  ['a?', 'character "?"'],
  ['a.', 'ends in a dot'],
  ['a ', 'ends in a dot or a space'],
])('%j is a name under POSIX rules only', (name, reason) => {
  expect(win32.nameProblem(name)).toContain(reason);
  expect([win32.isValidName(name), posix.isValidName(name)]).toEqual([false, true]);
});

test.each(['console', 'COM10', '.rc', ' a', 'a.con', 'x'.repeat(255)])('%j is valid', (name) => {
  expect([win32.nameProblem(name), posix.nameProblem(name)]).toEqual([undefined, undefined]);
});

test.each(['', '.', '..', 'a/b', 'a\0', 'x'.repeat(256)])('%j is never a name', (name) => {
  expect([win32.isValidName(name), posix.isValidName(name)]).toEqual([false, false]);
});

test('POSIX counts bytes, and Windows UTF-16 units', () => {
  expect(posix.nameProblem('é'.repeat(128))).toContain('255 bytes');
  expect(win32.isValidName('é'.repeat(255))).toBe(true);
  expect(win32.isValidName('😀'.repeat(128))).toBe(false);
  expect(['\udce9', '\ud800'].map(posix.isValidName)).toEqual([true, false]);
});

test('pathProblem checks each name and the whole length', () => {
  const long = `C:\\${'abc\\'.repeat(64)}`;
  expect(win32.pathProblem(long)).toBeUndefined();
  expect(win32.pathProblem(`${long}x`)).toContain('259');
  expect(win32.pathProblem(`\\\\?\\${long}x`)).toBeUndefined();
  expect(win32.pathProblem('..\\prn\\x')).toContain('"prn"');
  expect(win32.pathProblem('?:\\x')).toContain('not a drive');
  expect(posix.pathProblem('a/'.repeat(2048))).toContain('4095');
});

test("versions sort in the order of strverscmp's manual", () => {
  const order = ['000', '00', '01', '010', '09', '0', '1', '9', '10'];
  expect(order.toReversed().sort(compareVersions)).toEqual(order);
  expect(compareVersions(`v${'9'.repeat(30)}8`, `v${'9'.repeat(31)}`)).toBe(-1);
  expect(compareVersions('v1.10', 'v1.10')).toBe(0);
});

test('names sort by their bytes, UTF-8 or not', () => {
  const pieces = ['a', 'é', '\uffff', '😀', '😁'].map((text) => Buffer.from(text));
  const piece = fc.constantFrom(...pieces, Buffer.of(0xff), Buffer.of(0xc3), Buffer.of(0x80));
  const names = fc.array(piece, { maxLength: 3 }).map((parts) => Buffer.concat(parts));
  const property = fc.property(names, names, (first, second) => {
    const expected = Buffer.compare(first, second);
    expect(compareNames(pathFromBytes(first), pathFromBytes(second))).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

function firstNames(count, options) {
  const names = uniqueNames({ time: new Date(0x6b276d73 * 1000), ...options });
  return Array.from({ length: count }, () => names.next().value);
}

test('unique names count up in the stem or the extension', () => {
  expect(firstNames(2, { extension: '.c' })).toEqual(['6b276d73.c00', '6b276d74.c00']);
  expect(firstNames(1, { extension: 'html' })).toEqual(['6b276d73.htm']);
  const names = firstNames(1000, { extension: 'tmp', vary: 'extension' });
  expect(names.slice(0, 2)).toEqual(['6b276d73.tm0', '6b276d73.tm1']);
  expect(names.slice(31, 33)).toEqual(['6b276d73.tmv', '6b276d74.tm0']);
  expect(new Set(names).size).toBe(1000);
  expect(firstNames(2, { time: new Date(-1000) })).toEqual(['ffffffff.000', '00000000.000']);
  expect(() => uniqueNames({ extension: '/..' })).toThrow(coded('INVALID_ARGUMENT', 'extension'));
});
