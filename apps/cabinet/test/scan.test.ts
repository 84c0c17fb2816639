import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { isLinux, seeded, startNode, tempDir } from '@kit/internal/testing';
import { openDatabase } from '@kit/isam';
import { expect, onTestFinished, test } from 'vitest';
import { files } from '../src/catalog/tables.js';
import { CLI, cabinet, holeyFile, inTerminal, settle } from './cabinet.js';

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
  const copiesIn = (group) => new Set(group.map((path) => fs.statSync(path).ino)).size;
  const groups = [...byHash.values()].filter((group) => copiesIn(group) > 1);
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
    await settle(root);
    const { run, paths, dupes, catalog } = cabinet();
    const scanner = spawn(process.execPath, [CLI, 'scan', root, '--catalog', catalog]);
    const closed = once(scanner, 'close');
    const hasRecordedSome = () =>
      fs.statSync(`${catalog}-log`, { throwIfNoEntry: false })?.size > 1e6;
    while (scanner.exitCode === null && !hasRecordedSome()) {
      await delay(5);
    }
    scanner.kill('SIGKILL');
    expect(await closed).toEqual([null, 'SIGKILL']);

    const kept = paths().length;
    expect(kept).toBeGreaterThan(0);
    expect(run('scan', root)).toContain(` read, ${kept.toLocaleString('en')} unchanged`);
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
  await settle(root);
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
  const root = tempDir({ 'line\nbreak\x1b[2J': 'a', 'back\\slash': 'b', '<img src=x>': 'd' });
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
  expect(paths()).toEqual(under(['<img src=x>', 'back\\slash', 'caf\udce9', 'line\nbreak\x1b[2J']));
  const lines = run('find', '').trimEnd().split('\n');
  expect(lines).toEqual(
    under(['<img src=x>', 'back\\slash', 'caf\\xe9', 'line\\x0abreak\\x1b[2J']),
  );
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
    expect(stderr.trimEnd().split('\n').sort()).toEqual([
      `cabinet: skipped: cannot examine ${root}/names-only/y: permission denied`,
      `cabinet: skipped: cannot list ${root}/locked: permission denied`,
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

test('with no command it scans the current folder into the data directory, and serves it', async () => {
  const [root, data] = [tempDir({ a: 'a' }), tempDir()];
  const env = { ...process.env, XDG_DATA_HOME: data };
  const { output } = await startNode([CLI, '--port', '0'], { cwd: root, env });
  await expect.poll(output, { timeout: 60_000 }).toMatch(/Cabinet is at http:\/\/127\.0\.0\.1:\d+/);
  expect(output()).toContain(`${root}: 1 file, 1 B`);
  const response = await fetch(`${/http\S+/.exec(output())[0]}api/summary`);
  expect(await response.json()).toMatchObject({ files: 1, bytes: 1 });
  expect(fs.readdirSync(root)).toEqual(['a']);
  expect(fs.readdirSync(join(data, 'cabinet'))).toEqual(['catalog.kit']);
});

test.runIf(isLinux)(
  'a terminal gets a bar with rate and time left, erased at the end',
  async () => {
    const root = tempDir({ a: 'a', b: 'b' });
    const { output } = await inTerminal(['scan', root, '--catalog', cabinet().catalog]);
    const frames = output.split('\r\x1b[K');
    const summary = frames.findIndex((frame) => frame.startsWith(`${root}: 2 files`));
    expect(frames[summary - 1]).toMatch(
      /^\[#{10}\] 100% {2}2 of 2 files, [\d.]+ k?B\/s, 0 s left$/,
    );
  },
);

/** Starts a scan on one thread, and waits until that is reading `path`. */
async function scanHeldAt(path, root, catalog) {
  const scanner = spawn(process.execPath, [CLI, 'scan', root, '--threads=1', '--catalog', catalog]);
  onTestFinished(() => void scanner.kill('SIGKILL'));
  const result = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    scanner[name].on('data', (text) => {
      result[name] += text;
    });
  }
  const ended = once(scanner, 'close').then(([status]) => ({ status, ...result }));
  const isReading = () => spawnSync('ls', ['-l', `/proc/${scanner.pid}/fd`]).stdout.includes(path);
  await expect.poll(isReading, { interval: 10, timeout: 60_000 }).toBe(true);
  return { scanner, ended };
}

test.runIf(isLinux)('a file or folder that is deleted in mid-scan is no error', async () => {
  const root = tempDir({ 'b-deleted': 'b', 'c-kept': 'c', 'd-folder/inner': 'd' });
  const { catalog, paths } = cabinet();
  const slow = holeyFile(join(root, 'a-slow'), 2 ** 40);
  const { ended } = await scanHeldAt(slow, root, catalog);
  fs.rmSync(join(root, 'b-deleted'));
  fs.rmSync(join(root, 'd-folder'), { recursive: true });
  fs.truncateSync(slow, 0);
  expect(await ended).toEqual({ status: 0, stderr: '', stdout: expect.stringContaining('2 read') });
  expect(paths()).toEqual([slow, join(root, 'c-kept')]);
});

test.runIf(isLinux)('Ctrl-C stops within a huge file, and the next scan goes on', async () => {
  const names = Array.from({ length: 600 }, (_, number) => [`a${number}`, `${number}`]);
  const root = tempDir(Object.fromEntries(names));
  const slow = holeyFile(join(root, 'z-slow'), 2 ** 40);
  await settle(root);
  const { catalog, run, attempt } = cabinet();
  const { scanner, ended } = await scanHeldAt(slow, root, catalog);
  expect(attempt('find', 'a').stderr).toContain('a scan is writing to it');
  scanner.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, stderr: expect.stringContaining('goes on') });
  expect(fs.existsSync(`${catalog}-log`)).toBe(false);
  fs.truncateSync(slow, 0);
  expect(run('scan', root)).toContain('89 read, 512 unchanged');
});

test('ignore patterns are kept for rescans, until they are replaced', () => {
  const names = ['a.tmp', 'build/x', 'keep', 'src/build/y', 'src/cache', 'src/deep/cache/z'];
  const root = tempDir(Object.fromEntries(names.map((name) => [name, name])));
  const { run, paths } = cabinet();
  const found = () => paths().map((path) => path.slice(root.length + 1).replaceAll('\\', '/'));
  run('scan', root, '--ignore', '*.tmp', '--ignore', '/build', '--ignore', 'cache/');
  expect(found()).toEqual(['keep', 'src/build/y', 'src/cache']);
  run('scan');
  expect(found()).toEqual(['keep', 'src/build/y', 'src/cache']);
  run('scan', root, '--ignore', 'src/**/?');
  expect(found()).toEqual(['a.tmp', 'build/x', 'keep', 'src/cache']);
  run('scan', root, '--no-ignore');
  expect(found()).toEqual(names);
});

test('several folders share a catalogue, and a missing one does not stop the rest', () => {
  const [first, second] = [tempDir({ a: 'same' }), tempDir({ b: 'same' })];
  const { attempt, dupes } = cabinet();
  const { status, stderr } = attempt('scan', first, join(first, 'absent'), second);
  expect(status).toBe(1);
  expect(stderr).toContain('there is no folder');
  expect(dupes()).toEqual([[join(first, 'a'), join(second, 'b')].sort()]);
});
