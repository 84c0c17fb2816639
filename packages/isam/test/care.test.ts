import { chmodSync, linkSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { coded, isLinux } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { idsOf, open, people, person, tempPath } from './support/databases.js';

const COUNT = 20_000;
const sizeOf = (path) => statSync(path).size;

function filled(path = tempPath()) {
  const db = open(path, { cacheSize: 2 ** 18 });
  const table = db.table(people);
  table.addMany(Array.from({ length: COUNT }, (_, index) => person(index)));
  return { path, db, table, beside: (name) => join(dirname(path), name) };
}

describe('a backup', () => {
  test('holds the commit that it started at, while writes go on', async () => {
    const { db, table, beside } = filled();
    const before = [...table.scan()];
    const progress = [];
    let isDone = false;
    const backup = db
      .backupAsync(beside('copy.kit'), { onProgress: (step) => progress.push(step) })
      .then(() => {
        isDone = true;
      });
    let writes = 0;
    for (; !isDone; await new Promise(setImmediate)) {
      db.transaction(() =>
        before.slice(writes * 500, ++writes * 500).map(({ id }) => table.delete(id)),
      );
    }
    await backup;
    expect([...open(beside('copy.kit')).table(people).scan()]).toEqual(before);
    expect([writes > 2, progress.at(-1).done]).toEqual([true, progress[0].total]);
  });

  test('leaves out an open transaction, and keeps the last record number', () => {
    const { db, table, beside } = filled();
    table.delete(COUNT);
    db.transaction(() => [table.delete(1), db.backup(beside('copy.kit'))]);
    const copy = open(beside('copy.kit')).table(people);
    expect([copy.get(1).id, copy.add(person(-1))]).toEqual([1, COUNT + 1]);
  });

  test('replaces a file only when told to, and never an open database or its log', () => {
    const { db, path, beside } = filled();
    writeFileSync(beside('copy.kit'), 'precious');
    expect(() => db.backup(beside('copy.kit'))).toThrow(coded('ALREADY_EXISTS', 'copy.kit'));
    expect(() => db.backup(path, { overwrite: true })).toThrow(coded('LOCKED'));
    expect(() => db.backup(`${path}-log`, { overwrite: true })).toThrow(coded('INVALID_ARGUMENT'));
    expect(() => db.backup(beside('missing/copy.kit'))).toThrow(coded('FILE_NOT_FOUND'));
    expect(readFileSync(beside('copy.kit'), 'utf8')).toBe('precious');
    db.backup(beside('copy.kit'), { overwrite: true });
    expect(open(beside('copy.kit')).table(people).count()).toBe(COUNT);
  });

  test('that is aborted, or outlives its database, leaves no file', async () => {
    const { db, path, beside } = filled();
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error('enough'));
    await expect(
      db.backupAsync(beside('copy.kit'), { onProgress, signal: controller.signal }),
    ).rejects.toThrow('enough');
    const orphan = db.backupAsync(beside('copy.kit'));
    db.close();
    await expect(orphan).rejects.toThrow(coded('CLOSED'));
    expect(readdirSync(dirname(path))).toEqual(['app.kit']);
  });

  test.runIf(isLinux)('is as private as its database', () => {
    const path = tempPath();
    writeFileSync(path, '');
    chmodSync(path, 0o600);
    const { db, beside } = filled(path);
    db.backup(beside('copy.kit'));
    expect(statSync(beside('copy.kit')).mode & 0o777).toBe(0o600);
  });
});

describe('compact', () => {
  test('shrinks the same file to the size of a fresh copy, under an open loop', () => {
    const { db, table, path, beside } = filled();
    linkSync(path, beside('link.kit'));
    db.transaction(() => Array.from(table.scan(), ({ id }) => id % 10 > 0 && table.delete(id)));
    const expected = idsOf(table.key('byName').range());
    const loop = table.key('byName').range();
    const first = loop.next().value.id;
    const before = sizeOf(path);
    db.compact();
    db.backup(beside('copy.kit'));
    expect([first, ...idsOf(loop)]).toEqual(expected);
    expect(sizeOf(beside('link.kit'))).toBeLessThan(before / 5);
    expect(sizeOf(path)).toBeLessThanOrEqual(sizeOf(beside('copy.kit')) + 4 * 4096);
    expect(table.add(person(-1))).toBe(COUNT + 1);
  });

  test('is refused inside a transaction, or under a snapshot', () => {
    const { db } = filled();
    expect(() => db.transaction(() => db.compact())).toThrow(coded('TRANSACTION_OPEN'));
    using _snapshot = db.snapshot();
    expect(() => db.compact()).toThrow(coded('BUSY', 'snapshot'));
  });
});

test('statistics account for every byte of the file', () => {
  const { db, table, path } = filled();
  db.table({ name: 'files', columns: { file: 'blob', text: 'text' } }).add({
    file: new Uint8Array(1e5),
    text: 'x'.repeat(1e4),
  });
  db.transaction(() => [5, 6, 7].map((id) => table.delete(id)));
  table.key('byZip').suspend();
  db.close();
  const { bytes, freeBytes, tables, pageSize } = open(path).statistics();
  expect(tables[1]).toMatchObject({
    name: 'people',
    rows: COUNT - 3,
    lastId: COUNT,
    depth: 2,
    keys: [
      { name: 'byName', entries: COUNT - 3, online: true },
      { name: 'byAge' },
      { online: false },
    ],
  });
  const inTrees = tables.flatMap((each) => [
    each.bytes,
    each.blobBytes,
    ...each.keys.map((key) => key.bytes),
  ]);
  // Two headers, the directory, the catalog and the map of used pages.
  const overhead = 5 * pageSize;
  expect([bytes, inTrees.reduce((sum, size) => sum + size) + freeBytes + overhead]).toEqual([
    sizeOf(path),
    sizeOf(path),
  ]);
});
