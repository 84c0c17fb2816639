import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import {
  bothForms,
  canMount,
  coded,
  IN_OWN_MOUNTS,
  isLinux,
  runNode,
  script,
  tempDir,
  treeOf,
} from '@kit/internal/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as dir from '../src/index.js';

const CLEAR = { clear: true };

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe.each(bothForms(dir))('%s', (_form, { removeDir, makeTempDir }) => {
  test('a directory that holds something goes only with clear', async () => {
    const root = tempDir({ 'empty/': '', 'full/a/b/c': '', 'full/d/': '', 'full/e': '', f: '' });
    await expect(removeDir(join(root, 'full'))).rejects.toThrow(coded('NOT_EMPTY', 'full'));
    await expect(removeDir(join(root, 'f'), CLEAR)).rejects.toThrow(coded('NOT_A_DIRECTORY'));
    expect(Object.keys(treeOf(root))).toHaveLength(5);
    expect(await removeDir(join(root, 'empty'))).toBe(true);
    expect(await removeDir(join(root, 'full/'), CLEAR)).toBe(true);
    expect(await removeDir(join(root, 'full'), CLEAR)).toBe(false);
    expect(treeOf(root)).toEqual({ f: '' });
  });

  test('a path that ends in dots, or is empty, is refused', async () => {
    const root = tempDir({ 'a/b/f': '' });
    for (const path of [`${root}/a/b/..`, `${root}/a/.`, '', `${root}/a\0`]) {
      await expect(removeDir(path, CLEAR)).rejects.toThrow(coded('INVALID_ARGUMENT'));
    }
    expect(treeOf(root)).toEqual({ 'a/b/f': '' });
  });

  test.runIf(isLinux)('no link is followed, at the top or inside', async () => {
    const kept = { 'precious/f': 'F', top: '-> precious' };
    const root = tempDir({ ...kept, 'tree/in/link': '-> ../../precious', 'tree/loop': '-> .' });
    for (const path of ['top', 'top/']) {
      await expect(removeDir(join(root, path), CLEAR)).rejects.toThrow(
        coded('NOT_A_DIRECTORY', 'link'),
      );
    }
    await removeDir(join(root, 'tree'), CLEAR);
    expect(treeOf(root)).toEqual(kept);
  });

  test.runIf(isLinux)(
    'odd names, and a tree deeper than any path can reach, are removed',
    async () => {
      const root = tempDir({ 'tree/': '' });
      const build = `
      const fs = require('node:fs');
      fs.mkdirSync(Buffer.of(0xe9));
      fs.writeFileSync(Buffer.of(0xe9, 0x2f, 0xff), '');
      for (let depth = 0; depth < 3000; depth++) {
        fs.mkdirSync('deep');
        process.chdir('deep');
      }
    `;
      execFileSync(process.execPath, ['-e', build], { cwd: join(root, 'tree') });
      await removeDir(join(root, 'tree'), CLEAR);
      expect(treeOf(root)).toEqual({});
    },
  );

  test.runIf(isLinux)(
    'a temporary directory is private, has its real path, and goes on close',
    async () => {
      const root = tempDir({ 'real/': '', link: '-> real' });
      vi.stubEnv('TMPDIR', join(root, 'link'));
      const listeners = process.listenerCount('exit');
      const temp = await makeTempDir({ prefix: 'job-' });
      expect(temp.path.startsWith(join(root, 'real/job-'))).toBe(true);
      expect(fs.statSync(temp.path).mode & 0o777).toBe(0o700);
      fs.writeFileSync(join(temp.path, 'f'), '');
      await temp.close();
      await temp.close();
      expect(treeOf(root)).toEqual({ 'real/': '', link: '-> real' });
      expect(process.listenerCount('exit')).toBe(listeners);
    },
  );
});

test.runIf(isLinux)('a directory that is swapped for a link halfway leads nowhere', () => {
  const root = tempDir({
    'tree/sub/a': '',
    'tree/sub/b': '',
    'precious/a': 'A',
    'precious/b': 'B',
  });
  const { readdirSync } = fs;
  vi.spyOn(fs, 'readdirSync').mockImplementation((...args) => {
    const entries = readdirSync(...args);
    if (entries.length === 2) {
      fs.renameSync(join(root, 'tree/sub'), join(root, 'elsewhere'));
      fs.symlinkSync('../precious', join(root, 'tree/sub'));
    }
    return entries;
  });
  expect(() => dir.removeDirSync(join(root, 'tree'), CLEAR)).toThrow(
    coded('PATH_REDIRECTED', 'moved'),
  );
  vi.restoreAllMocks();
  expect(treeOf(join(root, 'precious'))).toEqual({ a: 'A', b: 'B' });
});

test('on Windows, a deleted file that is still held does not fail the removal', async () => {
  const root = tempDir({ 'tree/inner/f': '' });
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  const { rmdir } = fs.promises;
  const refused = new Set();
  vi.spyOn(fs.promises, 'rmdir').mockImplementation(async (path) => {
    if (fs.readdirSync(path).length === 0 && !refused.has(path)) {
      refused.add(path);
      throw Object.assign(new Error('not empty'), { code: 'ENOTEMPTY' });
    }
    return rmdir(path);
  });
  await dir.removeDir(join(root, 'tree'), CLEAR);
  expect(treeOf(root)).toEqual({});
});

test('two removals of one tree both succeed', async () => {
  const names = Array.from({ length: 300 }, (_, index) => [
    `tree/${index % 7}/${index % 5}/${index}`,
    '',
  ]);
  const root = tempDir(Object.fromEntries(names));
  await Promise.all([1, 2].map(() => dir.removeDir(join(root, 'tree'), CLEAR)));
  expect(treeOf(root)).toEqual({});
});

test.runIf(canMount())('a file system that is mounted inside keeps its files', () => {
  const root = tempDir({ 'tree/mounted/': '', 'precious/f': 'F' });
  const source = `
    import { execFileSync } from 'node:child_process';
    import { removeDir } from '@kit/dir';
    process.chdir(process.argv[1]);
    execFileSync('mount', ['--bind', 'precious', 'tree/mounted']);
    await removeDir('tree', { clear: true }).catch((error) => console.log(error.code, error.path));
  `;
  const [command, ...flags] = IN_OWN_MOUNTS;
  const { stdout } = spawnSync(command, [...flags, process.execPath, ...script(source, root)]);
  expect(stdout.toString()).toBe('BUSY tree/mounted\n');
  expect(treeOf(root)['precious/f']).toBe('F');
});

test.runIf(isLinux)('read-only directories need force, which a crashing process uses', () => {
  const root = tempDir();
  const source = `
    import fs from 'node:fs';
    import { makeTempDir, removeDir } from '@kit/dir';
    const { path } = await makeTempDir({ parent: process.argv[1] });
    fs.mkdirSync(path + '/a/b/c', { recursive: true });
    fs.chmodSync(path + '/a/b', 0);
    fs.chmodSync(path + '/a', 0o555);
    await removeDir(path, { clear: true });
  `;
  expect(runNode(script(source, root)).stderr).toContain('ACCESS_DENIED');
  expect(treeOf(root)).toEqual({});
});
