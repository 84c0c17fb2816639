import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join, relative, sep } from 'node:path';
import { deleteFileSync } from '@kit/filehdl';
import { coded, isLinux, runNode, script, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { findFiles, findFilesSync, walk, walkSync } from '../src/index.js';

const TREE = {
  'a.txt': 'one',
  'b/.txt': '',
  'b/c.TXT': 'three',
  'b/d/e.tar.gz': '',
  'empty/': '',
};

describe.each([
  ['promised', walk, findFiles],
  ['blocking', walkSync, async (...args) => findFilesSync(...args)],
])('%s', (_name, walker, find) => {
  async function entriesOf(root, options) {
    const entries = [];
    for await (const entry of walker(root, options)) {
      entries.push(entry);
    }
    return entries;
  }

  async function namesOf(root, options) {
    const entries = await entriesOf(root, options);
    return entries.map((entry) => relative(root, entry.path).replaceAll(sep, '/'));
  }

  test('gives each directory just before its contents', async () => {
    const entries = await entriesOf(tempDir(TREE));
    expect(entries.map(({ name, type, depth }) => `${depth} ${type} ${name}`)).toEqual([
      '1 file a.txt',
      '1 directory b',
      '2 file .txt',
      '2 file c.TXT',
      '2 directory d',
      '3 file e.tar.gz',
      '1 directory empty',
    ]);
  });

  test.each([
    [{ pattern: '?.txt' }, ['a.txt']],
    [{ pattern: '?.txt', ignoreCase: true }, ['a.txt', 'b/c.TXT']],
    [{ extensions: ['txt', '.TAR.gz'] }, ['a.txt', 'b/c.TXT', 'b/d/e.tar.gz']],
    [{ extensions: ['txt'], pattern: 'c*' }, ['b/c.TXT']],
    [{ maxDepth: 1 }, ['a.txt', 'b', 'empty']],
    [{ maxDepth: 0 }, []],
    [{ filter: (entry) => entry.name !== 'b' }, ['a.txt', 'empty']],
  ])('filters by %j', async (options, expected) => {
    const root = tempDir(TREE);
    expect(await namesOf(root, options)).toEqual(expected);
    const files = expected.filter((name) => name in TREE).map((name) => join(root, name));
    expect(await find(root, options)).toEqual(files);
  });

  test('adds stats on request', async () => {
    const entries = await entriesOf(tempDir(TREE), { stats: true, extensions: ['txt'] });
    expect(entries.map((entry) => entry.stats.size)).toEqual([3, 5]);
  });

  test.runIf(isLinux)('findFiles agrees with find(1) on a real tree full of links', async () => {
    const root = join(import.meta.dirname, '../../../node_modules/.pnpm');
    const listed = spawnSync('find', [root, '!', '-type', 'd', '-print0'], { maxBuffer: 2 ** 28 });
    const expected = listed.stdout.toString().split('\0').slice(0, -1);
    expect(expected.length).toBeGreaterThan(1000);
    expect((await find(root)).sort()).toEqual(expected.sort());
  });

  test.runIf(isLinux)('follows links only when asked, and never round a loop', async () => {
    const root = tempDir({ 'in/f': '', 'out/g': '' });
    fs.symlinkSync('../out', join(root, 'in/away'));
    fs.symlinkSync('nowhere', join(root, 'in/broken'));
    fs.symlinkSync('self', join(root, 'in/self'));
    fs.symlinkSync('../in', join(root, 'out/back'));
    const start = join(root, 'in');
    expect(await namesOf(start)).toEqual(['away', 'broken', 'f', 'self']);

    const errors = [];
    const onError = (error) => errors.push(`${error.code} ${relative(start, error.path)}`);
    const followed = ['away', 'away/back', 'away/g', 'broken', 'f', 'self'];
    expect(await namesOf(start, { followLinks: true, onError })).toEqual(followed);
    expect(errors).toEqual(['LINK_LOOP away/back', 'LINK_LOOP self']);
    expect(await namesOf(start, { followLinks: true })).toEqual(followed);
  });

  test.runIf(isLinux)('a link to above the root gives no file twice', async () => {
    const root = tempDir({ 'in/f': '' });
    fs.symlinkSync('..', join(root, 'in/up'));
    expect(await find(join(root, 'in'), { followLinks: true })).toEqual([join(root, 'in/f')]);
  });

  test.runIf(isLinux)('names that are not UTF-8 are listed and can be used', async () => {
    const root = tempDir({ '\ufffd': '' });
    const raw = (name) => Buffer.from(`${root}/${name}`, 'latin1');
    fs.mkdirSync(raw('\xe9'));
    fs.writeFileSync(raw('\xe9/\xff'), '');
    const paths = await find(root, { stats: true });
    expect(paths).toEqual([`${root}/\udce9/\udcff`, `${root}/\ufffd`]);
    expect(deleteFileSync(paths[0])).toBe(true);
    expect(fs.readdirSync(raw('\xe9'))).toEqual([]);
  });

  test.each([true, false])('goes on when entries vanish (onError: %s)', async (listens) => {
    const root = tempDir({ 'a/x': '', b: '', c: '' });
    const seen = [];
    const errors = [];
    const onError = listens ? (error) => errors.push(error.code) : undefined;
    for await (const entry of walker(root, { stats: true, onError })) {
      seen.push(entry.name);
      fs.rmSync(join(root, 'a'), { recursive: true, force: true });
      fs.rmSync(join(root, 'b'), { force: true });
    }
    expect(seen).toEqual(['a', 'c']);
    expect(errors).toEqual(listens ? ['NOT_FOUND', 'NOT_FOUND'] : []);
  });

  test('a bad root or option is an error even with onError', async () => {
    const root = tempDir({ f: '' });
    const options = { onError: () => {} };
    await expect(find(join(root, 'no'), options)).rejects.toThrow(coded('NOT_FOUND'));
    await expect(find(join(root, 'f'), options)).rejects.toThrow(coded('NOT_A_DIRECTORY'));
    await expect(find('a\0', options)).rejects.toThrow(coded('INVALID_ARGUMENT', 'NUL'));
    await expect(find(root, { depth: 1 })).rejects.toThrow(coded('INVALID_ARGUMENT', '"depth"'));
  });

  test('stops on its signal', async () => {
    const signal = AbortSignal.abort(new Error('enough'));
    await expect(find(tempDir(TREE), { signal })).rejects.toThrow('enough');
  });
});

test.runIf(isLinux)('the caller decides whether an unreadable folder ends the walk', () => {
  const root = tempDir({ 'locked/x': '', z: '' });
  const source = `
    import { findFiles } from '@kit/dir';
    const root = process.argv[1];
    console.log(...await findFiles(root, { onError: (error) => console.log(error.path) }));
    await findFiles(root).catch((error) => console.log(error.code));
  `;
  fs.chmodSync(join(root, 'locked'), 0);
  const { stdout } = runNode(script(source, root));
  fs.chmodSync(join(root, 'locked'), 0o700);
  expect(stdout).toBe(`${root}/locked\n${root}/z\nACCESS_DENIED\n`);
});
