import fs from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '@kit/internal/testing';
import { defineTable, openDatabase } from '@kit/isam';
import { expect, test } from 'vitest';
import { about, CATALOG_VERSION } from '../src/catalog/tables.js';
import { cabinet, expectFailure } from './cabinet.js';

function copyOf(fixture) {
  const catalog = join(tempDir(), 'catalog.kit');
  fs.copyFileSync(join(import.meta.dirname, 'fixtures', fixture), catalog);
  return cabinet(catalog);
}

const under = (name) => expect.stringMatching(new RegExp(`sample.${name}$`));

test.each(['v1.kit', 'v2.kit'])('%s opens whole, before and after a scan', async (fixture) => {
  const { find, dupes, run, serve, catalog } = copyOf(fixture);
  function expectWhole() {
    expect(find('')).toEqual([
      { path: under('check.txt'), size: 9, crc32: 0xcbf43926 },
      { path: under('empty'), size: 0, crc32: 0 },
      { path: under('sub.café.txt'), size: 9, crc32: 0xcbf43926 },
    ]);
    expect(dupes()).toEqual([[under('check.txt'), under('sub.café.txt')]]);
  }
  const before = fs.readFileSync(catalog);
  expectWhole();
  const exported = run('export');
  const server = await serve();
  expect(await server.ask('summary')).toMatchObject({ files: 3, bytes: 18, wasted: 9 });
  await server.kill();
  expect(fs.readFileSync(catalog).equals(before)).toBe(true);

  run('scan', tempDir());
  expectWhole();
  expect(run('export')).toBe(exported);
  using db = openDatabase(catalog);
  expect([db.table(about).get(1).version, db.check().ok]).toEqual([CATALOG_VERSION, true]);
});

test("version 2 keeps a root's volume and patterns", () => {
  expect(copyOf('v2.kit').run('roots')).toMatch(/\(on Sample\)\n.*ignoring \*\.tmp\n/);
});

test("another program's database is left alone", () => {
  const { attempt, catalog } = cabinet();
  const db = openDatabase(catalog);
  db.table(defineTable({ name: 'files', columns: { title: 'text' } }));
  db.close();
  const before = fs.readFileSync(catalog);
  expectFailure(attempt('scan', tempDir()), 'some other program');
  expect(fs.readFileSync(catalog).equals(before)).toBe(true);
});
