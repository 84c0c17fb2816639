import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { canMount, IN_OWN_MOUNTS, isWine, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { CLI, cabinet, catalogued, expectFailure } from './cabinet.js';

test('a missing root keeps its records, until it is forgotten', () => {
  const { attempt, run, paths, root } = catalogued({ a: '', 'sub/b': '' });
  expectFailure(attempt('scan', root), 'there is no folder');
  expect(attempt('scan')).toMatchObject({ status: 0, stderr: expect.stringContaining('are kept') });
  expect(paths()).toHaveLength(2);
  expect(run('roots')).toMatch(/2 files, scanned .*not there now/);

  expectFailure(attempt('forget', root, join(root, 'sub')), 'is not a root');
  expect(paths()).toHaveLength(2);
  expect(run('forget', root)).toContain('2 files');
  expect([paths(), run('roots')]).toEqual([[], '']);
});

test.skipIf(isWine)(
  'an empty folder in the place of a root does not empty it, but deleting its files does',
  () => {
    const { attempt, run, paths, root } = catalogued({ a: '' });
    fs.mkdirSync(root);
    const { status, stderr } = attempt('scan', root);
    expect([status, stderr]).toEqual([1, expect.stringContaining('as if its disk were unplugged')]);
    expect(paths()).toEqual([join(root, 'a')]);

    fs.writeFileSync(join(root, 'b'), '');
    run('scan', root);
    fs.rmSync(join(root, 'b'));
    expect(run('scan', root)).toContain('1 gone');
    expect(paths()).toEqual([]);
  },
);

test('a root within a root outlasts the scans, patterns and forgetting of the outer one', () => {
  const root = tempDir({ 'top.jpg': '', 'media/loose': '', 'media/stick/photo.jpg': '' });
  const inner = join(root, 'media/stick');
  const photo = join(inner, 'photo.jpg');
  const { run, attempt, paths } = cabinet();
  run('scan', inner);
  run('scan', root, '--ignore', '*.jpg');
  expect(paths()).toEqual([join(root, 'media/loose'), photo]);

  fs.rmSync(join(root, 'media'), { recursive: true });
  expect(attempt('scan', root).stderr).toContain(inner);
  expect(paths()).toEqual([photo]);
  fs.mkdirSync(inner, { recursive: true });
  expect(attempt('scan').stderr.trimEnd().split('\n')).toHaveLength(1);
  expect(run('forget', root)).toContain(`Kept ${inner}`);
  expect(paths()).toEqual([photo]);
});

describe.runIf(canMount())('with real mounts', () => {
  /** Runs a script in which `plug NAME` mounts a disk that holds a file of that name on `usb`. */
  function withDisks(script) {
    const root = tempDir({ 'own/file': '' });
    const command = cabinet();
    const setup = `set -e; mkdir usb
      cabinet() { "$NODE" "$CLI" --catalog "$CATALOG" "$@"; }
      plug() { mount -t tmpfs "$1" usb; echo "$1" > "usb/$1.txt"; }`;
    const env = { ...process.env, NODE: process.execPath, CLI, CATALOG: command.catalog };
    const [program, ...flags] = IN_OWN_MOUNTS;
    const args = [...flags, 'sh', '-c', `${setup}\n${script}`];
    const result = spawnSync(program, args, { cwd: root, env, encoding: 'utf8' });
    expect(result.status, result.stderr).toBe(0);
    const names = () => command.paths().map((path) => path.slice(root.length + 1));
    return { ...command, ...result, root, names };
  }

  test('an unplugged disk keeps its records when the folder above it is scanned', () => {
    const { names, stderr, stdout } = withDisks(`
      plug Red; cabinet scan .; umount usb
      cabinet scan .; cabinet verify; rmdir usb; cabinet scan .`);
    expect(names()).toEqual(['own/file', 'usb/Red.txt']);
    expect(stderr.match(/usb \(on Red\) is not there now/g)).toHaveLength(3);
    expect(stdout).toContain('\n1 intact\n');
  });

  test('disks that take turns at one mount point each keep their records', () => {
    const { names, attempt, run, root, stderr } = withDisks(`
      plug Red; touch usb/old; cabinet scan usb; umount usb
      plug Blue; cabinet scan usb; umount usb
      if cabinet scan usb; then exit 9; fi
      plug Red; cabinet scan`);
    expect(stderr).toContain('as if its disk were unplugged');
    expect(names()).toEqual(['usb/Blue.txt', 'usb/Red.txt']);
    expectFailure(attempt('forget', join(root, 'usb')), '2 volumes have been at');
    run('forget', join(root, 'usb'), '--volume', 'Blue');
    expect(names()).toEqual(['usb/Red.txt']);
  });

  test('a disk that is pulled in mid-scan loses no records', () => {
    const { names, stderr } = withDisks(`
      plug Red; cabinet scan usb
      truncate -s 1T usb/A-slow; echo changed >> usb/Red.txt; exec 9>> usb/A-slow
      "$NODE" "$CLI" --catalog "$CATALOG" scan usb --threads 1 9>&- &
      until ls -l /proc/$!/fd | grep -q A-slow; do sleep 0.02; done
      umount --lazy usb; truncate -s 0 /dev/fd/9; wait $!`);
    expect(stderr).toContain('its disk was unplugged');
    expect(names()).toContain('usb/Red.txt');
  });
});
