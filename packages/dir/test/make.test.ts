import { statSync } from 'node:fs';
import { join } from 'node:path';
import { coded, isLinux, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { makeDir, makeDirSync } from '../src/index.js';

describe.each([
  ['makeDir', makeDir],
  ['makeDirSync', async (...args) => makeDirSync(...args)],
])('%s', (_name, make) => {
  test('makes one level, and tells a taken name from a missing parent', async () => {
    const root = tempDir();
    await make(join(root, 'a'));
    expect(statSync(join(root, 'a')).isDirectory()).toBe(true);
    await expect(make(join(root, 'a'))).rejects.toThrow(coded('ALREADY_EXISTS'));
    await expect(make(join(root, 'b/c'))).rejects.toThrow(coded('PARENT_MISSING'));
  });

  test('with parents, accepts a directory but not a file', async () => {
    const root = tempDir({ f: '' });
    await make(join(root, 'a/b'), { parents: true });
    await make(join(root, 'a/b'), { parents: true });
    expect(statSync(join(root, 'a/b')).isDirectory()).toBe(true);
    await expect(make(join(root, 'f'), { parents: true })).rejects.toThrow(coded('ALREADY_EXISTS'));
  });

  test.runIf(isLinux)('applies the mode to every directory it makes', async () => {
    const root = tempDir();
    await make(join(root, 'a/b'), { parents: true, mode: 0o700 });
    const modes = ['a', 'a/b'].map((name) => statSync(join(root, name)).mode & 0o777);
    expect(modes).toEqual([0o700, 0o700]);
  });
});
