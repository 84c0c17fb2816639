import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import {
  bothForms,
  canMount,
  coded,
  isLinux,
  otherDisk,
  runNode,
  script,
  tempDir,
  treeOf,
} from '@kit/internal/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as dir from '../src/index.js';

const TREE = { a: 'A', 'b/c': 'CC', 'b/link': '-> ../a', broken: '-> none', 'empty/': '' };

/** Every name with its type, mode, owner, link count, target and time, according to find(1). */
function describeTree(root) {
  const format = '%P %M %U %G %n %l %Ts\\n';
  const lines = execFileSync('find', [root, '-printf', format], { encoding: 'latin1' }).split('\n');
  // File systems count a directory's links in their own ways.
  return lines.map((line) => line.replace(/( d\S+ \d+ \d+) \d+/, '$1')).sort();
}

function richTree() {
  const root = tempDir(TREE);
  fs.linkSync(join(root, 'a'), join(root, 'b/twin'));
  fs.writeFileSync(Buffer.from(`${root}/caf\xe9`, 'latin1'), '', { mode: 0o700 });
  execFileSync('find', [root, '-exec', 'touch', '-h', '-d', '2001-02-03', '{}', '+']);
  fs.chmodSync(join(root, 'b'), 0o555);
  onTestFinished(() => spawnSync('chmod', ['-R', 'u+w', root]));
  return root;
}

describe.runIf(isLinux).each(bothForms(dir))('%s', (_form, { copyTree, moveTree, renameDir }) => {
  test('a copy has the same content, makes its parents, and is counted', async () => {
    const to = join(tempDir(), 'x/y/copy');
    const progress = [];
    const totals = await copyTree(tempDir(TREE), to, { onProgress: (step) => progress.push(step) });
    expect(treeOf(to)).toEqual(TREE);
    expect(totals).toEqual({ files: 2, directories: 2, links: 2, bytes: 3 });
    expect([progress.length, progress.at(-1)]).toEqual([6, totals]);
  });

  test('a copy can keep times, owners and hard links', async () => {
    const from = richTree();
    const to = join(tempDir(), 'copy');
    await copyTree(from, to, { preserveTimes: true, preserveOwner: true, preserveHardLinks: true });
    expect(describeTree(to)).toEqual(describeTree(from));
    fs.chmodSync(join(to, 'b'), 0o755);
  });

  test('a merge replaces files only when told to, and keeps the others', async () => {
    const before = { 'b/c': 'old', 'b/own': 'own', broken: 'was a file' };
    const [from, to] = [tempDir(TREE), tempDir(before)];
    await expect(copyTree(from, to)).rejects.toThrow(coded('ALREADY_EXISTS', join(to, 'b/c')));
    expect(treeOf(to)).toEqual(before);
    await copyTree(from, to, { overwrite: true });
    expect(treeOf(to)).toEqual({ ...TREE, 'b/own': 'own' });
  });

  test.each([
    [{ b: 'file' }, 'NOT_A_DIRECTORY'],
    [{ b: '-> outside', 'outside/': '' }, 'NOT_A_DIRECTORY'],
    [{ a: 'old', 'broken/f': '' }, 'NOT_A_FILE'],
  ])('a merge into %j changes nothing', async (before, code) => {
    const to = tempDir(before);
    await expect(copyTree(tempDir(TREE), to, { overwrite: true })).rejects.toThrow(coded(code));
    expect(treeOf(to)).toEqual(before);
  });

  test.each(['tree', 'tree/new', 'tree/x/y/z', 'link', 'link/new', 'inner/new', 'no/../tree/new'])(
    'a tree cannot be copied or moved into itself, as %j',
    async (to) => {
      const before = { 'tree/in/f': '', link: '-> tree', inner: '-> tree/in' };
      const root = tempDir(before);
      for (const transfer of [copyTree, moveTree]) {
        await expect(transfer(`${root}/tree`, `${root}/${to}`)).rejects.toThrow(
          coded('INSIDE_ITSELF'),
        );
      }
      expect(treeOf(root)).toEqual(before);
    },
  );

  test('a followed link that leads to the copy in progress does not make it endless', async () => {
    const root = tempDir({
      'tree/f': 'F',
      'tree/out': '-> ../out',
      'tree/up': '-> .',
      'out/g': 'G',
    });
    await copyTree(join(root, 'tree'), join(root, 'out/copy'), { followLinks: true });
    expect(treeOf(join(root, 'out/copy'))).toEqual({ f: 'F', 'out/g': 'G', up: '-> .' });
  });

  test('a filter leaves out whole directories, and a pipe goes to onError', async () => {
    const [from, to] = [tempDir(TREE), tempDir()];
    execFileSync('mkfifo', [join(from, 'pipe')]);
    await expect(copyTree(from, to)).rejects.toThrow(coded('NOT_A_FILE', 'pipe'));
    expect(treeOf(to)).toEqual({});
    const errors = [];
    const filter = (entry) => !entry.name.startsWith('b');
    await copyTree(from, to, { filter, onError: (error) => errors.push(error.path) });
    expect([treeOf(to), errors]).toEqual([{ a: 'A', 'empty/': '' }, [join(from, 'pipe')]]);
  });

  test('a copy that is stopped leaves nothing, not even its parents', async () => {
    const root = tempDir();
    const controller = new AbortController();
    const onProgress = ({ files }) => files === 2 && controller.abort(new Error('enough'));
    const copying = copyTree(tempDir(TREE), join(root, 'x/copy'), {
      onProgress,
      signal: controller.signal,
    });
    await expect(copying).rejects.toThrow('enough');
    expect(treeOf(root)).toEqual({});
  });

  test.each([
    ['renameDir', renameDir],
    ['moveTree', moveTree],
  ])('%s replaces nothing, not even an empty directory', async (_name, move) => {
    const root = tempDir({ 'a/f': 'F', 'empty/': '', file: '', link: '-> a' });
    const moving = (from, to) => move(join(root, from), join(root, to));
    await expect(moving('a', 'empty')).rejects.toThrow(coded('ALREADY_EXISTS'));
    await expect(moving('a', 'file')).rejects.toThrow(coded('ALREADY_EXISTS'));
    await expect(moving('a', 'a/b')).rejects.toThrow(coded('INSIDE_ITSELF'));
    await expect(moving('link/', 'b')).rejects.toThrow(coded('NOT_A_DIRECTORY'));
    await expect(moving('none', 'b')).rejects.toThrow(coded('NOT_FOUND'));
    await moving('a/', 'b/');
    expect(treeOf(root)).toEqual({ 'b/f': 'F', 'empty/': '', file: '', link: '-> a' });
  });

  describe.runIf(canMount())('to another file system', () => {
    test('a move keeps everything, and then removes the original', async () => {
      const from = richTree();
      const before = describeTree(from);
      const to = join(await otherDisk(), 'moved');
      await expect(renameDir(from, to)).rejects.toThrow(coded('CROSS_DEVICE'));
      await moveTree(from, to);
      expect(describeTree(to)).toEqual(before);
      expect(fs.existsSync(from)).toBe(false);
    });

    test('a full disk leaves both sides as they were', async () => {
      const files = { ...TREE, z: 'z'.repeat(2_000_000) };
      const [from, disk] = [tempDir(files), await otherDisk()];
      fs.writeFileSync(join(disk, 'a'), 'old');
      await expect(moveTree(from, join(disk, 'moved'))).rejects.toThrow(coded('DISK_FULL'));
      await expect(copyTree(from, disk, { overwrite: true })).rejects.toThrow(coded('DISK_FULL'));
      expect([treeOf(from), treeOf(disk)]).toEqual([files, { a: 'old' }]);
    });

    test('a file that comes or changes during a move is not deleted', async () => {
      const from = tempDir(TREE);
      const to = join(await otherDisk(), 'moved');
      function onProgress({ files, links }) {
        if (files + links === 4) {
          fs.writeFileSync(join(from, 'a'), 'edited');
          fs.writeFileSync(join(from, 'b/late'), 'late');
        }
      }
      await expect(moveTree(from, to, { onProgress })).rejects.toThrow(coded('SOURCE_CHANGED'));
      expect([treeOf(from), treeOf(to)]).toEqual([{ a: 'edited', 'b/late': 'late' }, TREE]);
    });
  });
});

test.runIf(isLinux)('10,000 files are copied and removed with 64 descriptors', () => {
  const root = tempDir({ 'from/0': 'x' });
  for (let index = 1; index < 10_000; index++) {
    fs.linkSync(join(root, 'from/0'), join(root, `from/${index}`));
  }
  const source = `
    import { copyTree, removeDir } from '@kit/dir';
    process.chdir(process.argv[1]);
    console.log((await copyTree('from', 'to')).bytes, await removeDir('from', { clear: true }));
  `;
  const limited = ['--nofile=64:64', process.execPath, ...script(source, root)];
  expect(execFileSync('prlimit', limited).toString()).toBe('10000 true\n');
  expect(fs.readdirSync(join(root, 'to'))).toHaveLength(10_000);
});

test.runIf(isLinux)('the caller decides whether an unreadable file ends a copy', () => {
  const root = tempDir({ 'from/secret': '', 'from/z': 'Z' });
  const source = `
    import { copyTree } from '@kit/dir';
    process.chdir(process.argv[1]);
    await copyTree('from', 'first').catch((error) => console.log(error.code));
    await copyTree('from', 'second', { onError: (error) => console.log(error.path) });
  `;
  fs.chmodSync(join(root, 'from/secret'), 0);
  expect(runNode(script(source, root)).stdout).toBe('ACCESS_DENIED\nfrom/secret\n');
  expect([fs.readdirSync(root), treeOf(join(root, 'second'))]).toEqual([
    ['from', 'second'],
    { z: 'Z' },
  ]);
});
