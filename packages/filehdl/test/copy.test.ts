import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import {
  bothForms,
  canMount,
  coded,
  isLinux,
  otherDisk,
  seeded,
  tempDir,
  treeOf,
} from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as filehdl from '../src/index.js';

const LARGE = seeded(1).bytes(2_500_000);
const describeFile = (path) => execFileSync('stat', ['-c', '%A %u %g %.6Y', path]).toString();

describe.each(bothForms(filehdl))('%s', (_form, { copyFile, moveFile, renameFile }) => {
  test.each([0, 5, 2 ** 20, LARGE.length])('copies %i bytes, watched or not', async (size) => {
    const root = tempDir({ from: LARGE.subarray(0, size) });
    let reported = 0;
    const onProgress = ({ done }) => {
      reported = done;
    };
    expect(await copyFile(join(root, 'from'), join(root, 'a'))).toBe(size);
    expect(await copyFile(join(root, 'from'), join(root, 'b'), { onProgress })).toBe(size);
    for (const name of ['a', 'b']) {
      expect(fs.readFileSync(join(root, name)).equals(LARGE.subarray(0, size))).toBe(true);
    }
    expect(reported).toBe(size);
  });

  test('replaces a file only when told to, and never with itself', async () => {
    const root = tempDir({ a: 'A', b: 'BBB', 'd/': '' });
    fs.linkSync(join(root, 'a'), join(root, 'twin'));
    const copy = (from, to, overwrite) => copyFile(join(root, from), join(root, to), { overwrite });
    await expect(copy('a', 'b', false)).rejects.toThrow(coded('ALREADY_EXISTS'));
    await expect(copy('a', 'twin', true)).rejects.toThrow(coded('SAME_FILE'));
    await expect(copy('a', 'd', true)).rejects.toThrow(coded('NOT_A_FILE'));
    await expect(copy('d', 'b', true)).rejects.toThrow(coded('NOT_A_FILE'));
    await expect(copy('none', 'b', true)).rejects.toThrow(coded('NOT_FOUND', 'none'));
    expect(treeOf(root).b).toBe('BBB');
    await copy('a', 'b', true);
    expect(treeOf(root)).toEqual({ a: 'A', b: 'A', twin: 'A', 'd/': '' });
  });

  test('a copy that is stopped leaves the old target', async () => {
    const root = tempDir({ from: LARGE, 'd/to': 'old' });
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error('enough'));
    const options = { overwrite: true, onProgress, signal: controller.signal };
    await expect(copyFile(join(root, 'from'), join(root, 'd/to'), options)).rejects.toThrow(
      'enough',
    );
    expect(treeOf(join(root, 'd'))).toEqual({ to: 'old' });
  });

  test.runIf(isLinux)('a link at the target is replaced, not written through', async () => {
    const root = tempDir({ a: 'A', other: 'kept', link: '-> other' });
    await copyFile(join(root, 'a'), join(root, 'link'), { overwrite: true });
    expect(treeOf(root)).toEqual({ a: 'A', other: 'kept', link: 'A' });
  });

  test.runIf(isLinux)('holes stay holes, and a file that reports no size is read', async () => {
    const root = tempDir({ sparse: 'start' });
    fs.truncateSync(join(root, 'sparse'), 30_000_000);
    fs.appendFileSync(join(root, 'sparse'), 'middle');
    fs.truncateSync(join(root, 'sparse'), 2 ** 26);
    await copyFile(join(root, 'sparse'), join(root, 'copy'));
    execFileSync('cmp', [join(root, 'sparse'), join(root, 'copy')]);
    expect(fs.statSync(join(root, 'copy')).blocks * 512).toBeLessThan(2 ** 20);
    await copyFile('/proc/version', join(root, 'version'));
    expect(fs.readFileSync(join(root, 'version'))).toEqual(fs.readFileSync('/proc/version'));
  });

  test.runIf(process.getuid?.() === 0)(
    "another user's set-user bit is not handed to the copier",
    async () => {
      const root = tempDir({ tool: LARGE });
      const tool = join(root, 'tool');
      fs.chownSync(tool, 1234, 5678);
      fs.chmodSync(tool, 0o4755);
      await copyFile(tool, join(root, 'mine'));
      await copyFile(tool, join(root, 'theirs'), { preserveOwner: true, preserveTimes: true });
      expect(describeFile(join(root, 'mine'))).toMatch(/^-rwxr-xr-x 0 /);
      expect(describeFile(join(root, 'theirs'))).toBe(describeFile(tool));
    },
  );

  describe.runIf(canMount())('to another file system', () => {
    test('a move keeps the content, mode and time, and a link as a link', async () => {
      const root = tempDir({ f: 'F', link: '-> f' });
      const disk = await otherDisk();
      fs.chmodSync(join(root, 'f'), 0o440);
      const before = describeFile(join(root, 'f'));
      for (const name of ['link', 'f']) {
        const paths = [join(root, name), join(disk, name)];
        await expect(renameFile(...paths)).rejects.toThrow(coded('CROSS_DEVICE'));
        await moveFile(...paths);
      }
      expect([treeOf(root), treeOf(disk)]).toEqual([{}, { f: 'F', link: '-> f' }]);
      expect(describeFile(join(disk, 'f'))).toBe(before);
    });

    test.each([
      ['copyFile', copyFile],
      ['moveFile', moveFile],
    ])('%s onto a full disk loses neither file', async (_name, transfer) => {
      const from = join(tempDir({ f: LARGE }), 'f');
      const disk = await otherDisk();
      fs.writeFileSync(join(disk, 'f'), 'old');
      await expect(transfer(from, join(disk, 'f'))).rejects.toThrow(coded('ALREADY_EXISTS'));
      await expect(transfer(from, join(disk, 'f'), { overwrite: true })).rejects.toThrow(
        coded('DISK_FULL'),
      );
      expect(treeOf(disk)).toEqual({ f: 'old' });
      expect(fs.readFileSync(from).equals(LARGE)).toBe(true);
    });

    test('a file that is written to during its move stays', async () => {
      const root = tempDir({ f: 'abc' });
      const disk = await otherDisk();
      const onProgress = () => fs.appendFileSync(join(root, 'f'), 'd');
      const moving = moveFile(join(root, 'f'), join(disk, 'f'), { onProgress });
      await expect(moving).rejects.toThrow(coded('SOURCE_CHANGED'));
      expect([treeOf(root), treeOf(disk)]).toEqual([{ f: 'abcd' }, {}]);
    });
  });
});
