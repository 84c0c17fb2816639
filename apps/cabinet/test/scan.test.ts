import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { isLinux, runNode, seeded, tempDir } from '@kit/internal/testing';
import { openDatabase } from '@kit/isam';
import { expect, test } from 'vitest';
import { files } from '../src/catalog/tables.js';
import { CLI, cabinet } from './cabinet.js';

function listed(root, ...args) {
  const { stdout } = spawnSync('find', [root, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  return stdout.split('\0').slice(0, -1).sort();
}

test("records each file's path, size, times and CRC-32", () => {
  const large = seeded(1).bytes(2_500_000);
  const root = tempDir({ check: '123456789', empty: '', 'sub/large': large });
  fs.utimesSync(join(root, 'check'), 0, new Date('2001-02-03T04:05:06Z'));
  const { run, find, catalog } = cabinet();
  expect(run('scan', root)).toContain(`${root}: 3 files, 2.5 MB`);
  const gzip = gzipSync(large);
  expect(find('')).toEqual([
    { path: join(root, 'check'), size: 9, crc32: 0xcbf43926 },
    { path: join(root, 'empty'), size: 0, crc32: 0 },
    {
      path: join(root, 'sub/large'),
      size: large.length,
      crc32: gzip.readUInt32LE(gzip.length - 8),
    },
  ]);
  expect(run('find', 'check', '--long')).toMatch(/^cbf43926 +9 2001-02-03T04:05:06Z /);

  using db = openDatabase(catalog, { readOnly: true });
  const [row] = db.table(files).scan();
  const { ctime, birthtime } = fs.statSync(join(root, 'check'), { bigint: true });
  expect([row.changed, row.created ?? new Date(0)]).toEqual([ctime, birthtime]);
});

test.runIf(isLinux)('a real tree agrees with find(1) and sha256sum(1)', () => {
  const root = fs.realpathSync(join(import.meta.dirname, '../../../node_modules/.pnpm'));
  const { run, paths, dupes } = cabinet();
  run('scan', root);
  expect(paths()).toEqual(listed(root, '-type', 'f', '-print0'));
  expect(paths('liCenSe')).toEqual(listed(root, '-type', 'f', '-iname', '*license*', '-print0'));

  const byHash = new Map();
  const sums = listed(root, '-type', 'f', '!', '-empty', '-exec', 'sha256sum', '-z', '{}', '+');
  for (const line of sums) {
    byHash.set(line.slice(0, 64), [...(byHash.get(line.slice(0, 64)) ?? []), line.slice(66)]);
  }
  const groups = [...byHash.values()].filter((group) => group.length > 1);
  expect(groups.length).toBeGreaterThan(10);
  expect(dupes().sort()).toEqual(groups.sort());
});

test.runIf(isLinux)(
  'a scan of 50,000 files that is killed goes on to agree with find(1)',
  async () => {
    const names = Array.from({ length: 50_000 }, (_, n) => [
      `${n % 7}/${n % 300}/${n}.txt`,
      `${n >> 1}`,
    ]);
    const root = tempDir(Object.fromEntries(names));
    const { run, paths, dupes, catalog } = cabinet();
    const scanner = spawn(process.execPath, [CLI, 'scan', root, '--catalog', catalog]);
    const closed = once(scanner, 'close');
    // The log first grows when the listing is committed and the reading begins.
    const hasListed = () => fs.statSync(`${catalog}-log`, { throwIfNoEntry: false })?.size > 0;
    while (scanner.exitCode === null && !hasListed()) {
      await delay(5);
    }
    scanner.kill('SIGKILL');
    expect(await closed).toEqual([null, 'SIGKILL']);

    expect(run('scan', root)).toContain(': 50,000 files');
    expect(paths()).toEqual(listed(root, '-type', 'f', '-print0'));
    expect(dupes()).toHaveLength(25_000);
    using db = openDatabase(catalog);
    expect(db.check()).toEqual({ ok: true, problems: [] });
  },
);

test('a rescan reads what changed, even under its old time, and drops what is gone', async () => {
  const root = tempDir({ same: 'a', edited: 'b', deleted: 'c', 'tree/deep/d': 'd', swapped: 'e' });
  const at = (name) => join(root, name);
  fs.utimesSync(at('edited'), 1000, 1000);
  await delay(2100);
  const { run, paths, dupes } = cabinet();
  run('scan', root);

  fs.writeFileSync(at('edited'), 'a');
  fs.utimesSync(at('edited'), 1000, 1000);
  for (const name of ['deleted', 'tree', 'swapped']) {
    fs.rmSync(at(name), { recursive: true });
  }
  fs.mkdirSync(at('swapped'));
  fs.writeFileSync(at('swapped/new'), 'f');
  expect(run('scan', root)).toContain('2 read, 1 unchanged, 3 gone, 0 skipped');
  expect(paths()).toEqual(['edited', 'same', 'swapped/new'].map(at));
  expect(dupes()).toEqual([['edited', 'same'].map(at)]);
});

test.runIf(isLinux)('folders that overlap, or have two names, are catalogued once', () => {
  const root = tempDir({ 'a/one': '1', 'a/in/two': '2', 'ab/three': '3' });
  fs.symlinkSync('a', join(root, 'link'));
  const { run, paths } = cabinet();
  for (const folder of ['a/in', 'ab', 'a', 'link', 'ab/../a/']) {
    run('scan', `${root}/${folder}`);
  }
  expect(paths()).toEqual(['a/in/two', 'a/one', 'ab/three'].map((name) => join(root, name)));
});

test.runIf(isLinux)('only regular files count, odd names survive, and nothing is changed', () => {
  const root = tempDir({ 'line\nbreak\x1b[2J': 'a', 'back\\slash': 'b' });
  fs.writeFileSync(Buffer.from(`${root}/caf\xe9`, 'latin1'), 'c');
  fs.symlinkSync('.', join(root, 'loop'));
  fs.symlinkSync('back\\slash', join(root, 'link'));
  spawnSync('mkfifo', [join(root, 'pipe')]);
  const state = () => listed(root, '-printf', '%p %y %m %s %T@ %C@\\0');
  const before = state();
  const { run, paths } = cabinet();
  run('scan', root);
  expect(state()).toEqual(before);
  const under = (names) => names.map((name) => `${root}/${name}`);
  expect(paths()).toEqual(under(['back\\slash', 'caf\udce9', 'line\nbreak\x1b[2J']));
  const lines = run('find', '').trimEnd().split('\n');
  expect(lines).toEqual(under(['back\\slash', 'caf\\xe9', 'line\\x0abreak\\x1b[2J']));
});

test.runIf(isLinux)(
  'an unreadable entry is reported and skipped; a locked folder keeps its rows',
  () => {
    const root = tempDir({ fine: 'a', secret: 'b', 'locked/x': 'c', 'names-only/y': 'd' });
    const { run, attempt, paths } = cabinet();
    run('scan', root);
    const modes = { secret: 0, locked: 0, 'names-only': 0o400 };
    for (const [name, mode] of Object.entries(modes)) {
      fs.chmodSync(join(root, name), mode);
    }
    const { status, stdout, stderr } = attempt('scan', root);
    for (const name of Object.keys(modes)) {
      fs.chmodSync(join(root, name), 0o700);
    }
    expect(status).toBe(0);
    expect(stdout).toContain('0 gone, 3 skipped');
    expect(stderr.trimEnd().split('\n')).toEqual([
      `cabinet: skipped: cannot list ${root}/locked: permission denied`,
      `cabinet: skipped: cannot examine ${root}/names-only/y: permission denied`,
      `cabinet: skipped: cannot open ${root}/secret: permission denied`,
    ]);
    expect(paths()).toEqual(['fine', 'locked/x', 'names-only/y'].map((name) => join(root, name)));
  },
);

test('a catalogue inside the folder does not list itself', () => {
  const root = tempDir({ a: 'a' });
  const { run, paths } = cabinet(join(root, 'catalog.kit'));
  run('scan', root);
  expect(paths()).toEqual([join(root, 'a')]);
});

test('with no command it scans the current folder into the data directory', () => {
  const [root, data] = [tempDir({ a: 'a' }), tempDir()];
  const { stdout } = runNode([CLI], { cwd: root, env: { ...process.env, XDG_DATA_HOME: data } });
  expect(stdout).toContain(`${root}: 1 file, 1 B`);
  expect(fs.readdirSync(root)).toEqual(['a']);
  expect(fs.readdirSync(join(data, 'cabinet'))).toEqual(['catalog.kit']);
});

test.runIf(isLinux)('a terminal gets a progress bar, erased before the summary', () => {
  const root = tempDir({ a: 'a', b: 'b' });
  const env = {
    TERM: 'xterm',
    NODE: process.execPath,
    CLI,
    ROOT: root,
    CATALOG: cabinet().catalog,
  };
  const command = '"$NODE" "$CLI" scan "$ROOT" --catalog "$CATALOG"';
  const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  const frames = stdout.split('\r\x1b[K');
  expect(frames.at(-2)).toBe(`[${'#'.repeat(24)}] 100%  2 of 2 files, 2 B`);
  expect(frames.at(-1)).toMatch(new RegExp(`^${root}: 2 files`));
});
