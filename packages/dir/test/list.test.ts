import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { bothForms, coded, isLinux, runNode, script, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as dir from '../src/index.js';

const attempt = async (action) => action();
const filesNamed = (names) => Object.fromEntries(names.map((name) => [name, name]));
const numbers = (count) => Array.from({ length: count }, (_, index) => `${index}`);

async function namesIn(entries) {
  const names = [];
  for await (const entry of entries) {
    names.push(entry.name);
  }
  return names;
}

describe.each(bothForms(dir))('%s', (_form, { openDir, scanDir }) => {
  test('a handle reads by pattern, rewinds to what is there now, and closes', async () => {
    const root = tempDir({ 'a.log': 'A', 'B.LOG': '', 'c.txt': '', 'd/e.log': '' });
    const handle = await openDir(root, { pattern: '*.log', ignoreCase: true, stats: true });
    expect(await handle.read()).toMatchObject({ path: join(root, 'B.LOG'), type: 'file' });
    expect((await handle.read()).stats.size).toBe(1);
    expect([await handle.read(), await handle.read()]).toEqual([undefined, undefined]);
    fs.renameSync(join(root, 'c.txt'), join(root, 'c.log'));
    await handle.rewind();
    expect(await namesIn(handle)).toEqual(['B.LOG', 'a.log', 'c.log']);
    await handle.close();
    await handle.close();
    await expect(attempt(() => handle.read())).rejects.toThrow(coded('CLOSED'));
    await expect(openDir(join(root, 'a.log'))).rejects.toThrow(coded('NOT_A_DIRECTORY'));
    await expect(openDir(join(root, 'none'))).rejects.toThrow(coded('NOT_FOUND'));
  });

  test.each([1023, 1024, 2500])('a directory of %i entries is read whole', async (count) => {
    const handle = await openDir(tempDir(filesNamed(numbers(count))), { pattern: '' });
    expect((await namesIn(handle)).sort()).toEqual(numbers(count).sort());
    await handle.close();
  });

  test.each([
    [{}, ['B', 'a', 'v10.c', 'v9.c', 'é']],
    [{ sort: 'alphabetical' }, ['a', 'B', 'é', 'v10.c', 'v9.c']],
    [{ sort: 'version', extensions: ['c'] }, ['v9.c', 'v10.c']],
    [{ pattern: '*.', syntax: 'dos', filter: ({ name }) => name !== 'a' }, ['B', 'é']],
    [
      { stats: true, sort: (a, b) => b.stats.size - a.stats.size },
      ['v10.c', 'v9.c', 'é', 'B', 'a'],
    ],
  ])('scanDir, row %#', async (options, expected) => {
    const root = tempDir(filesNamed(['v9.c', 'é', 'a', 'v10.c', 'B']));
    expect(await namesIn(await scanDir(root, options))).toEqual(expected);
  });

  test.runIf(isLinux)('scanDir sorts as ls does, names that are not UTF-8 too', async () => {
    const root = tempDir(filesNamed(['z', '😀', '\uffff', 'é']));
    fs.writeFileSync(Buffer.from(`${root}/\xf0`, 'latin1'), '');
    const listed = execFileSync('ls', [root], { env: { ...process.env, LC_ALL: 'C' } });
    const names = await namesIn(await scanDir(root));
    expect(`${names.join('\n')}\n`).toBe(listed.toString().replace('\ufffd', '\udcf0'));
  });
});

test('a handle is not moved by a change of the current directory', () => {
  const source = `
    import { openDirSync } from '@kit/dir';
    process.chdir(process.argv[1]);
    const handle = openDirSync('d', { stats: true });
    process.chdir('d');
    handle.rewind();
    console.log(handle.read().stats.size);
  `;
  expect(runNode(script(source, tempDir({ 'd/f': 'abc' }))).stdout).toBe('3\n');
});

describe.runIf(isLinux)('a walk over huge directories', () => {
  const openFiles = () => fs.readdirSync('/proc/self/fd').length;

  // Links to one file are far quicker to make than files.
  function fill(path, count, length = 1) {
    fs.writeFileSync(join(path, 'first'), '');
    for (let index = 1; index < count; index++) {
      fs.linkSync(join(path, 'first'), join(path, `${index}`.padStart(length, 'z')));
    }
  }

  test('holds only a batch: 60,000 long names pass through a 12 MB heap', () => {
    const root = tempDir();
    fill(root, 60_000, 250);
    const counter = (entries) => {
      const source = `
        import { readdirSync } from 'node:fs';
        import { walk } from '@kit/dir';
        let count = 0;
        for await (const _ of ${entries}(process.argv[1])) count++;
        console.log(count);
      `;
      return runNode([
        '--max-old-space-size=12',
        '--max-semi-space-size=1',
        ...script(source, root),
      ]);
    };
    expect(counter('walk').stdout).toBe('60000\n');
    expect(counter('readdirSync').stderr).toContain('out of memory');
  });

  test('keeps few of them open, and none after it is left', async () => {
    const root = tempDir();
    for (let depth = 0, path = root; depth < 30; depth++) {
      fill(path, 1030);
      path = join(path, 'a');
      fs.mkdirSync(path);
    }
    const before = openFiles();
    let most = 0;
    let count = 0;
    for await (const entry of dir.walk(root)) {
      count++;
      most = entry.type === 'directory' ? Math.max(most, openFiles() - before) : most;
    }
    expect(count).toBe(30 * 1031);
    expect(most).toBeLessThanOrEqual(16);
    for (const walk of [dir.walk, dir.walkSync]) {
      for await (const entry of walk(root)) {
        if (entry.depth === 5) {
          break;
        }
      }
      expect(openFiles()).toBe(before);
    }
  });
});
