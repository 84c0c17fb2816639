// Answers from Wine, .NET, CPython, minizip-ng and glibc.
import { corpusCases, hasCorpus } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { compareVersions, matchesWildcard, translateWildcard, win32 } from '../src/index.js';

/** Each row must stay the same when our answers are written over its own. */
function expectAgreement(file, answers, applies = () => true) {
  const rows = corpusCases(`path/${file}.json`).filter(applies);
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.map((row) => ({ ...row, ...answers(row) }))).toEqual(rows);
}

describe.skipIf(!hasCorpus)('the corpus', () => {
  test('_splitpath', () => {
    expectAgreement('splitpath', ({ path }) => {
      const { drive, dir, name, ext } = win32.splitPath(path);
      return { drive, dir, fname: name, ext };
    });
  });

  test.each(['makepath', 'makepath-wine-tests'])('%s', (file) => {
    expectAgreement(file, ({ drive, dir, fname, ext }) => ({
      expected: win32.makePath({ drive, dir, name: fname, ext }),
    }));
  });

  test('ntpath.splitroot and splitdrive', () => {
    expectAgreement('ntpath-splitdrive', ({ path }) => {
      const { drive, root, rest } = win32.splitRoot(path);
      return { splitroot: [drive, root, rest], splitdrive: [drive, root + rest] };
    });
  });

  test('ntpath.normpath', () => {
    expectAgreement('ntpath-normpath', ({ path }) => ({ expected: win32.clean(path) }));
  });

  test("minizip's resolve", () => {
    expectAgreement('mz-path-resolve', ({ path }) => ({ expected: win32.resolveDots(path) }));
  });

  test("minizip's other functions", () => {
    expectAgreement('mz-path-functions', ({ path }) => {
      const { dir, name, ext } = win32.splitPath(path);
      return {
        resolve: win32.resolveDots(path),
        removeFilename: win32.removeFileName(path),
        removeSlash: win32.removeSlash(path),
        hasSlash: win32.hasSlash(path),
        getFilename: dir === '' ? null : name + ext,
      };
    });
  });

  test("minizip's removeExtension, except that no path is emptied", () => {
    for (const { path, removeExtension } of corpusCases('path/mz-path-functions.json')) {
      expect(win32.removeExtension(path, { leadingDot: true })).toBe(removeExtension || path);
    }
  });

  test("minizip's wildcards", () => {
    expectAgreement('mz-path-compare-wc', ({ path, wildcard, ignoreCase }) => ({
      expected: matchesWildcard(path, wildcard, { ignoreCase, syntax: 'path' }),
    }));
  });

  test.each(['simple', 'win32'])(".NET's %s wildcards", (syntax) => {
    const answers = ({ name, expression, ignoreCase }) => ({
      expected: matchesWildcard(name, expression ?? '', { ignoreCase, syntax }),
    });
    expectAgreement('wildcard-dotnet', answers, (row) => row.modes.includes(syntax));
  });

  test(".NET's translation of patterns", () => {
    expectAgreement('wildcard-dotnet-translate', ({ expression }) => ({
      expected: translateWildcard(expression),
    }));
  });

  test('strverscmp and versionsort', () => {
    expectAgreement('strverscmp', ({ a, b }) => ({ sign: compareVersions(a, b) }));
    expectAgreement('versionsort', ({ input }) => ({ sorted: input.toSorted(compareVersions) }));
  });
});
