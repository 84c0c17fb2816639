import fs from 'node:fs';
import { join } from 'node:path';
import { bothForms, coded, isLinux, isWine, tempDir, treeOf } from '@kit/internal/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as filehdl from '../src/index.js';

const systemError = (code) => Object.assign(new Error(code), { code });

afterEach(() => {
  vi.restoreAllMocks();
});

describe.each(bothForms(filehdl))('%s', (_form, { renameFile }) => {
  test('replaces a file only when told to, and never a directory', async () => {
    const root = tempDir({ a: 'A', b: 'B', 'd/': '' });
    const rename = (from, to, options) => renameFile(join(root, from), join(root, to), options);
    await expect(rename('a', 'b')).rejects.toThrow(coded('ALREADY_EXISTS', join(root, 'b')));
    await expect(rename('a', 'd', { overwrite: true })).rejects.toThrow(coded('ALREADY_EXISTS'));
    await expect(rename('none', 'c')).rejects.toThrow(coded('NOT_FOUND'));
    await expect(rename('a', 'no/c')).rejects.toThrow(coded('NOT_FOUND'));
    await rename('a', 'a');
    expect(treeOf(root)).toEqual({ a: 'A', b: 'B', 'd/': '' });
    await rename('a', 'b', { overwrite: true });
    expect(treeOf(root)).toEqual({ b: 'A', 'd/': '' });
  });

  // Wine's own rename ignores such a change.
  test.skipIf(isWine)('changes letter case alone', async () => {
    const root = tempDir({ a: 'A' });
    await renameFile(join(root, 'a'), join(root, 'A'));
    expect(treeOf(root)).toEqual({ A: 'A' });
  });

  test.runIf(isLinux)('a link is renamed itself, and a broken one counts as taken', async () => {
    const root = tempDir({ f: 'F', link: '-> f', broken: '-> none' });
    await renameFile(join(root, 'link'), join(root, 'moved'));
    const taking = renameFile(join(root, 'f'), join(root, 'broken'));
    await expect(taking).rejects.toThrow(coded('ALREADY_EXISTS'));
    expect(treeOf(root)).toEqual({ f: 'F', moved: '-> f', broken: '-> none' });
  });

  test('between two hard links, the old name still goes', async () => {
    const root = tempDir({ a: 'A' });
    fs.linkSync(join(root, 'a'), join(root, 'b'));
    await renameFile(join(root, 'a'), `${root}/./a`, { overwrite: true });
    await expect(renameFile(join(root, 'a'), join(root, 'b'))).rejects.toThrow(
      coded('ALREADY_EXISTS'),
    );
    await renameFile(join(root, 'a'), join(root, 'b'), { overwrite: true });
    expect(treeOf(root)).toEqual({ b: 'A' });
  });
});

test.each([
  ['files', '', true],
  ['files where there are no hard links', '', false],
  ['directories', '/inner', true],
])(
  'of %s that race for one name, exactly one wins and none is lost',
  async (_what, below, canLink) => {
    if (!canLink) {
      vi.spyOn(fs.promises, 'link').mockRejectedValue(systemError('EPERM'));
    }
    const names = Array.from({ length: 16 }, (_, index) => `${index}`);
    for (let round = 0; round < 20; round++) {
      const root = tempDir(Object.fromEntries(names.map((name) => [name + below, name])));
      const outcomes = await Promise.allSettled(
        names.map((name) => filehdl.renameFile(join(root, name), join(root, 'prize'))),
      );
      const codes = outcomes.map((outcome) => outcome.reason?.code).filter(Boolean);
      expect(codes).toEqual(Array(15).fill('ALREADY_EXISTS'));
      expect(Object.values(treeOf(root)).sort()).toEqual(names.toSorted());
    }
  },
);

describe('as on Windows, where a scanner holds a new file for a moment', () => {
  function failRenames(count) {
    vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    const rename = vi.spyOn(fs.promises, 'rename');
    for (let failure = 0; failure < count; failure++) {
      rename.mockRejectedValueOnce(systemError('EPERM'));
    }
    return rename;
  }

  test('the rename is tried again', async () => {
    const root = tempDir({ f: 'old' });
    failRenames(3);
    await filehdl.writeFileAtomic(join(root, 'f'), 'new');
    expect(treeOf(root)).toEqual({ f: 'new' });
  });

  test('a directory whose new name a rival has just taken is not waited for', async () => {
    const root = tempDir({ 'a/': '' });
    const rename = failRenames(0).mockImplementation(async (_from, to) => {
      fs.mkdirSync(to);
      throw systemError('EPERM');
    });
    const renaming = filehdl.renameFile(join(root, 'a'), join(root, 'b'));
    await expect(renaming).rejects.toThrow(coded('ALREADY_EXISTS'));
    expect(rename).toHaveBeenCalledOnce();
  });

  test('but not for ever', async () => {
    const root = tempDir({ f: 'old' });
    const rename = failRenames(100);
    await expect(filehdl.writeFileAtomic(join(root, 'f'), 'new')).rejects.toThrow(
      coded('ACCESS_DENIED'),
    );
    expect(rename).toHaveBeenCalledTimes(12);
    expect(treeOf(root)).toEqual({ f: 'old' });
  });
});
