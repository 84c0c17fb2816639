import { coded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { idsOf, open, people, person } from './support/databases.js';

function directory() {
  const table = open().table(people);
  table.add({ last: 'Ng', first: 'Bo', age: 30 });
  table.add({ last: 'Ngata', first: 'Al', age: 50 });
  table.add({ last: 'Ng', first: 'Al', age: 30 });
  table.add({ last: 'Li', first: 'Cy', age: 20 });
  return table;
}

test.each([
  ['byName', {}, [4, 3, 1, 2]],
  ['byName', { eq: ['Ng'] }, [3, 1]],
  ['byName', { eq: [] }, [4, 3, 1, 2]],
  ['byName', { lt: ['M'] }, [4]],
  ['byName', { lte: ['Ng'] }, [4, 3, 1]],
  ['byName', { gt: ['Ng'] }, [2]],
  ['byName', { eq: ['Ng'], gt: ['Ng', 'Al'] }, [1]],
  ['byName', { gt: ['Z'], lt: ['A'] }, []],
  ['byName', { gte: ['N'.repeat(5000)] }, [3, 1, 2]],
  ['byAge', {}, [2, 1, 3, 4]],
  ['byAge', { gt: [30] }, [4]],
  ['byZip', { eq: [null] }, [1, 2, 3, 4]],
])('%s, row %#', (name, bounds, ids) => {
  const key = directory().key(name);
  expect(idsOf(key.range(bounds))).toEqual(ids);
  expect(idsOf(key.range({ ...bounds, reverse: true }))).toEqual(ids.toReversed());
  expect(key.count(bounds)).toBe(ids.length);
});

test('get gives the first match, and at counts from 0', () => {
  const key = directory().key('byName');
  const found = [['Ng', 'Bo'], ['Ng'], ['N'], ['Zo']].map((values) => key.get(values)?.id);
  expect(found).toEqual([1, 3, undefined, undefined]);
  expect([-1, 0, 3, 4].map((position) => key.at(position)?.id)).toEqual([
    undefined,
    4,
    2,
    undefined,
  ]);
});

test('an empty table answers everything with nothing', () => {
  const key = open().table(people).key('byName');
  expect([key.get(['a']), key.at(0), key.count({ lt: ['a'] })]).toEqual([undefined, undefined, 0]);
  expect([...key.range(), ...key.range({ reverse: true })]).toEqual([]);
});

test('a bad search is refused at the call, not at the first row', () => {
  const table = directory();
  const key = table.key('byName');
  expect(() => table.key('byname')).toThrow(coded('KEY_NOT_FOUND', 'byName, byAge, byZip'));
  expect(() => key.get('Ng')).toThrow(coded('INVALID_ARGUMENT', '[last, first]'));
  expect(() => key.get(['a', 'b', 'c'])).toThrow(coded('INVALID_ARGUMENT', 'an array of 3'));
  expect(() => key.range({ eq: [1] })).toThrow(coded('INVALID_VALUE', 'people.last'));
  expect(() => key.range({ eq: [undefined] })).toThrow(coded('INVALID_VALUE', 'missing'));
  expect(() => key.range({ ge: ['a'] })).toThrow(coded('INVALID_ARGUMENT', 'unknown option "ge"'));
  expect(() => key.at(0.5)).toThrow(coded('INVALID_ARGUMENT', '0.5'));
});

describe('changing the table inside a loop', () => {
  const COUNT = 2000;
  const everyId = Array.from({ length: COUNT }, (_, index) => index + 1);

  function crowd() {
    const db = open(':memory:', { cacheSize: 0 });
    const table = db.table(people);
    for (const id of everyId) {
      table.add(person(id));
    }
    return { db, table };
  }

  test.each([
    [false, -500],
    [true, 500],
  ])('a row moved ahead in its own turn does not come again (reverse: %s)', (reverse, shift) => {
    const { table } = crowd();
    let turns = 0;
    for (const row of table.key('byAge').range({ reverse })) {
      table.update(row.id, { age: row.age + shift });
      expect(++turns).toBeLessThanOrEqual(COUNT);
    }
    expect(Array.from(table.scan(), (row) => row.age)).toEqual(everyId.map((id) => id + shift));
  });

  test.each([
    ['scan', (table) => table.scan(), everyId],
    ['range', (table) => table.key('byAge').range(), everyId.toReversed()],
    ['reverse range', (table) => table.key('byAge').range({ reverse: true }), everyId],
  ])('deleting each row of a %s skips none', (_name, rowsOf, expected) => {
    const { table } = crowd();
    const deleted = Array.from(rowsOf(table), (row) => table.delete(row.id) && row.id);
    expect(deleted).toEqual(expected);
  });

  test('what lies ahead is seen as it is now', () => {
    const table = directory();
    const seen = [];
    for (const row of table.scan()) {
      seen.push(`${row.id}:${row.age}`);
      if (row.id === 1) {
        table.delete(2);
        table.update(3, { age: 31 });
        table.add(person(60));
      }
    }
    expect(seen).toEqual(['1:30', '3:31', '4:20', '5:60']);
  });

  test('a loop goes on correctly after a rollback, and stops when the database closes', () => {
    const { db, table } = crowd();
    const rows = table.scan();
    const abandoned = () =>
      db.transaction(() => {
        table.delete(1);
        table.delete(3);
        expect(rows.next().value.id).toBe(2);
        throw new Error('undo');
      });
    expect(abandoned).toThrow('undo');
    expect(rows.next().value.id).toBe(3);
    db.close();
    expect(() => rows.next()).toThrow(coded('CLOSED'));
  });
});
