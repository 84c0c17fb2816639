import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { coded, isLinux, runNode, script, seeded, startNode, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { openDatabase } from '../src/index.js';
import { crashedCopy, open, people, person, tempPath } from './support/databases.js';

function contentsOf(folder) {
  return fs
    .readdirSync(folder)
    .map((name) => [name, fs.readFileSync(join(folder, name), 'latin1')]);
}

function expectRefused(path, error, options = {}) {
  const before = contentsOf(dirname(path));
  expect(() => openDatabase(path, options)).toThrow(error);
  expect(contentsOf(dirname(path))).toEqual(before);
}

function closedDatabase() {
  const path = tempPath();
  const db = open(path);
  db.table(people).add(person(1));
  db.close();
  return path;
}

function crashedDatabase() {
  const path = tempPath();
  const table = open(path).table(people);
  for (const number of [1, 2, 3]) {
    table.add(person(number));
  }
  return crashedCopy(path);
}

test.each([
  ['one byte', 'x'],
  ['text', 'name,age\r\nAl,40\r\n'],
  ['UTF-16 text', Buffer.from('\ufeffname', 'utf16le')],
  ['an SQLite file', Buffer.concat([Buffer.from('SQLite format 3\0')], 8192)],
  ['zeros', Buffer.alloc(8192)],
  ['noise', seeded(1).bytes(100_000)],
])('%s is no database, and is left as it is', (_name, content) => {
  const path = join(tempDir({ file: content }), 'file');
  expectRefused(path, coded('NOT_A_DATABASE', path));
  expectRefused(path, coded('NOT_A_DATABASE', path), { readOnly: true });
});

test('a bad path or option creates nothing', () => {
  const path = tempPath();
  expectRefused(path, coded('FILE_NOT_FOUND', path), { readOnly: true });
  expectRefused(path, coded('INVALID_ARGUMENT', 'passwrod'), { passwrod: 'secret' });
  expectRefused(path, coded('INVALID_ARGUMENT', 'cacheSize'), { cacheSize: '1 MB' });
  expect(() => openDatabase(join(path, 'below.kit'))).toThrow(coded('FILE_NOT_FOUND'));
  expect(() => openDatabase(dirname(path))).toThrow(coded('NOT_A_DATABASE', 'directory'));
  expect(() => openDatabase()).toThrow(coded('INVALID_ARGUMENT', 'undefined'));
});

test.runIf(isLinux)('a device is no database, though it seems empty', () => {
  expect(() => openDatabase('/dev/null')).toThrow(coded('NOT_A_DATABASE', 'regular file'));
});

test('an empty file becomes a database', () => {
  const path = join(tempDir({ empty: '' }), 'empty');
  expect(open(path).table(people).add(person(1))).toBe(1);
});

test('opening and closing without a change writes nothing', () => {
  const path = closedDatabase();
  const before = contentsOf(dirname(path));
  const db = open(path);
  expect(db.table(people).delete(99)).toBe(false);
  db.close();
  expect(contentsOf(dirname(path))).toEqual(before);
});

test('every call after close gives CLOSED', () => {
  const db = open();
  const table = db.table(people);
  const key = table.key('byAge');
  db.close();
  db.close();
  const calls = [
    () => db.table(people),
    () => db.transaction(() => {}),
    () => db.check(),
    () => table.add(person(1)),
    () => table.get(1),
    () => table.update(1, {}),
    () => table.delete(1),
    () => table.count(),
    () => table.scan(),
    () => key.get([1]),
    () => key.at(0),
    () => key.count(),
    () => key.range(),
  ];
  for (const call of calls) {
    expect(call).toThrow(coded('CLOSED'));
  }
});

describe('the lock', () => {
  const HOLD = `
    import { openDatabase } from '@kit/isam';
    const [path, mode, milliseconds] = process.argv.slice(1);
    const db = openDatabase(path, { readOnly: mode === 'read' });
    console.log('open');
    setTimeout(() => db.close(), Number(milliseconds));
  `;

  test('a writer in another process keeps everyone out until it dies', async () => {
    const path = closedDatabase();
    const holder = await startNode(script(HOLD, path, 'write', '600000'));
    expectRefused(path, coded('LOCKED', path));
    expectRefused(path, coded('LOCKED', path), { readOnly: true, lockTimeout: 30 });
    await holder.kill();
    expect(open(path).table(people).count()).toBe(1);
  });

  test('readers share the file, and keep a writer out', async () => {
    const path = closedDatabase();
    await startNode(script(HOLD, path, 'read', '600000'));
    expectRefused(path, coded('LOCKED'));
    expect(open(path, { readOnly: true }).table(people).count()).toBe(1);
    expect(open(path, { readOnly: true }).table(people).count()).toBe(1);
  });

  test('lockTimeout waits for the holder to close', async () => {
    const path = closedDatabase();
    await startNode(script(HOLD, path, 'write', '300'));
    expect(open(path, { lockTimeout: Number.POSITIVE_INFINITY }).table(people).count()).toBe(1);
  });

  test('a second open in this process, by any name, is refused without waiting', () => {
    const path = closedDatabase();
    const alias = join(tempDir(), 'alias');
    fs.linkSync(path, alias);
    const table = open(path).table(people);
    const forEver = { lockTimeout: Number.POSITIVE_INFINITY };
    expect(() => openDatabase(alias, forEver)).toThrow(coded('LOCKED', 'this process'));
    expect(runNode(script(HOLD, path, 'write', '0')).stderr).toContain('LOCKED');
    expect(table.add(person(2))).toBe(2);
  });
});

describe('after a crash', () => {
  test('a reader sees every commit and changes no file', () => {
    const path = crashedDatabase();
    const before = contentsOf(dirname(path));
    const db = open(path, { readOnly: true, cacheSize: 0 });
    expect(db.table(people).count()).toBe(3);
    expect(() => db.table(people).add(person(4))).toThrow(coded('READ_ONLY'));
    expect(() => db.table({ ...people, name: 'new' })).toThrow(coded('TABLE_NOT_FOUND'));
    db.close();
    expect(contentsOf(dirname(path))).toEqual(before);
  });

  test('a file parted from its log says so, and opens without it only when told to', () => {
    const path = crashedDatabase();
    fs.rmSync(`${path}-log`);
    expectRefused(path, coded('LOG_MISSING', `${path}-log`));
    fs.writeFileSync(`${path}-log`, '');
    expect(open(path).table(people).count()).toBe(0);
  });

  test("another database's log is never replayed", () => {
    const [path, other] = [crashedDatabase(), crashedDatabase()];
    fs.copyFileSync(`${other}-log`, `${path}-log`);
    expectRefused(path, coded('LOG_MISMATCH'));
    fs.copyFileSync(closedDatabase(), path);
    expect(open(path).table(people).count()).toBe(1);
  });

  test.runIf(isLinux)('the log is found through a symbolic link', () => {
    const link = join(tempDir(), 'link');
    fs.symlinkSync(crashedDatabase(), link);
    expect(open(link).table(people).count()).toBe(3);
  });

  test('damage before the last log record is an error, not fewer rows', () => {
    const path = crashedDatabase();
    const log = fs.readFileSync(`${path}-log`);
    log[4096 + 40] ^= 1;
    fs.writeFileSync(`${path}-log`, log);
    expectRefused(path, coded('CORRUPT', 'commit 2'));
  });
});

test("a stranger's file with the log's name is not touched", () => {
  const path = closedDatabase();
  fs.writeFileSync(`${path}-log`, 'my diary');
  expectRefused(path, coded('LOG_MISMATCH', 'another file'));
});

test.runIf(isLinux)('the log is as private as its database', () => {
  const path = closedDatabase();
  fs.chmodSync(path, 0o600);
  open(path).table(people).add(person(2));
  expect(fs.statSync(`${path}-log`).mode & 0o777).toBe(0o600);
});

test.runIf(isLinux)("closing a deleted database spares its successor's log", () => {
  const path = tempPath();
  const deleted = open(path);
  deleted.table(people);
  fs.rmSync(path);
  open(path).table(people).add(person(1));
  deleted.close();
  expect(open(crashedCopy(path)).table(people).count()).toBe(1);
});

test("closing works where the global timers are a browser's, as in Electron", () => {
  const source = `
    import { openDatabase } from '@kit/isam';
    globalThis.setTimeout = () => 1;
    openDatabase(process.argv[1]).close();
    openDatabase(process.argv[1]).close();
  `;
  expect(runNode(script(source, tempPath()))).toMatchObject({ status: 0, stderr: '' });
});
