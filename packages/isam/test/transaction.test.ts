import { setImmediate } from 'node:timers/promises';
import { coded, runNode, script } from '@kit/internal/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { crashedCopy, idsOf, open, people, person, tempPath } from './support/databases.js';
import { Disk } from './support/disk.js';

function undone(db, work) {
  const reason = new Error('undo');
  const transaction = () =>
    db.transaction(() => {
      work();
      throw reason;
    });
  expect(transaction).toThrow(reason);
}

test('an inner rollback keeps the outer work, and only that is on disk', () => {
  const path = tempPath();
  const db = open(path);
  const table = db.table(people);
  const result = db.transaction(() => {
    table.add(person(1));
    undone(db, () => db.transaction(() => [table.add(person(2)), table.delete(1)]));
    return db.transaction(() => table.add(person(3)));
  });
  expect(result).toBe(2);
  const ages = Array.from(open(crashedCopy(path)).table(people).scan(), (row) => row.age);
  expect(ages).toEqual([1, 3]);
});

test('a transaction far larger than the cache is invisible on disk until it commits', () => {
  const path = tempPath();
  const db = open(path, { cacheSize: 0 });
  const table = db.table(people);
  table.add(person(0));
  const addMany = () => {
    for (let number = 1; number <= 30_000; number++) {
      table.add(person(number));
    }
    expect(open(crashedCopy(path)).table(people).count()).toBe(1);
  };
  undone(db, addMany);
  db.transaction(() => {
    undone(db, addMany);
    table.update(1, { age: 5 });
  });
  expect([...open(crashedCopy(path)).table(people).scan()]).toMatchObject([{ id: 1, age: 5 }]);
  db.transaction(addMany);
  expect(open(crashedCopy(path)).table(people).count()).toBe(30_001);
});

test('an async callback is refused before it runs, and a returned promise rolls back', () => {
  const db = open();
  const table = db.table(people);
  let ran = false;
  const declaredAsync = async () => {
    ran = true;
  };
  const returnsPromise = () => Promise.resolve(table.add(person(1)));
  expect(() => db.transaction(declaredAsync)).toThrow(coded('ASYNC_TRANSACTION'));
  expect(() => db.transaction(returnsPromise)).toThrow(coded('ASYNC_TRANSACTION'));
  expect([ran, table.count()]).toEqual([false, 0]);
});

test('a table made in a transaction that rolls back is gone, and its handle says so', () => {
  const db = open(tempPath());
  const handles = [];
  undone(db, () => handles.push(db.table(people)));
  const other = db.table({ name: 'people', columns: { note: 'text' } });
  expect(() => handles[0].add(person(1))).toThrow(coded('TABLE_NOT_FOUND', 'rolled back'));
  expect(() => handles[0].key('byAge').count()).toThrow(coded('TABLE_NOT_FOUND'));
  other.add({ note: 'a' });
  expect(idsOf(other.scan())).toEqual([1]);
});

test('closing inside a transaction is refused, and rolls it back', () => {
  const db = open();
  const table = db.table(people);
  const closing = () => db.transaction(() => [table.add(person(1)), db.close()]);
  expect(closing).toThrow(coded('TRANSACTION_OPEN'));
  expect(table.count()).toBe(0);
});

test('runaway nesting is refused, and all of it rolled back', () => {
  const db = open();
  const table = db.table(people);
  const nest = (number) => db.transaction(() => [table.add(person(number)), nest(number + 1)]);
  expect(() => nest(1)).toThrow(coded('LIMIT_REACHED', '1000 deep'));
  expect(table.count()).toBe(0);
});

test('wherever the stack runs out, a later commit is durable or is refused', () => {
  const source = `
    import { openDatabase } from '@kit/isam';
    const definition = { name: 't', columns: { kept: 'boolean' } };
    let committed = 0;
    for (let padding = 0; padding < 100; padding++) {
      const db = openDatabase(process.argv[1], { cacheSize: 0 });
      const table = db.table(definition);
      const nest = () => db.transaction(() => [table.add({ kept: false }), nest()]);
      const padded = (frames) => (frames > 0 ? [padded(frames - 1)] : nest());
      try {
        padded(padding);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
      try {
        table.add({ kept: true });
        committed++;
      } catch (error) {
        if (error.code !== 'MUST_REOPEN') throw error;
      }
      db.close();
    }
    console.log(committed);
  `;
  const path = tempPath();
  const { stdout, stderr } = runNode(['--stack-size=120', ...script(source, path)]);
  expect(stderr).toBe('');
  const rows = open(path)
    .table({ name: 't', columns: { kept: 'boolean' } })
    .scan();
  expect(Array.from(rows, (row) => row.kept)).toEqual(Array(Number(stdout)).fill(true));
});

describe('explicit transactions', () => {
  test('nest with each other and with callbacks, and may await', async () => {
    const path = tempPath();
    const db = open(path);
    const table = db.table(people);
    db.begin();
    table.add(person(1));
    await setImmediate();
    db.begin();
    db.transaction(() => table.add(person(2)));
    db.rollback();
    table.add(person(3));
    expect([db.inTransaction, open(crashedCopy(path)).table(people).count()]).toEqual([true, 0]);
    db.commit();
    const ages = Array.from(open(crashedCopy(path)).table(people).scan(), ({ age }) => age);
    expect([db.inTransaction, ages]).toEqual([false, [1, 3]]);
  });

  test('cannot be ended twice, or across a callback', () => {
    const db = open();
    const table = db.table(people);
    expect(() => db.commit()).toThrow(coded('NO_TRANSACTION'));
    expect(() => db.transaction(() => db.rollback())).toThrow(coded('NO_TRANSACTION'));
    const leftOpen = () => db.transaction(() => [db.begin(), table.add(person(1))]);
    expect(leftOpen).toThrow(coded('TRANSACTION_OPEN', 'never ended'));
    expect([db.inTransaction, table.count()]).toEqual([false, 0]);
  });

  test('are rolled back when a using block is left, and stop a plain close', () => {
    const path = tempPath();
    {
      using db = open(path);
      db.table(people);
      db.begin();
      db.table(people).add(person(1));
      expect(() => db.close()).toThrow(coded('TRANSACTION_OPEN'));
    }
    expect(open(path).table(people).count()).toBe(0);
  });
});

describe.each([
  ['a file', tempPath],
  ['memory', () => ':memory:'],
])('a snapshot in %s', (_name, makePath) => {
  const many = (first) => Array.from({ length: 3000 }, (_, index) => person(first + index));

  test('lasts through writes far larger than the cache, a migration and a drop', () => {
    const db = open(makePath(), { cacheSize: 0 });
    const table = db.table(people);
    table.addMany(many(0));
    const before = [...table.key('byAge').range()];
    using snapshot = db.snapshot();
    const reading = snapshot.table(people).key('byAge').range();
    const seen = [reading.next().value];
    db.transaction(() => before.map(({ id }) => table.update(id, { age: -id })));
    using later = db.snapshot();
    table.addColumn('height', 'integer', { fill: 1 });
    db.dropTable('people');
    db.table(people).addMany(many(5000));
    expect([...seen, ...reading]).toEqual(before);
    expect(
      later
        .table('people')
        .query({ where: { age: { lt: 0 } } })
        .count(),
    ).toBe(3000);
    expect([snapshot.tableNames(), snapshot.describe('people').columns.height]).toEqual([
      ['people'],
      undefined,
    ]);
  });

  test('sees only what was committed, cannot write, and ends when it is closed', () => {
    const db = open(makePath());
    db.table(people).add(person(1));
    db.begin();
    db.table(people).add(person(2));
    db.table({ name: 'new', columns: { a: 'text' } });
    const snapshot = db.snapshot();
    db.commit();
    const table = snapshot.table(people);
    expect([idsOf(table.scan()), snapshot.hasTable('new')]).toEqual([[1], false]);
    expect(() => table.add(person(3))).toThrow(coded('READ_ONLY', 'snapshot'));
    expect(() => snapshot.table({ name: 'new', columns: { a: 'text' } })).toThrow(
      coded('TABLE_NOT_FOUND'),
    );
    snapshot.close();
    expect(() => table.get(1)).toThrow(coded('CLOSED', 'snapshot'));
  });

  test('gives its pages back when it is closed', () => {
    const db = open(makePath());
    const table = db.table(people);
    table.addMany(many(0));
    const sizes = Array.from({ length: 12 }, (_, age) => {
      using _held = db.snapshot();
      db.transaction(() => Array.from(table.scan(), ({ id }) => table.update(id, { age })));
      return db.statistics().bytes;
    });
    expect(Math.max(...sizes)).toBeLessThan(2 * sizes[1]);
  });
});

describe('relaxed durability', () => {
  function relaxed() {
    const disk = new Disk();
    const db = disk.open({ durability: 'relaxed' });
    onTestFinished(() => db.close());
    const table = db.table(people);
    const calls = [];
    disk.onCall = (kind) => calls.push(kind);
    table.add(person(1));
    table.add(person(2));
    return { db, syncs: () => calls.filter((kind) => kind === 'sync').length };
  }

  test('leaves the sync to flush', () => {
    const { db, syncs } = relaxed();
    expect(syncs()).toBe(0);
    db.flush();
    db.flush();
    expect(syncs()).toBe(1);
  });

  test('syncs by itself once the program is idle', async () => {
    await expect.poll(relaxed().syncs, { timeout: 60_000 }).toBe(1);
  });
});
