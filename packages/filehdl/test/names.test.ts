import fs from 'node:fs';
import { join } from 'node:path';
import { coded, isLinux, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as filehdl from '../src/index.js';

describe.runIf(isLinux).each(['', 'Sync'])('functions ending in %j', (suffix) => {
  const functions = { ...filehdl };
  const call = async (name, ...args) => functions[name + suffix](...args);

  test('fileInfo describes a file, and a link or its target', async () => {
    const root = tempDir({ f: 'abc', g: 'abc' });
    fs.chmodSync(join(root, 'f'), 0o640);
    fs.utimesSync(join(root, 'f'), new Date(1000), new Date('2001-02-03T04:05:06Z'));
    fs.symlinkSync('f', join(root, 'link'));
    const info = await call('fileInfo', join(root, 'f'));
    expect(info).toMatchObject({
      type: 'file',
      size: 3,
      mode: 0o640,
      accessed: new Date(1000),
      modified: new Date('2001-02-03T04:05:06Z'),
    });
    expect(await call('fileInfo', join(root, 'link'))).toEqual(info);
    expect((await call('fileInfo', join(root, 'g'))).identity).not.toBe(info.identity);
    const link = await call('fileInfo', join(root, 'link'), { followLinks: false });
    expect(link.type).toBe('symlink');
    await expect(call('fileInfo', join(root, 'no'))).rejects.toThrow(coded('NOT_FOUND'));
  });

  test('realPath and deleteFile keep names that are not UTF-8', async () => {
    const root = tempDir();
    const raw = Buffer.from(`${root}/\xff`, 'latin1');
    fs.writeFileSync(raw, '');
    fs.symlinkSync(raw, join(root, 'link'));
    expect(await call('realPath', `${root}/./link`)).toBe(`${root}/\udcff`);
    expect(await call('deleteFile', `${root}/\udcff`)).toBe(true);
    expect(await call('deleteFile', `${root}/\udcff`)).toBe(false);
    expect(fs.readdirSync(root)).toEqual(['link']);
  });

  test('flushDir takes a directory and nothing else', async () => {
    const root = tempDir({ f: '' });
    await expect(call('flushDir', root)).resolves.toBeUndefined();
    await expect(call('flushDir', join(root, 'f'))).rejects.toThrow(coded('NOT_A_DIRECTORY'));
  });
});
