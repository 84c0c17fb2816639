import { deepStrictEqual } from 'node:assert';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { seeded, startNode } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { openDatabase } from '../src/index.js';
import { createTables, entries, lastCommit, rowsAfter } from './programs/ledger.js';
import { CLEAN, tempPath } from './support/databases.js';

const WRITER = join(import.meta.dirname, 'programs/writer.js');
const KILLS = 50;

test(`a writer killed at ${KILLS} random moments keeps each returned commit, whole`, async () => {
  const path = tempPath();
  const random = seeded(1);
  {
    using db = openDatabase(path);
    createTables(db);
  }
  let known = 0;
  let recoveries = 0;
  for (let kill = 0; kill < KILLS; kill++) {
    const writer = await startNode([WRITER, path]);
    await delay(random.below(250));
    const printed = (await writer.kill()).trim().split('\n').map(Number);
    expect(await writer.closed, 'how the writer ended').not.toEqual([1, null]);
    known = Math.max(known, printed.at(-1));
    recoveries += existsSync(`${path}-log`) ? 1 : 0;

    // Reading leaves the recovery to the next writer, which may be killed in the middle of it.
    using db = openDatabase(path, { readOnly: random.chance(0.7) });
    const found = lastCommit(db);
    expect([known, known + 1]).toContain(found);
    deepStrictEqual([...db.table(entries).scan()], rowsAfter(found));
    expect(db.check()).toEqual(CLEAN);
    known = found;
  }
  expect(known).toBeGreaterThan(KILLS);
  expect(recoveries).toBeGreaterThan(KILLS / 5);
  openDatabase(path).close();
  expect(readdirSync(dirname(path))).toEqual(['app.kit']);
});
