import { readFileSync } from 'node:fs';
import { coded, runNode, script } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { defineTable, IsamError } from '../src/index.js';
import { idsOf, open, people, person, tempPath } from './support/databases.js';

test('adds, gets, updates, deletes and counts', () => {
  const table = open().table(people);
  const id = table.add({ last: 'Ng', first: 'Al', age: 40 });
  expect(table.get(id)).toStrictEqual({ id: 1, last: 'Ng', first: 'Al', age: 40, zip: null });
  table.update(id, { age: 41, zip: '10115', first: undefined });
  table.update(id, { ...table.get(id), last: 'Wu' });
  expect([...table.scan()]).toEqual([{ id, last: 'Wu', first: 'Al', age: 41, zip: '10115' }]);
  expect(table.count()).toBe(1);
  expect([table.delete(id), table.delete(id)]).toEqual([true, false]);
  expect([table.get(id), table.get(0), table.get(-1)]).toEqual([undefined, undefined, undefined]);
  expect(table.count()).toBe(0);
});

test('record numbers follow the highest ever held, across deletes and reopens', () => {
  const path = tempPath();
  const db = open(path);
  const table = db.table(people);
  expect(table.add({ ...person(1), id: 100 })).toBe(100);
  expect(table.add({ ...person(2), id: 7 })).toBe(7);
  table.delete(table.add(person(3)));
  db.close();
  expect(open(path).table(people).add(person(4))).toBe(102);
});

test('record numbers of every length keep their order, up to the last', () => {
  const table = open().table(people);
  const ids = Array.from({ length: 52 }, (_, bit) => [
    2 ** (bit + 2) - 2,
    2 ** (bit + 2) - 1,
    2 ** (bit + 2),
  ])
    .flat()
    .slice(0, -1);
  for (const id of ids.toReversed()) {
    table.add({ last: 'Ng', first: `${id}`, age: 1, id });
  }
  expect(idsOf(table.scan())).toEqual(ids);
  expect(idsOf(table.key('byAge').range())).toEqual(ids);
  expect(() => table.add(person(1))).toThrow(coded('LIMIT_REACHED', 'highest record number'));
});

describe('a refused change gives a coded error and changes nothing', () => {
  const add = (row) => (table) => table.add({ ...person(9), ...row });
  const update = (changes) => (table) => table.update(2, changes);
  test.each([
    ['INVALID_VALUE', 'people.age must be an integer', add({ age: '40' })],
    ['INVALID_VALUE', 'got 1.5', add({ age: 1.5 })],
    ['INVALID_VALUE', 'got 9007199254740992', add({ age: 2 ** 53 })],
    [
      'INVALID_VALUE',
      'people.first must be a string, but it is missing',
      add({ first: undefined }),
    ],
    ['INVALID_VALUE', 'got null', update({ first: null })],
    ['INVALID_VALUE', 'people.id', add({ id: 0 })],
    [
      'VALUE_TOO_LONG',
      'people.last holds at most 20 characters, got 21',
      add({ last: 'x'.repeat(21) }),
    ],
    ['VALUE_TOO_LONG', 'people.last', update({ age: 3, last: '😀'.repeat(21) })],
    ['KEY_TOO_LONG', 'people.byZip can take at most 1300 bytes', add({ zip: 'é'.repeat(650) })],
    ['KEY_TOO_LONG', 'people.byName', update({ first: 'x'.repeat(5000) })],
    ['DUPLICATE_KEY', 'row 1 already has last = "Last1", first = "Al"', add({ last: 'Last1' })],
    ['DUPLICATE_KEY', 'people.byZip', add({ zip: 'taken' })],
    ['DUPLICATE_KEY', 'people.byZip', update({ age: 3, last: 'New', zip: 'taken' })],
    ['DUPLICATE_ID', 'row 2', add({ id: 2 })],
    ['UNKNOWN_COLUMN', '"Age"', update({ Age: 3 })],
    ['ROW_NOT_FOUND', 'no row 3', (table) => table.update(3, { age: 3 })],
    ['INVALID_ARGUMENT', 'cannot change', update({ id: 5 })],
    ['INVALID_ARGUMENT', 'got null', (table) => table.add(null)],
    ['INVALID_ARGUMENT', 'got "1"', (table) => table.delete('1')],
  ])('%s: %s', (code, message, change) => {
    const path = tempPath();
    const db = open(path);
    const table = db.table(people);
    table.add({ ...person(1), zip: 'taken' });
    table.add(person(2));
    const state = () => ({
      rows: [...table.scan()],
      files: [path, `${path}-log`].map((file) => readFileSync(file, 'latin1')),
    });
    const before = state();
    expect(() => change(table)).toThrow(IsamError);
    db.transaction(() => expect(() => change(table)).toThrow(coded(code, message)));
    expect(state()).toEqual(before);
    expect(table.add(person(3))).toBe(3);
  });
});

test('a length counts code points, and a key may take exactly its limit', () => {
  const table = open().table(people);
  const row = { last: '😀'.repeat(20), first: '', age: 1, zip: 'x'.repeat(1298) };
  expect(table.get(table.add(row))).toMatchObject(row);
  expect(() => table.update(1, { zip: 'x'.repeat(1299) })).toThrow(coded('KEY_TOO_LONG'));
});

test('a row past 256 MiB is refused', () => {
  const table = open().table(defineTable({ name: 't', columns: { data: 'binary' } }));
  expect(() => table.add({ data: new Uint8Array(2 ** 28) })).toThrow(
    coded('VALUE_TOO_LONG', '256 MiB'),
  );
});

test('a getter that uses the table does not disturb the row being added', () => {
  const table = open().table(people);
  const id = table.add({
    ...person(1),
    get zip() {
      return `${table.add(person(2))}`;
    },
  });
  expect(table.get(id)).toEqual({ ...person(1), id: 2, zip: '1' });
});

describe('column names stay text', () => {
  const names = ['constructor', '2', '1', 'a"b\\', '}); throw 1; ({', '\u2028', '\ud800'];
  const columns = Object.fromEntries(names.map((name) => [name, { type: 'text', nullable: true }]));
  const given = Object.fromEntries(names.slice(1).map((name) => [name, name]));

  test.each([[[]], [['--disallow-code-generation-from-strings']]])('with flags %j', (flags) => {
    const source = `
      import { openDatabase } from '@kit/isam';
      const [columns, given] = JSON.parse(process.argv[1]);
      const table = openDatabase(':memory:').table({ name: 't', columns });
      console.log(JSON.stringify(table.get(table.add(given))));
    `;
    const { stdout } = runNode([...flags, ...script(source, JSON.stringify([columns, given]))]);
    expect(Object.entries(JSON.parse(stdout))).toEqual(
      Object.entries({ id: 1, constructor: null, ...given }),
    );
  });
});
