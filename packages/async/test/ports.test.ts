import { setTimeout as sleep } from 'node:timers/promises';
import { coded, runNode, script, seeded } from '@kit/internal/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { defaultQueue, setDefaultQueue, TaskQueue } from '../src/index.js';
import { isPending, manualQueue, range, spin } from './support.js';

function useFakeClock() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
}

async function mostAtOnce(port, count) {
  const started = [];
  let running = 0;
  let most = 0;
  const runs = range(count).map(
    (index) =>
      new Promise((resolve) =>
        port.submit(async () => {
          started.push(index);
          most = Math.max(most, ++running);
          await sleep(1);
          resolve(running--);
        }),
      ),
  );
  await Promise.all(runs);
  expect(started).toEqual(range(count));
  return most;
}

describe.each([
  ['work', 'concurrency'],
  ['completion', 'completionConcurrency'],
])('the %s port', (name, limitName) => {
  const portOf = (options) => new TaskQueue(options)[name];

  test('when immediate, has run an item by the time submit returns', () => {
    const seen = [];
    portOf({ [name]: 'immediate' }).submit((canceled) => seen.push(canceled));
    expect(seen).toEqual([false]);
  });

  test('when serial, runs one item at a time, in order', async () => {
    expect(await mostAtOnce(portOf({ [name]: 'serial' }), 20)).toBe(1);
  });

  test('when concurrent, fills its limit and never passes it', async () => {
    expect(await mostAtOnce(portOf({ [limitName]: 3 }), 20)).toBe(3);
  });

  test('when concurrent, never runs an item inside submit', () => {
    const callback = vi.fn();
    portOf({}).submit(callback);
    expect(callback).not.toHaveBeenCalled();
  });

  test('when manual, runs nothing until it is dispatched', async () => {
    const port = portOf({ [name]: 'manual' });
    const seen = [];
    for (const index of range(3)) {
      port.submit(() => seen.push(index));
    }
    await sleep(5);
    expect([seen, port.ready]).toEqual([[], 3]);
    expect([port.dispatch({ limit: 1 }), [...seen]]).toEqual([1, [0]]);
    expect([port.dispatch(), seen]).toEqual([2, [0, 1, 2]]);
  });
});

describe('delays', () => {
  test('of 100, 0 and 50 ms run as 0, 50 and 100', async () => {
    useFakeClock();
    const queue = new TaskQueue({ work: 'immediate' });
    const start = performance.now();
    const times = [];
    for (const delay of [100, 0, 50]) {
      queue.work.submit(() => times.push([delay, performance.now() - start]), { delay });
    }
    vi.runAllTimers();
    expect(times.map(String)).toEqual(['0,0', '50,50', '100,100']);
  });

  test('never end early by the real clock', async () => {
    const queue = new TaskQueue();
    const margins = range(200).map((index) => {
      const delay = index / 7;
      const start = performance.now();
      return queue.run(() => performance.now() - start - delay, { delay });
    });
    expect(Math.min(...(await Promise.all(margins)))).toBeGreaterThanOrEqual(0);
  });

  test.each(range(3))('give the order of a stable sort, less the aborted (seed %i)', (seed) => {
    useFakeClock();
    const random = seeded(seed);
    const queue = new TaskQueue({ work: 'immediate' });
    const plan = range(500).map((id) => ({ id, delay: 1 + random.below(40) }));
    const ran = [];
    const controllers = plan.map(({ id, delay }) => {
      const controller = new AbortController();
      queue.run(() => ran.push(id), { delay, signal: controller.signal }).catch(() => {});
      return controller;
    });
    for (const _ of range(250)) {
      random.pick(controllers).abort();
    }
    vi.runAllTimers();
    const kept = plan.filter(({ id }) => !controllers[id].signal.aborted);
    expect(ran).toEqual(kept.toSorted((a, b) => a.delay - b.delay).map(({ id }) => id));
  });

  test("may be longer than setTimeout's 25 days", () => {
    useFakeClock();
    const callback = vi.fn();
    new TaskQueue({ work: 'immediate' }).work.submit(callback, { delay: 2 ** 32 });
    vi.advanceTimersByTime(2 ** 32 - 1);
    expect(callback).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1);
    expect(callback).toHaveBeenCalledOnce();
  });

  test('end in a loop that never lets a timer fire', () => {
    const { work } = manualQueue();
    work.submit(() => {}, { delay: 2 });
    spin(3);
    expect(work.dispatch()).toBe(1);
  });
});

describe('dispatch', () => {
  test('stops when its budget is spent, having started at least one item', () => {
    useFakeClock();
    const { work } = manualQueue();
    for (const _ of range(10)) {
      work.submit(() => vi.advanceTimersByTime(2));
    }
    expect([5, 0, 100].map((budget) => work.dispatch({ budget }))).toEqual([3, 1, 6]);
  });

  test('leaves new items for the next frame, unless it has a budget', () => {
    const { work } = manualQueue();
    const again = () => work.submit(again);
    again();
    expect(work.dispatch()).toBe(1);
    expect(work.dispatch({ budget: 60_000, limit: 5 })).toBe(5);
  });

  test('can wait for an item, for a time, or for a signal', async () => {
    const { work } = manualQueue();
    expect(await work.waitForItem({ timeout: 5 })).toBe(false);
    await expect(work.waitForItem({ signal: AbortSignal.timeout(5) })).rejects.toThrow('timeout');
    const waiting = work.waitForItem();
    expect(await isPending(waiting)).toBe(true);
    work.submit(() => {}, { delay: 5 });
    expect(await waiting).toBe(true);
  });

  test('in a waiting loop lets timers run', async () => {
    const queue = manualQueue();
    queue.begin({ doWork: (call) => call.schedule() });
    setTimeout(() => queue.terminate(), 5);
    while (await queue.work.waitForItem()) {
      queue.work.dispatch();
    }
    expect(queue.size).toBe(0);
  });

  test('is refused on a port that runs by itself', async () => {
    const { work } = new TaskQueue();
    expect(() => work.dispatch()).toThrow(coded('WRONG_MODE', 'concurrent'));
    await expect(work.waitForItem()).rejects.toEqual(coded('WRONG_MODE'));
  });
});

describe('a composite queue', () => {
  test('has its items run by whoever dispatches the shared port', async () => {
    const parent = manualQueue();
    const composite = new TaskQueue({ work: parent.completion, completion: parent.completion });
    const result = composite.run(() => 'ran');
    expect(parent.work.dispatch()).toBe(0);
    expect(parent.completion.dispatch({ budget: 60_000 })).toBe(2);
    expect([await result, parent.size]).toEqual(['ran', 0]);
  });

  test('counts against the limit of the port that it shares', async () => {
    const parent = new TaskQueue({ concurrency: 2 });
    const composite = new TaskQueue({ work: parent.work });
    const count = () => sleep(1).then(() => parent.work.running);
    const counts = range(20).map((index) => (index % 2 ? parent : composite).run(count));
    expect(Math.max(...(await Promise.all(counts)))).toBe(2);
  });
});

describe('monitors', () => {
  test('hear of each item once, and removing one leaves the others', () => {
    const queue = manualQueue();
    const [first, second] = [[], []];
    const remove = queue.monitor((port) => first.push(port));
    queue.monitor((port) => second.push(port));
    queue.run(() => {});
    remove();
    queue.work.dispatch();
    expect([first, second]).toEqual([['work'], ['work', 'completion']]);
  });

  test('hear of a delayed item when it is due, and before an immediate one runs', async () => {
    const queue = new TaskQueue({ work: 'immediate' });
    const seen = [];
    queue.monitor((port) => seen.push(port));
    const done = queue.run(() => seen.push('ran'), { delay: 5 });
    expect(seen).toEqual([]);
    await done;
    expect(seen).toEqual(['work', 'ran', 'completion']);
  });

  test('of every queue that shares a port are told, each under its own name for it', () => {
    const parent = manualQueue();
    const composite = new TaskQueue({ completion: parent.work });
    const seen = [];
    parent.monitor((port) => seen.push(`parent ${port}`));
    composite.monitor((port) => seen.push(`composite ${port}`));
    parent.work.submit(() => {});
    expect(seen).toEqual(['parent work', 'composite completion']);
  });

  test('may dispatch the port, or throw, and the item still runs once', async () => {
    const onError = vi.fn();
    const queue = manualQueue({ onError });
    queue.monitor(() => JSON.parse('{'));
    queue.monitor((port) => queue[port].dispatch());
    const task = vi.fn(() => 1);
    expect(await queue.run(task)).toBe(1);
    expect([task.mock.calls.length, onError.mock.calls.length]).toEqual([1, 2]);
  });
});

test('an error in a submitted callback is uncaught by default', () => {
  const source = `import { TaskQueue } from '@kit/async';
    new TaskQueue().work.submit(() => { throw new Error('nobody took this'); });`;
  const { status, stderr } = runNode(script(source));
  expect([status, stderr]).toEqual([1, expect.stringContaining('Error: nobody took this')]);
});

test('the default queue is concurrent, and can be replaced or removed', () => {
  const original = defaultQueue();
  expect([original.work.mode, original.completion.mode]).toEqual(['concurrent', 'concurrent']);
  expect(defaultQueue()).toBe(original);
  const other = manualQueue();
  setDefaultQueue(other);
  expect(defaultQueue()).toBe(other);
  setDefaultQueue(null);
  expect(defaultQueue).toThrow(coded('NO_QUEUE'));
  expect(() => setDefaultQueue({})).toThrow(coded('INVALID_ARGUMENT'));
});

test.each([
  [{ concurrency: 0 }, 'concurrency must be'],
  [{ concurrency: '8' }, 'concurrency must be'],
  [{ work: 'parallel' }, 'work must be one of'],
  [{ work: 'serial', concurrency: 2 }, 'the work port is serial'],
  [{ completion: manualQueue().work, completionConcurrency: 2 }, 'completion port is shared'],
  [{ concurency: 2 }, 'unknown option'],
])('bad options are refused: %#', (options, message) => {
  expect(() => new TaskQueue(options)).toThrow(coded('INVALID_ARGUMENT', message));
});
