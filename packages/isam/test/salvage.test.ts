import { deepStrictEqual } from 'node:assert';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { coded, seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { openDatabase, salvageDatabase } from '../src/index.js';
import { archive, fill, ROWS, rowsIn } from './fixtures/archive.js';
import { CLEAN, crashedCopy, idsOf, open, people, person, tempPath } from './support/databases.js';
import { FormatReader } from './support/format-reader.js';

const PAGE = 4096;
const COUNT = 2000;
const pets = { name: 'pets', columns: { owner: 'integer', born: 'date' } };

/** A file with a history, so that its free pages hold old copies of rows. */
function lived(options = {}) {
  const path = tempPath();
  const db = open(path, options);
  const table = db.table(people);
  table.addMany(Array.from({ length: COUNT }, (_, index) => person(index)));
  db.table(pets).addMany(
    Array.from({ length: 600 }, (_, owner) => ({ owner, born: new Date(owner) })),
  );
  db.close();
  const later = open(path, options);
  later.transaction(() =>
    Array.from(later.table(people).scan(), ({ id }) =>
      id % 9 ? later.table(people).update(id, { first: 'Bo' }) : later.table(people).delete(id),
    ),
  );
  const rows = { people: [...later.table(people).scan()], pets: [...later.table(pets).scan()] };
  later.close();
  return { file: readFileSync(path), rows };
}

function salvaged(file, options = {}) {
  const [from, to] = [tempPath(), tempPath()];
  writeFileSync(from, file);
  const report = salvageDatabase(from, to, options);
  expect(readFileSync(from).equals(file)).toBe(true);
  return { ...report, db: open(to, { password: options.password }) };
}

const wiped = (file, ...pages) =>
  pages.reduce((copy, page) => copy.fill(0, page * PAGE, (page + 1) * PAGE), Buffer.from(file));
const pagesOf = (file) => new FormatReader(file).treePages;
const holding = (file, text) =>
  pagesOf(file).filter((page) => file.subarray(page * PAGE, (page + 1) * PAGE).includes(text));

test('whichever page is lost, the other rows are saved exactly, and the loss is counted', () => {
  const { file, rows } = lived();
  let losses = 0;
  for (let page = 0; page < file.length / PAGE; page++) {
    const { db, tables } = salvaged(wiped(file, page), { tables: [people, pets] });
    deepStrictEqual(tables.map(({ name }) => name).sort(), ['people', 'pets']);
    for (const { name, lostRows, doubtfulRows } of tables) {
      const saved = [...db.table(name).scan()];
      const ids = new Set(idsOf(saved));
      deepStrictEqual(
        saved,
        rows[name].filter(({ id }) => ids.has(id)),
      );
      deepStrictEqual(
        [lostRows ?? 0, doubtfulRows],
        [rows[name].length - saved.length, 0],
        `page ${page}`,
      );
      expect(lostRows ?? 0).toBeLessThan(400);
      losses += Number(lostRows > 0);
    }
    deepStrictEqual(db.check(), CLEAN);
    db.close();
  }
  expect(losses).toBeGreaterThan(8);
});

test('with both headers gone the rows are found, and flagged as possibly out of date', () => {
  const { file, rows } = lived();
  const { db, tables } = salvaged(wiped(file, 0, 1));
  deepStrictEqual([...db.table(people).scan()], rows.people);
  expect(tables[0]).toEqual({
    name: 'people',
    rows: rows.people.length,
    lostRows: undefined,
    doubtfulRows: rows.people.length,
  });
  expect(db.table(people).add(person(-1))).toBe(COUNT + 1);
});

test('a file cut short gives the rows that are left, and no older copy in their place', () => {
  const { file, rows } = lived();
  const { db, tables } = salvaged(file.subarray(0, file.length * 0.85));
  const saved = [...db.table(people).scan()];
  const ids = new Set(idsOf(saved));
  deepStrictEqual(
    saved,
    rows.people.filter(({ id }) => ids.has(id)),
  );
  expect(tables[0]).toMatchObject({ lostRows: rows.people.length - saved.length, doubtfulRows: 0 });
  expect(Math.min(saved.length, tables[0].lostRows)).toBeGreaterThan(200);
});

test('a table whose definition is lost is reported, and not guessed at', () => {
  const { file } = lived();
  const { tables, problems } = salvaged(wiped(file, ...holding(file, '"name":"people"')));
  expect([tables, problems.at(-1)]).toEqual([
    [],
    expect.stringContaining('list of tables is damaged'),
  ]);
});

test('an encrypted file is salvaged into one, also when its headers fail their checksums', () => {
  const secret = { password: 'secret', workFactor: 1 };
  const { file, rows } = lived({ ...secret, cipher: { keySize: 128 } });
  file.fill(0xaa, 0, 100).fill(0xaa, PAGE, PAGE + 100);
  expect(() => salvaged(file, { password: 'wrong' })).toThrow(coded('WRONG_PASSWORD'));
  expect(() => salvaged(file)).toThrow(coded('NOT_A_DATABASE', 'give its password'));
  const { db } = salvaged(file, secret);
  deepStrictEqual(
    [[...db.table(people).scan()], db.statistics().cipher.keySize],
    [rows.people, 128],
  );
});

test("an unclosed file's log is used, and computed keys wait for their application", () => {
  const path = tempPath();
  fill(open(path));
  const to = tempPath();
  expect(salvageDatabase(crashedCopy(path), to)).toEqual({
    tables: [{ name: 'archive', rows: 6, lostRows: 0, doubtfulRows: 0 }],
    problems: [],
  });
  const db = open(to);
  const states = () =>
    ['words', 'decades', 'paused'].map((key) => db.table('archive').key(key).status().state);
  expect(states()).toEqual(['online', 'suspended', 'suspended']);
  deepStrictEqual(rowsIn(db.table(archive)), ROWS);
  expect(states()).toEqual(['online', 'online', 'suspended']);
});

test('a row whose blob has lost a part is kept without it, and named', () => {
  const path = tempPath();
  const db = open(path);
  fill(db);
  db.close();
  const file = readFileSync(path);
  const saved = salvaged(wiped(file, holding(file, Buffer.of(248, 249, 250, 0, 1))[3]));
  expect(saved.problems).toContain('in row 4, the blob archive.scan is lost, and is now null');
  deepStrictEqual(rowsIn(saved.db.table(archive)), ROWS.with(3, { ...ROWS[3], scan: null }));
});

test('a file that is no database gives an error, and no copy', () => {
  const [from, to] = [tempPath(), tempPath()];
  writeFileSync(from, seeded(1).bytes(100_000));
  expect(() => salvageDatabase(from, to)).toThrow(coded('NOT_A_DATABASE'));
  expect(() => salvageDatabase(from, from, { overwrite: true })).toThrow(coded('LOCKED'));
  expect(readdirSync(dirname(to))).toEqual([]);
  expect(() => openDatabase(from)).toThrow(coded('NOT_A_DATABASE'));
});
