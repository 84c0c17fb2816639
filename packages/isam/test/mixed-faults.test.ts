import { deepStrictEqual, ok } from 'node:assert';
import { codeOf } from '@kit/internal';
import { seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { IsamError } from '../src/index.js';
import { CLEAN } from './support/databases.js';
import { CHANGING_CALLS, Disk, diskFull } from './support/disk.js';
import {
  expectedStates,
  FIRST_PASSWORD,
  fingerprint,
  PASSWORD_STEP,
  SECOND_PASSWORD,
  SESSIONS,
  STEPS,
  teach,
} from './support/mixed-workload.js';

const STATES = expectedStates();

const MODES = {
  plain: {},
  encrypted: { password: FIRST_PASSWORD, workFactor: 1 },
  relaxed: { durability: 'relaxed' },
};

/** Opens with the password that `done` steps have left, or with either while it is changing. */
function reopen(disk, options, done) {
  const second = { ...options, password: options.password && SECOND_PASSWORD };
  try {
    return disk.open(done > PASSWORD_STEP ? second : options);
  } catch (error) {
    if (codeOf(error) === 'WRONG_PASSWORD' && done === PASSWORD_STEP) {
      return disk.open(second);
    }
    throw error;
  }
}

/** Demands a sound file with the state of some step from `least` to the one under way. */
function verify(disk, options, least, done) {
  using db = reopen(disk, options, done);
  ok(STATES.slice(least, done + 2).includes(fingerprint(db)), `a wrong state after step ${done}`);
  deepStrictEqual(db.check(), CLEAN);
}

test.each(Object.keys(MODES))(
  '%s: a power cut at any call, and again in recovery, is safe',
  (mode) => {
    const options = MODES[mode];
    const random = seeded(mode.length);
    const disk = new Disk();
    let done = 0;
    let durable = 0;
    const points = { inWork: 0, inRecovery: 0 };

    disk.onCall = (kind) => {
      if (!CHANGING_CALLS.includes(kind)) {
        return;
      }
      points.inWork++;
      // Most writes are just one more spilled page, so the other calls get several tries.
      for (let tries = kind === 'write' ? 1 : 3; tries > 0; tries--) {
        const survivor = disk.afterPowerCut(random);
        survivor.onCall = (inRecovery) => {
          if (CHANGING_CALLS.includes(inRecovery) && random.chance(0.16)) {
            verify(survivor.afterPowerCut(random), options, durable, done);
            points.inRecovery++;
          }
        };
        verify(survivor, options, durable, done);
      }
    };
    for (const steps of SESSIONS) {
      const db = reopen(disk, options, done);
      teach(db);
      for (const step of steps) {
        step(db, options.password !== undefined);
        done++;
        if (mode !== 'relaxed' || done % 5 === 0) {
          db.flush();
          durable = done;
        }
      }
      db.close();
      durable = done;
    }
    verify(disk.afterPowerCut(random), options, STEPS.length, STEPS.length);
    expect(points.inWork).toBeGreaterThan(250);
    expect(points.inRecovery).toBeGreaterThan(450);
  },
);

/** Runs the steps from `first` up to `end`, trying again after an error as a careful program would. */
function workThroughErrors(disk, options, [first, end], afterError) {
  let db = null;
  let done = first;
  for (;;) {
    try {
      if (!db) {
        db = reopen(disk, options, done);
        // The commit whose sync failed may be there, and must not be made twice.
        const isAhead = STATES[done + 1] !== STATES[done] && fingerprint(db) === STATES[done + 1];
        done += Number(isAhead);
      }
      teach(db);
      for (; done < end; done++) {
        STEPS[done](db, options.password !== undefined);
      }
      const closing = db;
      db = null;
      closing.close();
      return;
    } catch (error) {
      if (codeOf(error) === 'MUST_REOPEN') {
        db.close();
        db = null;
      } else {
        ok(['DISK_FULL', 'IO_ERROR'].includes(codeOf(error)), error);
        afterError(done);
      }
    }
  }
}

test('an error from any one call loses nothing, and the work can go on', () => {
  const options = MODES.encrypted;
  const random = seeded(1);
  const start = new Disk();
  let failures = 0;
  for (const steps of SESSIONS) {
    const first = STEPS.indexOf(steps[0]);
    const span = [first, first + steps.length];
    const before = Buffer.from(start.data.seen.view());
    let calls = 0;
    start.onCall = () => calls++;
    workThroughErrors(start, options, span, () => {});
    for (let failing = 0; failing < calls; failing++, failures++) {
      const disk = new Disk(before);
      let call = 0;
      disk.onCall = (kind) => {
        if (call++ === failing) {
          throw kind === 'write' ? diskFull() : new IsamError('IO_ERROR', 'the disk failed');
        }
      };
      workThroughErrors(disk, options, span, (done) =>
        verify(disk.afterPowerCut(random), options, done, done),
      );
      verify(disk.afterPowerCut(random), options, span[1], span[1]);
    }
  }
  expect(failures).toBeGreaterThan(450);
});
