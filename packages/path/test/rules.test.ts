import nodePath from 'node:path';
import { coded, corpusCases, hasCorpus } from '@kit/internal/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { appendPath, posix, win32 } from '../src/index.js';

test.each([
  ['c:\\a\\b', 'c:', '\\', 'a\\b'],
  ['c:a', 'c:', '', 'a'],
  ['\\\\srv\\share\\a', '\\\\srv\\share', '\\', 'a'],
  ['//srv/share', '//srv/share', '', ''],
  ['\\\\?\\C:\\a', '\\\\?\\C:', '\\', 'a'],
  ['\\\\?\\unc\\srv\\share\\a', '\\\\?\\unc\\srv\\share', '\\', 'a'],
  ['\\a', '', '\\', 'a'],
])('win32.splitRoot(%j)', (path, drive, root, rest) => {
  expect(win32.splitRoot(path)).toEqual({ drive, root, rest });
});

test.skipIf(!hasCorpus)("win32.splitRoot agrees with Python's ntpath", () => {
  const cases = corpusCases('path/ntpath-splitdrive.json');
  const ours = cases.map(({ path }) => Object.values(win32.splitRoot(path)));
  expect(ours).toEqual(cases.map((row) => row.splitroot));
});

test('POSIX rules know no drives', () => {
  expect(posix.splitRoot('c:\\a')).toEqual({ drive: '', root: '', rest: 'c:\\a' });
  expect(posix.splitRoot('/a/b')).toEqual({ drive: '', root: '/', rest: 'a/b' });
});

test("posix.fileName agrees with Node's basename, on backslashes and trailing slashes too", () => {
  const paths = fc.string({ unit: fc.constantFrom('a', 'b', '.', '/', '\\') });
  const property = fc.property(paths, (path) => {
    expect(posix.fileName(path)).toBe(nodePath.posix.basename(path));
  });
  fc.assert(property, { seed: 1, numRuns: 1000, examples: [['a/b///'], ['d/a\\b']] });
});

test.each([
  ['c:\\a\\b.txt', 'b.txt'],
  ['c:b.txt', 'b.txt'],
  ['a/b\\/', 'b'],
  ['c:\\', ''],
  ['\\\\srv\\share', ''],
])('win32.fileName(%j)', (path, name) => {
  expect(win32.fileName(path)).toBe(name);
});

test.each([
  [posix, 'a', 'b', 'a/b'],
  [posix, '/', 'b', '/b'],
  [posix, 'a/', '//b', 'a/b'],
  [posix, 'link/..', 'b', 'link/../b'],
  [posix, 'a\\', 'b', 'a\\/b'],
  [posix, '', '/b', '/b'],
  [posix, 'a', '', 'a'],
  [win32, 'c:\\a', 'b', 'c:\\a\\b'],
  [win32, 'c:/', 'b', 'c:/b'],
  [win32, 'c:', 'b', 'c:b'],
  [win32, 'c:', '\\b', 'c:\\b'],
  [win32, '\\\\srv\\share', 'b', '\\\\srv\\share\\b'],
])('appendPath, row %#', (rules, path, name, expected) => {
  expect(rules.appendPath(path, name)).toBe(expected);
});

test("the plain exports follow the host's rules", () => {
  expect(appendPath('a', 'b')).toBe(nodePath.join('a', 'b'));
});

test('a path that is no string is refused', () => {
  expect(() => posix.fileName(undefined)).toThrow(coded('INVALID_ARGUMENT', 'got undefined'));
  expect(() => win32.splitRoot(7)).toThrow(coded('INVALID_ARGUMENT', 'got 7'));
});
