import fs from 'node:fs';
import { join } from 'node:path';
import { bothForms, coded, isLinux, tempDir, treeOf } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as dir from '../src/index.js';

const modeOf = (path) => fs.statSync(path).mode & 0o7777;

describe.each(bothForms(dir))('%s', (_form, kit) => {
  describe.each([true, false])('followLinks: %s', (followLinks) => {
    const make = (path, options) => kit.makeDir(path, { followLinks, ...options });

    test('a taken name and a missing parent are distinct errors', async () => {
      const root = tempDir({ f: '' });
      await make(join(root, 'a'));
      await expect(make(join(root, 'a'))).rejects.toThrow(coded('ALREADY_EXISTS', join(root, 'a')));
      await expect(make(join(root, 'b/c'))).rejects.toThrow(coded('PARENT_MISSING'));
      await expect(make(join(root, 'f'), { parents: true })).rejects.toThrow(
        coded('ALREADY_EXISTS'),
      );
      await expect(make('a\0b')).rejects.toThrow(coded('INVALID_ARGUMENT', 'NUL'));
      expect(treeOf(root)).toEqual({ 'a/': '', f: '' });
    });

    test('with parents it makes what is missing, however many ask at once', async () => {
      const root = tempDir();
      const paths = ['a/b/c/', 'a/b/c', 'a/./b/d', 'a/b/../e'];
      await Promise.all(paths.map((path) => make(`${root}/${path}`, { parents: true })));
      await make(root, { parents: true });
      expect(treeOf(root)).toEqual({ 'a/b/c/': '', 'a/b/d/': '', 'a/e/': '' });
    });

    test.runIf(isLinux)(
      'a path that cannot be made is an error, not an endless retry',
      async () => {
        await expect(make('/proc/kit/a', { parents: true })).rejects.toThrow(
          coded('PARENT_MISSING'),
        );
        const below = make(join(tempDir({ f: '' }), 'f/a/b'), { parents: true });
        await expect(below).rejects.toThrow(coded('NOT_A_DIRECTORY'));
      },
    );

    test.runIf(isLinux)('the mode is set at creation, and parents stay usable', async () => {
      const root = tempDir();
      await make(join(root, 'a/b'), { parents: true, permissions: 0o500 });
      expect([modeOf(join(root, 'a')), modeOf(join(root, 'a/b'))]).toEqual([0o700, 0o500]);
    });

    test.runIf(isLinux)(
      "a template's attributes are taken exactly, by a new directory only",
      async () => {
        const root = tempDir({ 'model/inner': '', 'old/': '' });
        const template = join(root, 'model');
        if (process.getuid() === 0) {
          fs.chownSync(template, 1234, 5678);
        }
        fs.chmodSync(template, 0o3777);
        await make(join(root, 'new'), { template });
        await make(join(root, 'old'), { template, parents: true });
        const { mode, uid, gid } = fs.statSync(template);
        expect(fs.statSync(join(root, 'new'))).toMatchObject({ mode, uid, gid });
        expect(modeOf(join(root, 'old'))).not.toBe(0o3777);
        const fromFile = make(join(root, 'x'), { template: join(template, 'inner') });
        await expect(fromFile).rejects.toThrow(coded('NOT_A_DIRECTORY', 'template'));
        expect(treeOf(root)).toEqual({ 'model/inner': '', 'new/': '', 'old/': '' });
      },
    );
  });

  test.runIf(isLinux).each(['link/a', 'link/a/b', 'link', 'link/', 'broken', 'link/../a'])(
    '%j is refused when links must not be followed',
    async (path) => {
      const before = { 'real/': '', link: '-> real', broken: '-> none' };
      const root = tempDir(before);
      const making = kit.makeDir(`${root}/${path}`, { parents: true, followLinks: false });
      await expect(making).rejects.toThrow(coded('PATH_REDIRECTED', 'symbolic link'));
      expect(treeOf(root)).toEqual(before);
    },
  );

  test.runIf(isLinux)('parents are taken back when the last name fails', async () => {
    const root = tempDir();
    const making = kit.makeDir(join(root, 'a/b', 'x'.repeat(300)), { parents: true });
    await expect(making).rejects.toThrow(coded('NAME_TOO_LONG'));
    expect(treeOf(root)).toEqual({});
  });

  test.runIf(isLinux).each([
    ['d', 'directory'],
    ['link', 'directory'],
    ['f', 'notDirectory'],
    ['broken', 'notDirectory'],
    ['none', 'missing'],
    ['f/below', 'missing'],
  ])('the status of %j is %s', async (name, status) => {
    const path = join(tempDir({ 'd/': '', f: '', link: '-> d', broken: '-> none' }), name);
    expect(await kit.dirStatus(path)).toBe(status);
    expect(await kit.dirExists(path)).toBe(status === 'directory');
  });
});
