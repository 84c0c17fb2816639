import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { coded, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { idsOf, open, people, person, tempPath } from './support/databases.js';

const crowd = (count, first = 1) =>
  Array.from({ length: count }, (_, index) => person(first + index));

function stored(count = 3) {
  const path = tempPath();
  const db = open(path);
  const table = db.table(people);
  table.addMany(crowd(count));
  const reopened = () => [db.close(), open(path)][1];
  return { path, db, table, reopened };
}

test('tables can be listed, described and opened by name', () => {
  const { db } = stored();
  db.table({
    name: 'Ärende',
    idColumn: 'nr',
    columns: { id: 'text' },
    keys: { k: { segments: [{ column: 'id', language: 'SV' }] } },
  });
  expect([db.tableNames(), db.hasTable('people'), db.hasTable('People')]).toEqual([
    ['people', 'Ärende'],
    true,
    false,
  ]);
  expect(db.describe('Ärende')).toEqual({
    name: 'Ärende',
    idColumn: 'nr',
    columns: { id: { type: 'text', nullable: false } },
    keys: { k: { unique: false, segments: [{ column: 'id', descending: false, language: 'sv' }] } },
  });
  expect(db.table(db.describe('people'))).toBe(db.table('people'));
  expect(db.describe('nobody')).toBeUndefined();
  expect(() => db.table('nobody')).toThrow(coded('TABLE_NOT_FOUND', 'nobody'));
});

test('a dropped table frees its pages and its name, unless the drop is rolled back', () => {
  const { db, table } = stored(3000);
  db.begin();
  db.dropTable('people');
  expect(db.table({ name: 'people', columns: { other: 'text' } }).count()).toBe(0);
  db.rollback();
  expect(table.count()).toBe(3000);
  const { bytes } = db.statistics();
  expect([db.dropTable('people'), db.dropTable('people'), db.tableNames()]).toEqual([
    true,
    false,
    [],
  ]);
  expect(() => table.count()).toThrow(coded('TABLE_NOT_FOUND', 'was dropped'));
  db.table(people).addMany(crowd(3000));
  expect(db.statistics().bytes).toBeLessThan(1.2 * bytes);
});

describe('a temporary table', () => {
  const scratch = { ...people, name: 'scratch' };

  test('shares transactions with the stored ones, and never reaches the file', () => {
    const { db, table, path, reopened } = stored();
    db.begin();
    const temporary = db.table(scratch, { temporary: true });
    temporary.add({ ...person(1), first: 'only in memory' });
    db.commit();
    expect(() => db.transaction(() => [temporary.delete(1), table.add(person(1))])).toThrow(
      coded('DUPLICATE_KEY'),
    );
    expect([temporary.key('byAge').at(0).id, db.table('scratch').count(), db.tableNames()]).toEqual(
      [1, 1, ['people', 'scratch']],
    );
    expect(reopened().tableNames()).toEqual(['people']);
    expect(readFileSync(path).includes('only in memory')).toBe(false);
  });

  test('works for a reader, and is never taken for a stored table', () => {
    const { db, path } = stored();
    db.close();
    const reader = open(path, { readOnly: true });
    expect(reader.table(scratch, { temporary: true }).addMany(reader.table(people).scan())).toBe(3);
    expect(() => reader.table(scratch)).toThrow(
      coded('ALREADY_EXISTS', 'a temporary table scratch'),
    );
    expect(() => reader.table(people, { temporary: true })).toThrow(
      coded('ALREADY_EXISTS', 'a stored table'),
    );
    expect([reader.dropTable('scratch'), reader.hasTable('scratch')]).toEqual([true, false]);
  });
});

test('a nullable column is added without writing a row, and another by filling each', () => {
  const { db, table, reopened } = stored(3000);
  const written = db.statistics().pagesWritten;
  table.addColumn('note', { type: 'text', nullable: true });
  expect(db.statistics().pagesWritten - written).toBeLessThan(10);
  table.addKey('byNote', { segments: ['note'] }).update(2, { note: 'hello' });
  expect(() => table.addColumn('twice', 'integer')).toThrow(
    coded('INVALID_ARGUMENT', 'need a fill'),
  );
  expect(() => table.addColumn('age', 'text', { fill: '' })).toThrow(coded('ALREADY_EXISTS'));
  table.addColumn('twice', 'integer', { fill: ({ age }) => 2 * age });
  const rows = reopened().table('people').key('byNote').range({ reverse: true });
  expect([rows.next().value, rows.next().value]).toMatchObject([
    { id: 2, note: 'hello', twice: 4 },
    { id: 3000, note: null },
  ]);
});

test('a key is added to a full table through a sort that spills, or not at all', () => {
  const db = open(tempPath(), { sortMemory: 2 ** 16, cacheSize: 0 });
  const table = db.table({ ...people, keys: {} });
  table.addMany(crowd(20_000));
  const byLast = table.addKey('byLast', { segments: ['last'], unique: true }).key('byLast');
  expect(Array.from(byLast.range(), ({ last }) => last)).toEqual(
    crowd(20_000)
      .map(({ last }) => last)
      .sort(),
  );
  expect(db.statistics().tables[0].keys[0].fill).toBeGreaterThan(0.95);
  expect(() => table.addKey('byFirst', { segments: ['first'], unique: true })).toThrow(
    coded('DUPLICATE_KEY', 'first = "Al"'),
  );
  expect(() => table.addKey('byLast', { segments: ['age'] })).toThrow(coded('ALREADY_EXISTS'));
  expect(table.dropKey('byLast').describe().keys).toEqual({});
  expect(() => byLast.count()).toThrow(coded('KEY_NOT_FOUND'));
});

test.each([5, 5000])('addMany of %d rows adds all of them or none', (count) => {
  const { table } = stored();
  expect(() => table.addMany([...crowd(count, 10), person(2)])).toThrow(
    coded('DUPLICATE_KEY', 'row 2'),
  );
  expect(() => table.addMany([...crowd(count, 10), person(10)])).toThrow(coded('DUPLICATE_KEY'));
  expect(() => table.addMany([...crowd(count, 10), {}])).toThrow(coded('INVALID_VALUE'));
  expect(() => table.addMany(table.scan())).toThrow(coded('BUSY', 'adding many rows'));
  expect([table.count(), table.addMany(crowd(count, 10)), table.key('byAge').at(0).id]).toEqual([
    3,
    count,
    count + 3,
  ]);
});

test('addMany takes record numbers in any order, and refuses one that is used twice', () => {
  for (let seed = 0; seed < 40; seed++) {
    const { below, chance, pick } = seeded(seed);
    const table = open(':memory:', { cacheSize: 2 ** 20 }).table({
      name: 't',
      columns: { text: 'text' },
    });
    const ordered = Array.from(
      { length: pick([0, 5, 999, 1000, 2500]) },
      (_, index) => 2 * index + 2,
    );
    const scattered = Array.from(
      { length: pick([0, 5, 2500]) },
      (_, index) => 1 + 2 * ((index * 7919) % 2503),
    );
    const rows = [...ordered, ...scattered].map((id) => ({
      id,
      text: `${id}`.padEnd(chance(0.0005) ? 70_000 : 0),
    }));
    const before = chance(0.3) ? [{ id: table.add({ id: 6001, text: '' }), text: '' }] : [];
    for (const twin of rows.length > 0 ? [pick(rows), ...before] : []) {
      const withTwin = rows.toSpliced(below(rows.length + 1), 0, { ...twin, text: 'twin' });
      expect(() => table.addMany(withTwin), `seed ${seed}`).toThrow(
        coded('DUPLICATE_ID', `row ${twin.id}`),
      );
    }
    table.addMany(rows);
    deepStrictEqual(
      [...table.scan()],
      [...before, ...rows].sort((a, b) => a.id - b.id),
    );
  }
});

describe('a migration', () => {
  const { zip: _zip, ...withoutZip } = people.columns;
  const changed = (columns, keys = {}) => ({ name: 'people', columns, keys });

  test('makes every change that loses nothing, when it is asked for', () => {
    const { db, table } = stored();
    const columns = {
      note: { type: 'text', nullable: true },
      ...people.columns,
      last: 'text',
      age: { type: 'integer', nullable: true },
    };
    const definition = { ...changed(columns, { byAge: { segments: ['age'] } }), idColumn: 'nr' };
    const loop = table.scan();
    loop.next();
    expect(() => db.table(definition)).toThrow(coded('SCHEMA_MISMATCH', 'set migrate'));
    expect(db.table(definition, { migrate: true }).key('byAge').at(0)).toEqual({
      nr: 1,
      ...person(1),
      zip: null,
      note: null,
    });
    expect(() => loop.next()).toThrow(coded('SCHEMA_MISMATCH', 'was migrated'));
  });

  test.each([
    [withoutZip, 'SCHEMA_MISMATCH', 'column zip would lose its values'],
    [{ ...people.columns, age: 'float' }, 'SCHEMA_MISMATCH', 'column age would lose its values'],
    [
      { ...people.columns, height: 'float' },
      'SCHEMA_MISMATCH',
      'column height is new and not nullable',
    ],
    [{ ...people.columns, last: { type: 'text', length: 2 } }, 'VALUE_TOO_LONG', 'people.last'],
    [{ ...people.columns, zip: 'text' }, 'INVALID_VALUE', 'people.zip'],
  ])('that would lose something changes nothing: %#', (columns, code, message) => {
    const { db, reopened } = stored();
    expect(() => db.table(changed(columns), { migrate: true })).toThrow(coded(code, message));
    expect(reopened().table(people).key('byName').count()).toBe(3);
  });

  test('with a function runs once, and keeps record numbers, used or not', () => {
    const { db, table, reopened } = stored();
    table.delete(3);
    const definition = changed({ name: 'text' }, { byName: { segments: ['name'] } });
    const migrate = ({ first, last }) => ({ name: `${first} ${last}` });
    expect(() => db.table(definition, { migrate: async () => ({}) })).toThrow(
      coded('INVALID_ARGUMENT', 'the new row'),
    );
    db.table(definition, { migrate });
    const migrated = reopened().table(definition, { migrate });
    expect([migrated.key('byName').get(['Al Last2']), migrated.add({ name: '' })]).toEqual([
      { id: 2, name: 'Al Last2' },
      4,
    ]);
  });
});

describe('a key that is built in the background', () => {
  const COUNT = 30_000;
  const WORDS = { segments: [{ column: 'last', on: 'substring' }] };

  test('catches up with changes, and is suspended and resumed across reopens', async () => {
    const { table, path, reopened } = stored(COUNT);
    const key = table.addKey('parts', WORDS, { build: 'background' }).key('parts');
    expect(() => key.count()).toThrow(coded('KEY_OFFLINE', 'building'));
    await expect.poll(() => key.status().done, { interval: 1 }).toBeGreaterThan(0);
    key.suspend();
    const { done } = key.status();
    table.update(1, { last: 'early' });
    table.update(COUNT, { last: 'late' });

    const second = reopened();
    const suspended = second.table('people').key('parts');
    expect(suspended.status()).toEqual({ state: 'suspended', done, total: COUNT });
    await expect(suspended.whenOnline()).rejects.toThrow(coded('KEY_OFFLINE', 'suspended'));
    suspended.resume();
    second.close();

    const third = open(path).table('people');
    third.add({ ...person(0), last: 'later' });
    await third.key('parts').whenOnline();
    const containing = (text) => idsOf(third.key('parts').range({ prefix: [text] }));
    expect([done < COUNT, containing('arl'), containing('ate')]).toEqual([
      true,
      [1],
      [COUNT, COUNT + 1],
    ]);
  });

  test('stops at a duplicate and says so, and goes on once that is mended', async () => {
    const { table } = stored();
    table.update(3, { age: 1 });
    const key = table
      .addKey('age', { segments: ['age'], unique: true }, { build: 'background' })
      .key('age');
    await expect(key.whenOnline()).rejects.toThrow(coded('DUPLICATE_KEY', 'age = 1'));
    expect(key.status()).toMatchObject({ state: 'suspended', error: coded('DUPLICATE_KEY') });
    table.delete(1);
    key.resume();
    await key.whenOnline();
    expect(idsOf(key.range())).toEqual([3, 2]);
  });

  test("keeps out of the application's transaction, and the wait for it can be given up", async () => {
    const { db, table } = stored();
    const key = table.addKey('parts', WORDS, { build: 'background' }).key('parts');
    db.begin();
    await expect(key.whenOnline({ signal: AbortSignal.timeout(100) })).rejects.toThrow('timeout');
    db.rollback();
    await key.whenOnline();
    expect(key.status()).toEqual({ state: 'online', done: 3, total: 3 });
  });
});
