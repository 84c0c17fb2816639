import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { coded, isWine, runNode } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { PageSpace } from '../src/storage/page-space.js';
import { idsOf, open, people, person, tempPath } from './support/databases.js';

const sizeOf = (path) => statSync(path).size;

describe('a database ten times its cache loads and reads within that cache plus a fixed amount', () => {
  const cacheSize = 32 * 2 ** 20;
  // Node 24 takes some 40 MB more for the same work, also with twice the rows.
  const allowance = Number.parseInt(process.versions.node, 10) >= 24 ? 140e6 : 100e6;

  function loadAndRead(filler) {
    const path = tempPath();
    const count = 700_000;
    const program = join(import.meta.dirname, 'programs/large.js');
    const { stdout, stderr } = runNode([program, path, `${cacheSize}`, `${count}`, filler]);
    expect(stderr).toBe('');
    const { atStart, peak, ...seen } = JSON.parse(stdout);
    expect(seen).toEqual({ scanned: count, fetched: count / 10, ok: true, reread: count });
    expect(sizeOf(path)).toBeGreaterThan(10 * cacheSize);
    return { atStart, peak };
  }

  // Wine's own memory would count too.
  test.skipIf(isWine)('counting the whole process, Node included', () => {
    expect(loadAndRead('titles').peak).toBeLessThan(cacheSize + allowance);
  });

  test("counting from Node's start, in a program that makes V8 enlarge its heap", () => {
    const { atStart, peak } = loadAndRead('numbers');
    expect(peak - atStart).toBeLessThan(cacheSize + allowance);
  });
});

function addPeople(db, count) {
  const table = db.table(people);
  db.transaction(() => {
    for (let number = 0; number < count; number++) {
      table.add({ ...person(number), first: 'x'.repeat(number % 50 === 0 ? 1000 : 40) });
    }
  });
}

function deletePeople(db, isDoomed) {
  const table = db.table(people);
  db.transaction(() => {
    for (const id of idsOf(table.scan()).filter(isDoomed)) {
      table.delete(id);
    }
  });
}

test('the pages of deleted rows are used again', () => {
  const path = tempPath();
  const db = open(path);
  addPeople(db, 20_000);
  const full = sizeOf(path);
  for (let round = 0; round < 5; round++) {
    deletePeople(db, () => true);
    addPeople(db, 20_000);
  }
  expect(sizeOf(path)).toBeLessThan(full * 1.1);
});

test('small commits without end do not grow the file or the log without end', () => {
  const path = tempPath();
  const db = open(path, { cacheSize: 0 });
  addPeople(db, 20_000);
  const full = sizeOf(path);
  for (let step = 0; step < 5000; step++) {
    db.table(people).update(1 + ((step * 7919) % 20_000), { age: step % 100 });
  }
  expect(sizeOf(path)).toBeLessThan(full * 1.3);
  expect(sizeOf(`${path}-log`)).toBeLessThanOrEqual(8 * 2 ** 20);
});

test('a log that fills up starts again', () => {
  const path = tempPath();
  const table = open(path).table(people);
  table.add(person(1));
  for (let age = 0; age < 2500; age++) {
    table.update(1, { age });
  }
  expect(sizeOf(`${path}-log`)).toBe(8 * 2 ** 20);
});

test('closing leaves one file, without the free pages at its end', () => {
  const path = tempPath();
  const db = open(path);
  addPeople(db, 20_000);
  deletePeople(db, () => true);
  db.close();
  expect(readdirSync(dirname(path))).toEqual(['app.kit']);
  expect(sizeOf(path)).toBeLessThan(10 * 4096);
});

test('no page is given out past 8 TiB', () => {
  const space = new PageSpace();
  space.pinnedEnd = 2 ** 43 / 4096 - 1;
  space.skipToEnd();
  expect(() => space.allocate()).toThrow(coded('LIMIT_REACHED', '8 TiB'));
});
