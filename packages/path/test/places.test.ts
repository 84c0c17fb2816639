import nodePath from 'node:path';
import { coded } from '@kit/internal/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fullPath, posix, win32 } from '../src/index.js';

const pathsOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces) });
const posixPaths = pathsOf('a', 'b', '.', '..', '/', '/').filter((path) => !path.startsWith('//'));
const RUNS = { seed: 1, numRuns: 3000 };

test.each([
  [win32, 'C:A//B/../C', 'C:A\\C'],
  [win32, '//srv/share/a/../../..', '\\\\srv\\share\\'],
  [win32, 'c:.', 'c:'],
  [win32, 'a\\..\\c:\\x', '.\\c:\\x'],
  [posix, '//srv/a/', '//srv/a'],
  [posix, '///a', '/a'],
  [posix, '../a/../../b', '../../b'],
  [posix, '', '.'],
])('clean, row %#', (rules, path, expected) => {
  expect(rules.clean(path)).toBe(expected);
});

test("clean agrees with Node's normalize, less the trailing slash", () => {
  const property = fc.property(posixPaths, (path) => {
    expect(posix.clean(path)).toBe(nodePath.posix.normalize(path).replace(/(?<=.)\/$/, ''));
  });
  fc.assert(property, RUNS);
});

test('half a million components are cleaned', () => {
  const deep = 'a/'.repeat(250_000);
  expect(posix.clean(`${deep}${'../'.repeat(250_001)}b`)).toBe('../b');
  expect(posix.clean(deep)).toBe(deep.slice(0, -1));
});

test.each([
  ['../a/./b/../c/', 'a/c/'],
  ['/a/../b', '/b'],
  ['/../b', 'b'],
  ['\\\\srv\\share\\a\\..\\b', '\\\\srv\\share\\b'],
])('resolveDots(%j)', (path, expected) => {
  expect(win32.resolveDots(path)).toBe(expected);
});

test("fullPath and relativePath agree with Node's resolve and relative", () => {
  const property = fc.property(posixPaths, posixPaths, (from, to) => {
    const options = { cwd: '/a/b' };
    const [start, end] = [from, to].map((path) => nodePath.posix.resolve('/a/b', path));
    expect(posix.fullPath(from, options)).toBe(start);
    expect(posix.relativePath(from, to, options)).toBe(nodePath.posix.relative(start, end) || '.');
    expect(posix.samePath(from, to, options)).toBe(start === end);
  });
  fc.assert(property, RUNS);
  expect(fullPath('x', { cwd: 'y' })).toBe(nodePath.resolve('y', 'x'));
});

test.each([
  ['x', 'C:\\d', 'C:\\d\\x', false],
  ['\\x', 'C:\\d', 'C:\\x', false],
  ['c:x', 'C:\\d', 'c:\\d\\x', false],
  ['E:x', 'C:\\d', 'E:\\x', false],
  ['..\\..\\x', '\\\\srv\\share\\d', '\\\\srv\\share\\x', false],
  ['\\x', '\\\\srv\\share\\d', '\\\\srv\\share\\x', false],
  ['//srv/share/../x', 'C:\\d', '\\\\srv\\share\\x', true],
  ['E:/x/', 'C:\\d', 'E:\\x', true],
])('win32.fullPath(%j) from %j', (path, cwd, expected, isAbsolute) => {
  expect(win32.fullPath(path, { cwd })).toBe(expected);
  expect(win32.isAbsolute(path)).toBe(isAbsolute);
});

test.each([
  [win32, 'C:\\Été\\a', 'c:/ÉTÉ/b/../A/', true],
  [win32, '\\\\?\\C:\\a', 'C:\\a', true],
  [win32, '\\\\?\\UNC\\srv\\s\\a', '//SRV/s/a', true],
  [win32, 'C:\\straße', 'C:\\STRASSE', false],
  [win32, 'C:\\a', 'D:\\a', false],
  [posix, '/a', '/A', false],
])('samePath, row %#', (rules, first, second, expected) => {
  expect(rules.samePath(first, second)).toBe(expected);
});

test('isInside goes by whole names', () => {
  const inside = ['/out', '/out/a', '/out2', '/out/..', '/out/..a', '/OUT/a'].filter((path) =>
    posix.isInside('/out', path),
  );
  expect(inside).toEqual(['/out', '/out/a', '/out/..a']);
  expect(posix.isInside('/out', '/OUT/a', { ignoreCase: true })).toBe(true);
});

test.each([
  ['C:\\App\\build\\app.vbp', 'c:\\app\\Src\\Main.bas', '..\\Src\\Main.bas'],
  ['C:\\app\\app.vbp', 'C:\\app\\main.bas', 'main.bas'],
  ['C:\\app\\app.vbp', 'D:\\lib\\x.bas', 'D:\\lib\\x.bas'],
  ['app.vbp', 'src\\x.bas', 'src\\x.bas'],
])('win32.relativeName(%j, %j)', (from, to, expected) => {
  expect(win32.relativeName(from, to)).toBe(expected);
});

test.each([
  [posix, '/out', 'a/../b', '/out/b'],
  [posix, '/out/', '', '/out'],
  [posix, '/', '..a', '/..a'],
  [posix, 'out', 'c:\\NUL', 'out/c:\\NUL'],
  [win32, 'C:/out', 'a/b', 'C:\\out\\a\\b'],
  [win32, '\\\\srv\\share', 'nullable', '\\\\srv\\share\\nullable'],
])('resolveInside, row %#', (rules, directory, name, expected) => {
  expect(rules.resolveInside(directory, name)).toBe(expected);
});

test.each(['..', 'a/../../x', '../out/x', '../out2', '/etc/passwd', '/out/x'])(
  '%j escapes under both rules',
  (name) => {
    expect(() => posix.resolveInside('/out', name)).toThrow(coded('PATH_ESCAPES', '/out'));
    expect(() => win32.resolveInside('C:\\out', name)).toThrow(coded('PATH_ESCAPES'));
  },
);

test.each(['..\\x', 'C:x', '.\\D:\\x', '\\\\srv\\s', 'a\\NUL', 'com1.txt', 'f:stream', '.. \\x'])(
  '%j escapes under Windows rules',
  (name) => {
    expect(() => win32.resolveInside('C:\\out', name)).toThrow(coded('PATH_ESCAPES'));
  },
);

test('Node finds whatever resolveInside allows to be inside', () => {
  let allowed = 0;
  const property = fc.property(pathsOf('a', 'out', '.', '..', '/', '\\', 'c:', ' '), (name) => {
    let resolved = '';
    try {
      resolved = win32.resolveInside('c:\\out', name);
    } catch (error) {
      return error.code === 'PATH_ESCAPES';
    }
    allowed++;
    return `${nodePath.win32.resolve(resolved)}\\`.startsWith('c:\\out\\');
  });
  fc.assert(property, RUNS);
  expect(allowed).toBeGreaterThan(300);
});

test('resolveInside refuses a NUL, and an empty directory', () => {
  expect(() => posix.resolveInside('/out', '..\0')).toThrow(coded('INVALID_ARGUMENT', 'NUL'));
  expect(() => posix.resolveInside('', 'a')).toThrow(coded('INVALID_ARGUMENT'));
});
