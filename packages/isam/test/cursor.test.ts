import { coded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { idsOf, open, people, person, tempPath } from './support/databases.js';

const NAMES = ['Li Bo', 'Ng Al', 'Ng Cy', 'Ng Ed', 'Wu Di'];

function filled(path) {
  const db = open(path);
  const table = db.table(people);
  table.addMany(
    NAMES.map((name, index) => ({ last: name.slice(0, 2), first: name.slice(3), age: 30 + index })),
  );
  return { db, table, cursor: table.key('byName').cursor() };
}

const nameAt = ({ row }) => row && `${row.last} ${row.first}`;

test.each([
  ['findEqual', ['Ng', 'Cy'], 'Ng Cy'],
  ['findEqual', ['Ng'], 'Ng Al'],
  ['findEqual', ['N'], undefined],
  ['findGreater', ['Ng'], 'Wu Di'],
  ['findGreater', ['Ng', 'Al'], 'Ng Cy'],
  ['findGreater', ['Wu'], undefined],
  ['findGreaterOrEqual', ['N'], 'Ng Al'],
  ['findLess', ['Ng'], 'Li Bo'],
  ['findLess', ['Li'], undefined],
  ['findLessOrEqual', ['Ng'], 'Ng Ed'],
  ['findLessOrEqual', ['Ng', 'D'], 'Ng Cy'],
  ['findRow', 4, 'Ng Ed'],
  ['findRow', 9, undefined],
  ['moveTo', 2, 'Ng Cy'],
  ['moveTo', 5, undefined],
  ['moveTo', -1, undefined],
])('%s(%j) goes to %s', (move, argument, name) => {
  const { cursor } = filled();
  cursor.last();
  expect([cursor[move](argument), nameAt(cursor)]).toEqual([name !== undefined, name]);
  expect(cursor.position).toBe(name && NAMES.indexOf(name));
});

test('a failed find, or a step off an end, leaves the cursor between rows', () => {
  const { cursor, table } = filled();
  cursor.findEqual(['Ng', 'D']);
  expect([cursor.next(), nameAt(cursor)]).toEqual([true, 'Ng Ed']);
  cursor.findEqual(['Ng', 'D']);
  expect([cursor.previous(), nameAt(cursor)]).toEqual([true, 'Ng Cy']);
  cursor.last();
  expect([cursor.next(), cursor.next(), cursor.row]).toEqual([false, false, undefined]);
  expect([cursor.previous(), nameAt(cursor), cursor.next()]).toEqual([true, 'Wu Di', false]);
  table.add({ last: 'Xi', first: 'Fu', age: 1 });
  expect([cursor.next(), nameAt(cursor)]).toEqual([true, 'Xi Fu']);
});

test('partial matches come in turn, also while they are deleted', () => {
  const { cursor, table } = filled();
  expect(() => cursor.findNextPartialMatch()).toThrow(coded('NO_CURRENT_ROW'));
  const met = [];
  for (
    let found = cursor.findFirstPartialMatch(['Ng']);
    found;
    found = cursor.findNextPartialMatch()
  ) {
    met.push(nameAt(cursor));
    cursor.delete();
  }
  expect(met).toEqual(['Ng Al', 'Ng Cy', 'Ng Ed']);
  expect(idsOf(table.scan())).toEqual([1, 5]);
  expect([cursor.next(), nameAt(cursor)]).toEqual([true, 'Wu Di']);
});

describe.each([
  ['a key', (table) => table.key('byName').cursor()],
  ['a table', (table) => table.cursor()],
  ['a query that a key sorts', (table) => table.query({ orderBy: ['last', 'first'] }).cursor()],
  ['a query that is sorted', (table) => table.query({ orderBy: ['last', 'age'] }).cursor()],
])('the cursor of %s', (_name, cursorOf) => {
  test('updates and deletes its row, and only when it has one', () => {
    const { table } = filled();
    const cursor = cursorOf(table);
    expect(() => cursor.delete()).toThrow(coded('NO_CURRENT_ROW', 'people'));
    cursor.moveTo(1);
    cursor.update({ zip: '1' });
    expect(cursor.row).toEqual({ id: 2, last: 'Ng', first: 'Al', age: 31, zip: '1' });
    cursor.delete();
    expect([cursor.row, cursor.id, table.get(2)]).toEqual([undefined, undefined, undefined]);
    expect(() => cursor.update({ age: 1 })).toThrow(coded('NO_CURRENT_ROW'));
    expect([cursor.next(), cursor.id, cursor.position]).toEqual([true, 3, 1]);
  });

  test('meets each row once, though each is moved ahead in its turn', () => {
    const cursor = cursorOf(filled().table);
    const met = [];
    while (cursor.next() && met.push(cursor.id) < 99) {
      cursor.update({ last: `Z${cursor.row.last}` });
    }
    expect(met).toEqual([1, 2, 3, 4, 5]);
  });

  test('restores a place after a reopen, or waits where its row was', () => {
    const path = tempPath();
    const { db, table } = filled(path);
    const first = cursorOf(table);
    const saved = [2, 3].map((position) => first.moveTo(position) && first.save());
    table.delete(4);
    table.delete(1);
    db.close();
    expect(() => first.next()).toThrow(coded('CLOSED'));

    const cursor = cursorOf(open(path).table(people));
    expect([cursor.restore(saved[0]), cursor.id, cursor.position]).toEqual([true, 3, 1]);
    expect([cursor.restore(saved[1]), cursor.next(), cursor.id]).toEqual([false, true, 5]);
    expect([cursor.restore(saved[1]), cursor.previous(), cursor.id]).toEqual([false, true, 3]);
  });

  test('refuses a place from another order, or one that was altered', () => {
    const { table } = filled();
    const cursor = cursorOf(table);
    const other = table.key('byAge').cursor();
    other.first();
    cursor.first();
    for (const saved of [other.save(), cursor.save().slice(1), '', undefined]) {
      expect(() => cursor.restore(saved)).toThrow(coded('INVALID_ARGUMENT', 'saved position'));
    }
    expect(cursor.id).toBe(1);
  });

  test('outlasts a rollback, a compaction and a dropped key, but not its table', () => {
    const { db, table } = filled(tempPath());
    const cursor = cursorOf(table);
    cursor.first();
    db.begin();
    table.delete(2);
    db.rollback();
    const met = [cursor.next() && cursor.id];
    db.compact();
    met.push(cursor.next() && cursor.id);
    table.dropKey('byZip');
    met.push(cursor.next() && cursor.id);
    expect(met).toEqual([2, 3, 4]);
    db.dropTable('people');
    expect(() => cursor.next()).toThrow(coded('TABLE_NOT_FOUND', 'was dropped'));
  });
});

test('a place that version 1 of the format saved still restores', () => {
  const { cursor, table } = filled();
  const sorted = table.query({ orderBy: 'age' }).cursor();
  expect([cursor.restore('AQEDTmcAQ3kAc_NwWw'), nameAt(cursor)]).toEqual([true, 'Ng Cy']);
  expect([sorted.restore('AQEDgSCBA4CY9OM'), nameAt(sorted)]).toEqual([true, 'Ng Cy']);
});

test('counts, positions and deep pages read only a few pages of a large table', () => {
  const path = tempPath();
  const writer = open(path);
  writer.table(people).addMany(Array.from({ length: 100_000 }, (_, index) => person(index)));
  writer.close();
  const byAge = (table) => table.key('byAge');
  const questions = [
    [(table) => byAge(table).count({ eq: [500] }), 1],
    [(table) => byAge(table).count({ lt: [500] }), 99_499],
    [(table) => byAge(table).count({ lte: [500] }), 99_500],
    [(table) => byAge(table).count({ gt: [50_000] }), 50_000],
    [(table) => byAge(table).count({ gte: [50_000] }), 50_001],
    [(table) => byAge(table).at(70_000).age, 29_999],
    [(table) => [byAge(table).cursor()].map((at) => at.findEqual([9]) && at.position)[0], 99_990],
    [(table) => table.query({ where: { age: { gte: 10 } } }).count(), 99_990],
    [(table) => table.query({ orderBy: 'age', offset: 60_000, limit: 2 }).first().age, 60_000],
    [
      (table) => [table.query({ orderBy: 'age' }).cursor()].map((at) => at.last() && at.id)[0],
      100_000,
    ],
  ];
  for (const [ask, answer] of questions) {
    const db = open(path, { readOnly: true });
    expect(ask(db.table(people)), `${ask}`).toBe(answer);
    expect(db.statistics().pagesRead, `${ask}`).toBeLessThan(20);
    db.close();
  }
});
