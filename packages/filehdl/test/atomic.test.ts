import fs from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import {
  bothForms,
  canMount,
  coded,
  isLinux,
  otherDisk,
  script,
  startNode,
  tempDir,
  treeOf,
} from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as filehdl from '../src/index.js';

describe.each(bothForms(filehdl))('%s', (_form, { writeFileAtomic }) => {
  test('writes text, bytes and pieces, under the longest name', async () => {
    const name = 'n'.repeat(isLinux ? 255 : 100);
    const root = tempDir({ text: 'a longer old content' });
    const reused = Buffer.alloc(100_000);
    function* pieces() {
      yield* ['a\ud83d', '\ude00'];
      for (const letter of 'wxyz') {
        yield reused.fill(letter);
      }
    }
    await writeFileAtomic(join(root, 'text'), 'é');
    await writeFileAtomic(join(root, 'bytes'), Buffer.from('abc').subarray(1));
    await writeFileAtomic(join(root, name), pieces());
    const long = `a😀${Array.from('wxyz', (letter) => letter.repeat(100_000)).join('')}`;
    expect(treeOf(root)).toEqual({ text: 'é', bytes: 'bc', [name]: long });
  });

  test('writes other encodings, with one mark', async () => {
    const path = join(tempDir(), 'f');
    await writeFileAtomic(path, ['a', 'é'], { encoding: 'utf-16be', bom: true });
    expect(fs.readFileSync(path, 'hex')).toBe('feff006100e9');
  });

  test('whatever goes wrong, the old content stays and nothing else does', async () => {
    const root = tempDir({ f: 'old', 'd/': '' });
    const path = join(root, 'f');
    const controller = new AbortController();
    function* after(action) {
      yield 'x'.repeat(1_000_000);
      action();
    }
    const broken = after(() => fs.readFileSync(join(root, 'input')));
    const stopped = after(() => controller.abort(new Error('enough')));
    const failures = [
      [[path, broken], coded('ENOENT', 'input')],
      [[path, stopped, { signal: controller.signal }], 'enough'],
      [[path, 'new', { overwrite: false }], coded('ALREADY_EXISTS')],
      [[path, '日本', { encoding: 1252 }], coded('BAD_ENCODING', 'U+65E5')],
      [[path, 'a\ud83d'], coded('BAD_ENCODING', 'half')],
      [[path, { a: 1 }], coded('INVALID_ARGUMENT', 'an object')],
      [[path, new Uint16Array(2)], coded('INVALID_ARGUMENT')],
      [[join(root, 'd'), ''], coded('NOT_A_FILE')],
      [[join(root, 'no/f'), ''], coded('NOT_FOUND', join(root, 'no/f'))],
    ];
    for (const [args, failure] of failures) {
      await expect(writeFileAtomic(...args)).rejects.toThrow(failure);
    }
    expect(treeOf(root)).toEqual({ f: 'old', 'd/': '' });
  });

  test.runIf(canMount())('a short write on a full disk keeps the old file', async () => {
    const disk = await otherDisk();
    fs.writeFileSync(join(disk, 'f'), 'old');
    const writing = writeFileAtomic(join(disk, 'f'), Buffer.alloc(2_000_000));
    await expect(writing).rejects.toThrow(coded('DISK_FULL', join(disk, 'f')));
    expect(treeOf(disk)).toEqual({ f: 'old' });
  });

  test.runIf(isLinux)('goes through links, a broken one too', async () => {
    const links = {
      'a/first': '-> ../second',
      second: '-> b/f',
      broken: '-> b/g',
      loop: '-> loop',
    };
    const root = tempDir({ ...links, 'b/f': 'old' });
    await writeFileAtomic(join(root, 'a/first'), 'one');
    await writeFileAtomic(join(root, 'broken'), 'two');
    await expect(writeFileAtomic(join(root, 'loop'), '')).rejects.toThrow(coded('LINK_LOOP'));
    expect(treeOf(root)).toEqual({ ...links, 'b/f': 'one', 'b/g': 'two' });
  });

  test.runIf(isLinux)('keeps the mode and the owner, and is private on the way', async () => {
    const root = tempDir({ f: '' });
    const path = join(root, 'f');
    if (process.getuid() === 0) {
      fs.chownSync(path, 1234, 5678);
    }
    fs.chmodSync(path, 0o2770);
    const { mode, uid, gid } = fs.statSync(path);
    function* modeOfStaging() {
      const staging = fs.readdirSync(root).find((name) => name !== 'f');
      yield (fs.statSync(join(root, staging)).mode & 0o777).toString(8);
    }
    await writeFileAtomic(path, modeOfStaging());
    expect(fs.statSync(path)).toMatchObject({ mode, uid, gid });
    expect(treeOf(root)).toEqual({ f: '600' });
    await writeFileAtomic(path, '', { permissions: 0o666 });
    expect(fs.statSync(path).mode & 0o7777).toBe(0o666);
  });
});

test('takes a stream, and releases it after a failure', async () => {
  const root = tempDir();
  await filehdl.writeFileAtomic(join(root, 'f'), Readable.from(['a', 'b']));
  const stream = Readable.from(['a', 7, 'b']);
  await expect(filehdl.writeFileAtomic(join(root, 'f'), stream)).rejects.toThrow('got 7');
  expect([stream.destroyed, treeOf(root)]).toEqual([true, { f: 'ab' }]);
});

test('of calls that are not awaited, the last one stays', async () => {
  const root = tempDir();
  const contents = ['x'.repeat(5_000_000), 'y'.repeat(500_000), 'last'];
  await Promise.all(contents.map((content) => filehdl.writeFileAtomic(join(root, 'f'), content)));
  expect(treeOf(root)).toEqual({ f: 'last' });
});

test('the content is on disk before the rename, and the name after it', async () => {
  const source = `
    import fs from 'node:fs';
    const calls = [];
    for (const name of ['writeSync', 'fsyncSync', 'renameSync']) {
      const original = fs[name];
      fs[name] = (...args) => {
        const isDirectory = name === 'fsyncSync' && fs.fstatSync(args[0]).isDirectory();
        calls.push(isDirectory ? 'directory' : name);
        return original(...args);
      };
    }
    const { writeFileAtomicSync } = await import('@kit/filehdl');
    writeFileAtomicSync(process.argv[1], 'new');
    console.log(calls.join());
  `;
  const child = await startNode(script(source, join(tempDir({ f: 'old' }), 'f')));
  const last = process.platform === 'win32' ? '' : ',directory';
  expect(await child.kill()).toBe(`writeSync,fsyncSync,renameSync${last}\n`);
});

test('a reader, and a kill, only ever find one whole content', async () => {
  const path = join(tempDir(), 'f');
  const source = `
    import { writeFileAtomicSync } from '@kit/filehdl';
    for (let round = 0; ; round++) {
      writeFileAtomicSync(process.argv[1], Buffer.alloc(500_000, round % 256));
      if (round === 0) console.log('written');
    }
  `;
  const seen = new Set();
  function expectWhole() {
    const content = fs.readFileSync(path);
    expect(content.equals(Buffer.alloc(500_000, content[0]))).toBe(true);
    seen.add(content[0]);
  }
  for (let round = 1; round <= 5; round++) {
    const writer = await startNode(script(source, path));
    while (seen.size < round * 5) {
      expectWhole();
      await delay(1);
    }
    await writer.kill();
    expectWhole();
  }
});
