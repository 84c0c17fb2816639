import nodePath from 'node:path';
import { coded } from '@kit/internal/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as kit from '../src/index.js';

const { appendPath, posix, win32 } = kit;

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
  expect({ ...kit }).toMatchObject(process.platform === 'win32' ? win32 : posix);
});

test.each([
  [win32, 'c:\\a\\b.txt', 'c:', '\\a\\', 'b', '.txt'],
  [win32, '\\\\srv\\share\\f.tar.gz', '', '\\\\srv\\share\\', 'f.tar', '.gz'],
  [win32, '.rc', '', '', '', '.rc'],
  [posix, 'c:\\a\\b.txt', '', '', 'c:\\a\\b', '.txt'],
  [posix, '/a.d/', '', '/a.d/', '', ''],
])('splitPath, row %#', (rules, path, drive, dir, name, ext) => {
  expect(rules.splitPath(path)).toEqual({ drive, dir, name, ext });
});

test.each([posix, win32])('makePath undoes splitPath (%#)', (rules) => {
  const paths = fc.string({ unit: fc.constantFrom('a', ':', '.', '/', '\\') });
  const property = fc.property(paths, (path) => rules.makePath(rules.splitPath(path)) === path);
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('makePath adds what is missing, and keeps a share whole', () => {
  expect(win32.makePath({ drive: 'd', dir: 'x', name: 'f', ext: 'txt' })).toBe('d:x\\f.txt');
  expect(win32.makePath({ drive: '\\\\srv\\pub', name: 'f' })).toBe('\\\\srv\\pub\\f');
  expect(win32.makePath({ drive: '\\\\srv\\pub\\', dir: '\\d' })).toBe('\\\\srv\\pub\\d\\');
  expect(posix.makePath({ dir: 'x', name: 'f', ext: null })).toBe('x/f');
  expect(() => posix.makePath({ drive: 'c' })).toThrow(coded('INVALID_ARGUMENT', 'no drive'));
  expect(() => posix.makePath({ base: 'f' })).toThrow(coded('INVALID_ARGUMENT', '"base"'));
});

test.each([
  [posix, '/a/b/c.txt', '', '', '/a/b', 'c.txt'],
  [posix, '/f', '', '', '/', 'f'],
  [win32, 'C:\\d\\f', '', 'C:', '\\d', 'f'],
  [win32, 'C:f', '', 'C:', '', 'f'],
  [win32, '\\\\srv\\share\\d\\f', 'srv', 'share:', '\\d', 'f'],
  [win32, '\\\\?\\UNC\\srv\\share\\f', 'srv', 'share:', '\\', 'f'],
  [win32, '\\\\?\\C:\\d\\', '', 'C:', '\\d', ''],
  [win32, '\\\\srv', 'srv', '', '', ''],
])('splitVolume, row %#', (rules, path, server, volume, dir, file) => {
  expect(rules.splitVolume(path)).toEqual({ server, volume, dir, file });
});

test.each([
  [posix, '/a//b//', ['/a', 'b', '/', 'a']],
  [posix, 'f', ['', 'f']],
  [posix, 'a\\b', ['', 'a\\b']],
  [posix, '/', []],
  [posix, '', []],
  [win32, 'C:\\a', ['C:\\', 'a', '', 'C:']],
  [win32, '\\\\srv\\share\\a', ['\\\\srv\\share\\', 'a', '', '\\\\srv\\share']],
])('splitLast takes a path apart, row %#', (rules, path, expected) => {
  const steps = [];
  for (let step = rules.splitLast(path); step; step = rules.splitLast(step.parent)) {
    steps.push(step.parent, step.name);
  }
  expect(steps).toEqual(expected);
});

test.each([
  [posix, '/a/b/c/f', 0, '/a/b/c'],
  [posix, '/a/b//c/f/', 1, '/a/b'],
  [posix, '/a/f', 2 ** 50, '/'],
  [posix, 'a/f', 1, ''],
  [win32, 'c:\\a\\f', 5, 'c:\\'],
  [win32, '\\\\srv\\share\\a\\f', 5, '\\\\srv\\share\\'],
])('dirName, row %#', (rules, path, levels, expected) => {
  expect(rules.dirName(path, levels)).toBe(expected);
});

test.each(['d/.rc', 'a/..', 'a/.', '..rc', 'a.d/b'])('%j has no extension', (path) => {
  expect([posix.extension(path), win32.extension(path)]).toEqual(['', '']);
  expect(posix.splitPath(path).ext).toBe('');
  expect(win32.removeExtension(path)).toBe(path);
});

test('the name, its stem and its extension', () => {
  const path = 'c:\\d.x\\f.tar.gz';
  expect(win32.nameOffsets(path)).toEqual({ nameStart: 7, extensionStart: 12, nameEnd: 15 });
  expect(win32.nameOffsets('f')).toEqual({ nameStart: 0, extensionStart: 1, nameEnd: 1 });
  expect([path, '.rc.d/'].map(win32.stem)).toEqual(['f.tar', '.rc']);
  expect([path, 'f.'].map(win32.extension)).toEqual(['.gz', '.']);
});

test.each([
  ['removeExtension', 'd/f.tar.gz', undefined, 'd/f.tar'],
  ['removeExtension', 'f', undefined, 'f'],
  ['replaceExtension', 'd/f.c', 'o', 'd/f.o'],
  ['replaceExtension', 'd/.rc', '.bak', 'd/.rc.bak'],
  ['replaceExtension', 'f.c', '', 'f'],
  ['replaceFileName', 'c:f.c', 'g', 'c:g'],
  ['replaceFileName', 'a\\b\\', 'g', 'a\\g\\'],
  ['replaceFileName', '\\\\srv\\share', 'g', '\\\\srv\\share\\g'],
  ['removeFileName', 'c:\\a\\f', undefined, 'c:\\a'],
  ['removeFileName', '\\\\srv\\share', undefined, '\\\\srv\\share'],
  ['addSlash', 'a', undefined, 'a\\'],
  ['addSlash', 'a', '/', 'a/'],
  ['addSlash', 'a/', undefined, 'a/'],
  ['addSlash', '', undefined, ''],
  ['removeSlash', 'a\\/', undefined, 'a'],
  ['hasSlash', 'a/', undefined, true],
  ['convertSlashes', 'a/b\\c', undefined, 'a\\b\\c'],
  ['convertSlashes', 'a/b\\c', '/', 'a/b/c'],
])('win32.%s(%j, %j)', (name, path, argument, expected) => {
  expect(win32[name](path, argument)).toBe(expected);
});

test('a backslash is part of a POSIX name in every function', () => {
  const path = 'a\\..\\b\\';
  for (const name of ['clean', 'resolveDots', 'fileName', 'removeSlash', 'convertSlashes']) {
    expect(posix[name](path), name).toBe(path);
  }
  expect(posix.resolveInside('/out', path)).toBe(`/out/${path}`);
});

test.each([
  [posix, ['a', '', 'b/', 'c'], 'a/b/c'],
  [posix, ['a', '/b', '..'], '/b/..'],
  [posix, [], ''],
  [win32, ['c:\\a', 'b', '\\d', 'e'], 'c:\\d\\e'],
  [win32, ['c:\\a', 'C:b'], 'C:\\a\\b'],
  [win32, ['c:\\a', 'd:b'], 'd:b'],
  [win32, ['c:', '/b'], 'c:/b'],
  [win32, ['a', '\\\\srv\\share', 'b'], '\\\\srv\\share\\b'],
])('combinePath, row %#', (rules, paths, expected) => {
  expect(rules.combinePath(...paths)).toBe(expected);
});

test('a new name or extension cannot move the file', () => {
  const refusal = coded('INVALID_ARGUMENT', 'no slash');
  expect(() => posix.replaceExtension('f.c', '/../x')).toThrow(refusal);
  expect(() => win32.replaceFileName('d\\f', '..\\x')).toThrow(refusal);
  expect(() => posix.replaceExtension('a/..', 'x')).toThrow(coded('INVALID_ARGUMENT', 'no file'));
});

test('every function refuses a path that is no string', () => {
  const functions = Object.entries(win32).filter(([name]) => name !== 'slash');
  for (const [name, call] of functions) {
    const second = /^(replace|same|isInside|relative|resolveInside|append)/.test(name) ? ['a'] : [];
    expect(() => call(7, ...second), name).toThrow(coded('INVALID_ARGUMENT', 'got 7'));
  }
});
