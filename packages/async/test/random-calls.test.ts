import { setImmediate } from 'node:timers/promises';
import { seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { TaskQueue } from '../src/index.js';
import { range } from './support.js';

const MODES = ['manual', 'immediate', 'serial', 'concurrent'];

/** A provider that acts at random, and notes each broken guarantee in `faults`. */
function unrulyProvider(random, faults) {
  const counts = { begin: 0, doWork: 0, getResult: 0, cancel: 0, cleanup: 0, onComplete: 0 };
  const active = new Set();

  function enter(name) {
    if (counts.cleanup > 0) {
      faults.push(`${name} after cleanup`);
    }
    if (++counts[name] > 1 && name !== 'doWork') {
      faults.push(`${name} twice`);
    }
    if (name !== 'cancel' && active.size > 0) {
      faults.push(`${name} during ${[...active]}`);
    }
  }

  function step(name) {
    return (call) => {
      enter(name);
      active.add(name);
      const act = () => {
        try {
          return random.pick([
            () => call.schedule(),
            () => call.schedule(),
            () => call.schedule(0.5),
            () => call.complete(1),
            () => call.abort(),
            () => JSON.parse('{'),
            () => 'pending',
          ])();
        } finally {
          active.delete(name);
        }
      };
      return random.chance(0.4) ? setImmediate().then(act) : act();
    };
  }

  const provider = {
    begin: step('begin'),
    doWork: step('doWork'),
    cancel: random.chance(0.5) ? step('cancel') : undefined,
    getResult: random.chance(0.5) ? () => enter('getResult') : undefined,
    cleanup: () => enter('cleanup'),
  };
  return { provider, counts };
}

function tryToFetch(call) {
  try {
    call.getResult();
  } catch {
    // Most calls here are pending or have failed.
  }
}

test.each(range(64))('the guarantees hold under random use (seed %i)', async (seed) => {
  const random = seeded(seed);
  const [work, completion] = [MODES[seed % 4], MODES[(seed >> 2) % 4]];
  const queue = new TaskQueue({ work, completion, onError() {} });
  const faults = [];
  const begun = [];

  function begin() {
    const { provider, counts } = unrulyProvider(random, faults);
    const onComplete = (call) => {
      counts.onComplete++;
      if (random.chance(0.5)) {
        tryToFetch(call);
      }
    };
    begun.push({ counts, call: queue.begin(provider, { onComplete }) });
  }

  const recent = () => random.pick(begun.slice(-5)).call;
  const dispatch = (port) => port.mode === 'manual' && port.dispatch({ limit: 2 });
  const moves = [
    begin,
    begin,
    () => dispatch(queue.work),
    () => dispatch(queue.completion),
    () => tryToFetch(recent()),
    () => random.chance(0.5) && recent().cancel(),
    () => random.chance(0.2) && recent().close(),
    () => random.chance(0.1) && queue.clear(),
  ];
  begin();
  for (const _ of range(300)) {
    random.pick(moves)();
    if (random.chance(0.2)) {
      await setImmediate();
    }
  }
  await queue.terminate();

  for (const { call, counts } of begun) {
    expect(call.status).not.toBe('pending');
    call.close();
    expect(counts).toMatchObject({ begin: 1, cleanup: 1, onComplete: 1 });
  }
  expect(faults).toEqual([]);
  for (const port of [queue.work, queue.completion]) {
    expect([port.ready, port.delayed, port.running]).toEqual([0, 0, 0]);
  }
});
