import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '@kit/internal';
import { tempDir } from '@kit/internal/testing';
import { expect, onTestFinished } from 'vitest';
import { defineTable, openDatabase } from '../../src/index.js';

export const CLEAN = { ok: true, problems: [] };

export const people = defineTable({
  name: 'people',
  columns: {
    last: { type: 'text', length: 20 },
    first: 'text',
    age: 'integer',
    zip: { type: 'text', nullable: true },
  },
  keys: {
    byName: { segments: ['last', 'first'], unique: true },
    byAge: { segments: [{ column: 'age', descending: true }] },
    byZip: { segments: ['zip'], unique: true },
  },
});

export function person(number) {
  return { last: `Last${number}`, first: 'Al', age: number };
}

export function tempPath() {
  return join(tempDir(), 'app.kit');
}

/** Opens a database that, if the test leaves it open, must pass `check()` at the end. */
export function open(path = ':memory:', options = {}) {
  const db = openDatabase(path, options);
  onTestFinished(() => {
    try {
      expect(db.check()).toEqual(CLEAN);
    } catch (error) {
      if (codeOf(error) !== 'CLOSED') {
        throw error;
      }
    } finally {
      db.close();
    }
  });
  return db;
}

/** What a kill at this moment would leave, in a new folder. */
export function crashedCopy(path) {
  const copy = tempPath();
  copyFileSync(path, copy);
  if (existsSync(`${path}-log`)) {
    copyFileSync(`${path}-log`, `${copy}-log`);
  }
  return copy;
}

export function idsOf(rows) {
  return Array.from(rows, (row) => row.id);
}
