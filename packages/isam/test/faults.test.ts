import { deepStrictEqual, ok } from 'node:assert';
import { coded, seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { commitNext, createTables, entries, lastCommit, rowsAfter } from './programs/ledger.js';
import { CLEAN, people, person } from './support/databases.js';
import { CHANGING_CALLS, Disk, diskFull } from './support/disk.js';

/** Opens the disk, and demands the whole state of commit `returned` or of the one after. */
function verify(disk, returned) {
  using db = disk.open();
  const found = lastCommit(db);
  ok(found === returned || found === returned + 1, `found commit ${found}, not ${returned}`);
  deepStrictEqual([...db.table(entries).scan()], rowsAfter(found));
  deepStrictEqual(db.check(), CLEAN);
  return found;
}

test('a power cut before any write or sync, and again in recovery, loses no commit', () => {
  const random = seeded(1);
  const disk = new Disk();
  let returned = 0;
  let cuts = 0;
  let cutsInRecovery = 0;

  function cutPower(kind) {
    // Most writes are just one more spilled page, so the other calls get several tries.
    const tries = kind === 'write' ? 1 : 4;
    for (let attempt = 0; attempt < tries && CHANGING_CALLS.includes(kind); attempt++) {
      const survivor = disk.afterPowerCut(random);
      survivor.onCall = (inRecovery) => {
        if (CHANGING_CALLS.includes(inRecovery) && random.chance(0.03)) {
          verify(survivor.afterPowerCut(random), returned);
          cutsInRecovery++;
        }
      };
      verify(survivor, returned);
      cuts++;
    }
  }

  disk.onCall = cutPower;
  for (const commits of [3, 28]) {
    using db = disk.open();
    for (let count = 0; count < commits; count++) {
      returned = commitNext(db);
    }
  }
  cutPower('sync');
  expect(cuts).toBeGreaterThan(500);
  expect(cutsInRecovery).toBeGreaterThan(100);
});

/** Commits up to `last`, trying again after an error as a careful program would. */
function workThroughErrors(disk, last, afterError) {
  let db = null;
  let returned = 0;
  for (;;) {
    try {
      db ??= disk.open();
      returned = lastCommit(db);
      createTables(db);
      while (returned < last) {
        returned = commitNext(db);
      }
      const closing = db;
      db = null;
      closing.close();
      return;
    } catch (error) {
      if (error.code === 'MUST_REOPEN') {
        db.close();
        db = null;
      } else {
        deepStrictEqual(error.code, 'DISK_FULL', error);
        afterError(returned);
      }
    }
  }
}

test('an error from any one call loses nothing, and the work can go on', () => {
  const random = seeded(2);
  const last = 22;
  let calls = 0;
  const counted = new Disk();
  counted.onCall = () => calls++;
  workThroughErrors(counted, last, () => {});
  expect(calls).toBeGreaterThan(300);

  for (let failing = 0; failing < calls; failing++) {
    const disk = new Disk();
    let call = 0;
    disk.onCall = () => {
      if (call++ === failing) {
        throw diskFull();
      }
    };
    workThroughErrors(disk, last, (returned) => verify(disk.afterPowerCut(random), returned));
    expect(verify(disk.afterPowerCut(random), last), `call ${failing}`).toBe(last);
  }
});

function failNext(disk, failing) {
  disk.onCall = (kind) => {
    if (kind === failing) {
      disk.onCall = () => {};
      throw diskFull();
    }
  };
}

test('a small commit is one write and one sync', () => {
  const disk = new Disk();
  using db = disk.open();
  const table = db.table(people);
  table.add(person(1));
  const calls = [];
  disk.onCall = (kind) => calls.push(kind);
  db.transaction(() => [table.add(person(2)), table.delete(1)]);
  db.transaction(() => table.get(2));
  expect(calls).toEqual(['write', 'sync']);
});

test('after a failed sync nothing is read or written until the file is reopened', () => {
  const disk = new Disk();
  const db = disk.open();
  const table = db.table(people);
  failNext(disk, 'sync');
  expect(() => table.add(person(1))).toThrow(coded('DISK_FULL'));
  const calls = [];
  disk.onCall = (kind) => calls.push(kind);
  expect(() => table.add(person(2))).toThrow(coded('MUST_REOPEN', 'the disk is full'));
  expect(() => table.count()).toThrow(coded('MUST_REOPEN'));
  db.close();
  expect(calls).toEqual([]);
});

test('a change that stops halfway cannot be committed by catching its error', () => {
  const disk = new Disk();
  using db = disk.open();
  const table = db.table(entries);
  table.add({ commit: 1, label: 'kept', body: '' });
  const swallowing = () =>
    db.transaction(() => {
      failNext(disk, 'write');
      const spills = () => table.add({ commit: 2, label: 'lost', body: 'x'.repeat(500_000) });
      expect(spills).toThrow(coded('DISK_FULL'));
    });
  expect(swallowing).toThrow(coded('TRANSACTION_FAILED', 'the disk is full'));
  expect(Array.from(table.scan(), (row) => row.label)).toEqual(['kept']);
  expect(db.check()).toEqual(CLEAN);
});
