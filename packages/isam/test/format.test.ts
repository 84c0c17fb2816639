import { deepStrictEqual } from 'node:assert';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defineTable } from '../src/index.js';
import * as v2 from './fixtures/archive.js';
import { fill, NEXT_ID, ROWS, specimens } from './fixtures/specimens.js';
import { crashedCopy, idsOf, open, tempPath } from './support/databases.js';
import { FormatReader } from './support/format-reader.js';
import { Model } from './support/model.js';
import { entriesOf } from './support/oracle.js';

const fixture = (name) => crashedCopy(join(import.meta.dirname, 'fixtures', name));

function written(isClosed, fillWith = fill) {
  const path = tempPath();
  const db = open(path);
  fillWith(db);
  if (isClosed) {
    db.close();
  }
  return crashedCopy(path);
}

function readerOf(path) {
  const log = existsSync(`${path}-log`) ? readFileSync(`${path}-log`) : undefined;
  return new FormatReader(readFileSync(path), log);
}

const model = new Model(specimens);
model.rows = new Map(ROWS.map((row) => [row.id, row]));

describe.each([
  ['the version 1 fixture', () => fixture('v1.kit')],
  ['the version 1 fixture that was not closed', () => fixture('v1-crashed.kit')],
  ['a new file', () => written(true)],
  ['a new file that was not closed', () => written(false)],
])('%s', (_name, makeFile) => {
  test('opens whole', () => {
    const table = open(makeFile()).table(specimens);
    deepStrictEqual([...table.scan()], ROWS);
    for (const key of Object.keys(specimens.keys)) {
      expect(idsOf(table.key(key).range())).toEqual(idsOf(model.range(key)));
    }
    expect(table.add({ ...ROWS[0], id: undefined, name: 'new', weight: null })).toBe(NEXT_ID);
  });

  test('can be read from the format document alone', () => {
    const reader = readerOf(makeFile());
    deepStrictEqual(reader.rows('specimens'), ROWS);
    for (const key of Object.keys(specimens.keys)) {
      expect(reader.idsByKey('specimens', key)).toEqual(idsOf(model.range(key)));
    }
    expect(reader.mappedPages).toEqual(reader.treePages);
  });
});

describe.each([
  ['the version 2 fixture', () => fixture('v2.kit')],
  [
    'the encrypted version 2 fixture that was not closed',
    () => fixture('v2-encrypted-crashed.kit'),
    v2.PASSWORD,
  ],
  ['a new file with every feature, that was not closed', () => written(false, v2.fill)],
])('%s', (_name, makeFile, password) => {
  const rows = v2.ROWS.map((row) => ({ ...row, id: row.nr }));
  const { decades: _decades, paused: _paused, ...plainKeys } = v2.archive.keys;

  test('opens whole', () => {
    const table = open(makeFile(), { password }).table(v2.archive);
    deepStrictEqual(v2.rowsIn(table), v2.ROWS);
    for (const [name, key] of Object.entries(plainKeys)) {
      expect(idsOf(table.key(name).entries()), name).toEqual(idsOf(entriesOf(rows, key)));
    }
    expect(idsOf(table.key('decades').entries({ eq: [1990] }))).toEqual([4, 5, 6]);
    expect(table.key('paused').status()).toEqual({ state: 'suspended', done: 5, total: 6 });
    expect(table.add({ title: 'Örn' })).toBe(v2.NEXT_ID);
  });

  if (!password) {
    test('can be read from the format document alone', () => {
      const reader = readerOf(makeFile());
      deepStrictEqual(reader.rows('archive'), v2.ROWS);
      for (const name of ['words', 'sounds', 'scanned']) {
        expect(reader.idsByKey('archive', name)).toEqual(idsOf(entriesOf(rows, plainKeys[name])));
      }
    });
  }
});

test('a file of version 1 takes every new feature, and only a change makes it version 2', () => {
  const path = fixture('v1.kit');
  const db = open(path);
  const before = db.statistics().formatVersion;
  v2.fill(db);
  db.table(specimens).addKey('words', { segments: [{ column: 'name', on: 'eachword' }] });
  db.close();
  const reopened = open(path);
  deepStrictEqual([...reopened.table('specimens').scan()], ROWS);
  expect([before, reopened.statistics().formatVersion]).toEqual([1, 2]);
});

test.each([
  ['integer', 300, false, '82012c'],
  ['integer', -300, false, '7efed3'],
  ['integer', 300, true, '7dfed3'],
  ['float', 1, false, 'bff0000000000000'],
  ['float', -1, false, '400fffffffffffff'],
  ['text', 'a\0é', false, '610101c3a900'],
  ['binary', Uint8Array.of(1, 2), false, '01020200'],
  [{ type: 'boolean', nullable: true }, true, false, '0101'],
  [{ type: 'boolean', nullable: true }, null, false, '00'],
])("the document's key bytes for %j %j", (column, value, descending, hex) => {
  const path = tempPath();
  const keys = { k: { segments: [{ column: 'value', descending }] } };
  const table = open(path).table(defineTable({ name: 't', columns: { value: column }, keys }));
  table.add({ id: 300, value });
  const [[key]] = readerOf(crashedCopy(path)).keyEntries('t', 'k');
  expect(key.toString('hex')).toBe(`${hex}922c`);
});
