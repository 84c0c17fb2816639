import { spawnSync } from 'node:child_process';
import { chmodSync, truncateSync } from 'node:fs';
import { bothForms, canMount, coded, isLinux, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as os from '../src/index.js';
import { afterMounting, outputOf, program, resultOf } from './support.js';

function findmnt(...flags) {
  const columns = 'TARGET,FSTYPE,SIZE,LABEL,UUID';
  const output = outputOf('findmnt', '--json', '--list', '--bytes', '-o', columns, ...flags);
  return JSON.parse(output).filesystems;
}

describe.runIf(isLinux).each(bothForms(os))('volumes, %s', (_, kit) => {
  test.each(['/', '/dev/shm', '/proc/self', '/etc/passwd'])(
    '%s agrees with findmnt and stat -f',
    async (path) => {
      const { target, fstype, size, label, uuid } = findmnt('--target', path).at(-1);
      const [id, longest] = outputOf('stat', '-f', '-c', '%i %l', path).split(' ');
      expect(await kit.volumeInfo(path)).toMatchObject({
        mountPoint: target,
        fileSystem: fstype,
        size: Number(size),
        label: label ?? undefined,
        serialNumber: uuid ?? (id === '0' ? undefined : id),
        maxNameLength: Number(longest),
      });
    },
  );

  test('the list has each mount point once, and virtual ones only when asked', async () => {
    const unread = [];
    const all = await kit.listVolumes({ all: true, onError: (_, point) => unread.push(point) });
    const points = [...all.map((volume) => volume.mountPoint), ...unread];
    expect(points.sort()).toEqual([...new Set(findmnt().map(({ target }) => target))].sort());
    const real = (await kit.listVolumes()).map((volume) => volume.mountPoint);
    expect(real).toContain(os.rootVolume());
    expect(real).not.toContain('/proc');
  });

  test('only a mount point is a volume', async () => {
    const root = tempDir({ link: '-> /proc', file: '' });
    const paths = ['/', '/proc/', `${root}/link`, root, `${root}/gone`, `${root}/file/x`];
    const answers = await Promise.all(paths.map((path) => kit.volumeExists(path)));
    expect(answers).toEqual([true, true, true, false, false, false]);
  });

  test('a bad path is a coded error', async () => {
    await expect(kit.volumeInfo('/no/such')).rejects.toEqual(coded('NOT_FOUND', '/no/such'));
    await expect(kit.volumeInfo('/a\0b')).rejects.toEqual(coded('INVALID_ARGUMENT', 'NUL'));
    await expect(kit.volumeInfo(3)).rejects.toEqual(coded('INVALID_ARGUMENT'));
    expect((await kit.volumeInfo()).mountPoint).toBe('/');
  });
});

describe.runIf(canMount())('mounted volumes', () => {
  test('have exact sizes, under any name', () => {
    const root = tempDir({ 'a b\\\né/': '' });
    const setUp = `cd ${root} && mount -t tmpfs -o size=1m 'my disk' a* &&
      head -c 65536 /dev/zero > "$(printf '%s' a*)/file" && mount -o remount,ro a*`;
    expect(afterMounting(setUp, `return os.volumeInfo('a b\\\\\\né/file')`)).toMatchObject({
      mountPoint: `${root}/a b\\\né`,
      device: 'my disk',
      category: 'ramdisk',
      readOnly: true,
      size: 2 ** 20,
      used: 65536,
      free: 2 ** 20 - 65536,
    });
  });

  test('one that another hides is neither listed nor chosen', () => {
    const root = tempDir({ 'a/b/': '' });
    const setUp = `mount -t tmpfs hidden ${root}/a/b && mount -t tmpfs lower ${root}/a &&
      mount -t tmpfs upper ${root}/a && mkdir ${root}/a/b`;
    const seen = afterMounting(
      setUp,
      `const mine = (await os.listVolumes()).filter((each) => each.mountPoint.startsWith('${root}'));
      return [[...mine, await os.volumeInfo('${root}/a/b')].map((each) => each.device),
        await os.volumeExists('${root}/a/b')];`,
    );
    expect(seen).toEqual([['upper', 'upper'], false]);
  });
});

const canUseLoops = isLinux && process.getuid() === 0 && spawnSync('losetup', ['-f']).status === 0;

test.runIf(canUseLoops)('a disk has the label and UUID that it was formatted with', () => {
  const root = tempDir({ image: '', 'disk/': '' });
  const uuid = os.newGuid();
  truncateSync(`${root}/image`, 8 * 2 ** 20);
  outputOf('mkfs.ext4', '-q', '-L', 'Fotos/é 1', '-U', uuid, `${root}/image`);
  const body = `const df = await os.runCommand('df -B1 --output=size,used,avail ${root}/disk');
    return [await os.volumeInfo('${root}/disk'), df.stdout.match(/\\d\\d+/g).map(Number)]`;
  const setUp = `mount -o loop ${root}/image ${root}/disk`;
  const [volume, [size, used, free]] = afterMounting(setUp, body, {}, ['unshare', '--mount']);
  const expected = { label: 'Fotos/é 1', serialNumber: uuid, category: 'fixed', size, used, free };
  expect(volume).toMatchObject({ ...expected, fileSystem: 'ext4', maxNameLength: 255 });
});

describe.runIf(isLinux)('the stat command', () => {
  const withPath = (PATH, body) =>
    resultOf([process.execPath, ...program(body)], { env: { PATH } });

  test('is not needed for the sizes', () => {
    const volume = withPath(tempDir(), `return os.volumeInfo('/')`);
    expect(volume.size).toBe(Number(findmnt('--target', '/').at(-1).size));
    expect(volume.maxNameLength).toBeUndefined();
  });

  test('is given up on when a volume does not answer', () => {
    const bin = tempDir({ stat: '#!/bin/sh\nexec /bin/sleep 600\n' });
    chmodSync(`${bin}/stat`, 0o755);
    const seen = withPath(
      bin,
      `const errors = [];
      const volumes = await os.listVolumes({ timeout: 50, onError: (error) => errors.push(error.code) });
      return [volumes, errors[0], failureOf(() => os.volumeInfoSync('/', { timeout: 50 }))];`,
    );
    expect(seen).toEqual([[], 'TIMED_OUT', coded('TIMED_OUT', 'the volume at / did not answer')]);
  });
});
