import { loadPeer } from './peers.js';

interface Statement<Result> {
  run(...values: unknown[]): { lastInsertRowid: number };
  get(...values: unknown[]): Result;
  all(...values: unknown[]): Result[];
  pluck(): Statement<Result>;
}

/** `Row` is what a statement gives, unless it says otherwise. */
export interface Sqlite<Row> {
  exec(sql: string): void;
  prepare<Result = Row>(sql: string): Statement<Result>;
  transaction<Work>(work: Work): Work;
  close(): void;
}

export function openDurableSqlite<Row>(path: string, cacheSize: number): Sqlite<Row> {
  const Database = loadPeer<new (path: string) => Sqlite<Row>>('better-sqlite3');
  const db = new Database(path);
  db.exec(`
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = FULL;
    PRAGMA cache_size = -${Math.floor(cacheSize / 1024)};
  `);
  return db;
}
