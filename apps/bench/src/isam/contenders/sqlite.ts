import { openDurableSqlite } from '../../sqlite.js';
import type { Contender, Person } from '../contender.js';

// Pages of rows are better-sqlite3's fastest way through a table: `iterate` costs more a row.
const SCAN_PAGE = 1000;

export function openSqlite(path: string, cacheSize: number): Contender {
  const db = openDurableSqlite<Person>(path, cacheSize);
  db.exec(`
    CREATE TABLE IF NOT EXISTS people
      (id INTEGER PRIMARY KEY, last TEXT, first TEXT, city TEXT, age INTEGER);
    CREATE INDEX IF NOT EXISTS byName ON people (last, first);
  `);
  const insert = db.prepare('INSERT INTO people VALUES (?, ?, ?, ?, ?)');
  const get = db.prepare('SELECT * FROM people WHERE id = ?');
  const page = db.prepare(`SELECT * FROM people WHERE id > ? ORDER BY id LIMIT ${SCAN_PAGE}`);
  const range = db.prepare('SELECT * FROM people WHERE last >= ? ORDER BY last, first LIMIT ?');
  const count = db.prepare<{ n: number }>(
    'SELECT count(*) AS n FROM people WHERE last >= ? AND last < ?',
  );
  const at = db.prepare(
    'SELECT * FROM people WHERE id = (SELECT id FROM people ORDER BY last, first LIMIT 1 OFFSET ?)',
  );
  const search = db.prepare(
    'SELECT * FROM people WHERE age >= ? AND instr(city, ?) ORDER BY first, id LIMIT ?',
  );
  function insertAll(rows: Person[]): void {
    for (const { id, last, first, city, age } of rows) {
      insert.run(id, last, first, city, age);
    }
  }
  return {
    add: db.transaction(insertAll),
    load: db.transaction((rows: Person[]) => {
      db.exec('DROP INDEX byName');
      insertAll(rows);
      db.exec('CREATE INDEX byName ON people (last, first)');
    }),
    search: (age, part, limit) => search.all(age, part, limit),
    reading: db.transaction((work: () => number) => work()),
    get: (id) => get.get(id),
    scan(visit) {
      for (let rows = page.all(0); rows.length > 0; rows = page.all(rows[rows.length - 1].id)) {
        rows.forEach(visit);
      }
    },
    range: (last, limit, visit) => range.all(last, limit).forEach(visit),
    countBetween: (low, high) => count.get(low, high).n,
    at: (position) => at.get(position),
    close: () => db.close(),
  };
}
