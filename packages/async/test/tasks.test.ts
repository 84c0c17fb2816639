import { AsyncLocalStorage } from 'node:async_hooks';
import { getEventListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { coded } from '@kit/internal/testing';
import { describe, expect, test, vi } from 'vitest';
import { TaskQueue } from '../src/index.js';
import { gate, isPending, manualQueue, range, recording } from './support.js';

function fullQueue(options = {}) {
  const queue = new TaskQueue({ concurrency: 1, ...options });
  const { open, opened } = gate();
  return { queue, open, blocker: queue.run(() => opened) };
}

describe('run', () => {
  test('gives what the function returns or throws, and goes on', async () => {
    const queue = new TaskQueue({ concurrency: 1 });
    const tasks = [() => 1, async () => 2, () => JSON.parse('{'), () => Promise.reject(), () => 5];
    const outcomes = await Promise.allSettled(tasks.map((task) => queue.run(task)));
    expect(outcomes.map(({ status, value }) => value ?? status)).toEqual([
      1,
      2,
      'rejected',
      'rejected',
      5,
    ]);
  });

  test('settles only when a manual completion port is dispatched', async () => {
    const queue = manualQueue();
    const result = queue.run(() => 1);
    queue.work.dispatch();
    expect(await isPending(result)).toBe(true);
    queue.completion.dispatch();
    expect(await result).toBe(1);
  });

  test('takes 200,000 tasks', async () => {
    const queue = new TaskQueue({ concurrency: 8 });
    const results = await Promise.all(range(200_000).map((index) => queue.run(async () => index)));
    expect(results.every((result, index) => result === index)).toBe(true);
  });

  test('lets timers fire during an endless chain of tasks', async () => {
    const queue = new TaskQueue();
    const signal = AbortSignal.timeout(5);
    const chain = async () => {
      for (;;) {
        await queue.run(() => {}, { signal });
      }
    };
    await expect(chain()).rejects.toThrow('timeout');
  });

  test.each(['serial', 'manual'])("keeps each caller's AsyncLocalStorage (%s)", async (work) => {
    const storage = new AsyncLocalStorage();
    const queue = new TaskQueue({ work });
    const read = () => storage.getStore();
    const provider = { doWork: (call) => call.complete(read()) };
    const results = range(6).map((index) =>
      storage.run(index, () => (index % 2 ? queue.run(read) : queue.begin(provider))),
    );
    if (work === 'manual') {
      queue.work.dispatch();
    }
    expect(await Promise.all(results)).toEqual(range(6));
  });

  test.each([
    ['a promise', [Promise.resolve()], 'The task must be a function'],
    ['a negative delay', [() => {}, { delay: -1 }], 'delay must be'],
    ['an endless delay', [() => {}, { delay: Number.POSITIVE_INFINITY }], 'delay must be'],
    ['a controller', [() => {}, { signal: new AbortController() }], 'signal must be'],
  ])('refuses %s', async (_, args, message) => {
    await expect(new TaskQueue().run(...args)).rejects.toEqual(coded('INVALID_ARGUMENT', message));
  });
});

describe('a signal', () => {
  test('rejects a task that waits in a full queue at once', async () => {
    const { queue } = fullQueue();
    const controller = new AbortController();
    const task = vi.fn();
    const waiting = [0, 3_600_000].map((delay) =>
      queue.run(task, { delay, signal: controller.signal }).catch((reason) => reason),
    );
    await sleep(1);
    controller.abort('enough');
    expect(await Promise.all(waiting)).toEqual(['enough', 'enough']);
    expect([queue.size, queue.work.ready, queue.work.delayed]).toEqual([1, 0, 0]);
    await expect(queue.run(task, { signal: controller.signal })).rejects.toBe('enough');
    expect(task).not.toHaveBeenCalled();
  });

  test('only tells a running task, which keeps its place until it ends', async () => {
    const queue = new TaskQueue({ concurrency: 1 });
    const controller = new AbortController();
    const { open, opened } = gate();
    const task = (context) => opened.then(() => context.signal.reason);
    const running = queue.run(task, { signal: controller.signal });
    const next = queue.run(() => {});
    await sleep(1);
    controller.abort('enough');
    expect([await isPending(running), await isPending(next)]).toEqual([true, true]);
    open();
    expect(await running).toBe('enough');
  });

  test('shared by many tasks has one listener, and none afterwards', async () => {
    const queue = new TaskQueue({ concurrency: 2 });
    const { signal } = new AbortController();
    const results = range(1000).map(() => queue.run(() => {}, { signal }));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await Promise.all(results);
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  });
});

describe('backpressure', () => {
  test('waitForRoom holds a producer to the limit', async () => {
    const queue = new TaskQueue({ concurrency: 2 });
    let largest = 0;
    for (const _ of range(50)) {
      await queue.waitForRoom(5);
      queue.run(() => sleep(1));
      largest = Math.max(largest, queue.size);
    }
    await queue.idle();
    expect([largest, queue.size]).toEqual([5, 0]);
  });

  test('maxSize refuses work until there is room', async () => {
    const { queue, open, blocker } = fullQueue({ maxSize: 1 });
    await expect(queue.run(() => {})).rejects.toEqual(coded('QUEUE_FULL'));
    expect(() => queue.begin({ doWork() {} })).toThrow(coded('QUEUE_FULL'));
    expect(() => queue.work.submit(() => {})).toThrow(coded('QUEUE_FULL'));
    open();
    await blocker;
    expect(await queue.run(() => 1)).toBe(1);
  });

  test('waiting can be given up', async () => {
    const { queue } = fullQueue();
    await expect(queue.idle({ signal: AbortSignal.timeout(2) })).rejects.toThrow('timeout');
    await expect(queue.waitForRoom(0)).rejects.toEqual(coded('INVALID_ARGUMENT'));
  });

  test('idle waits for delays, for both ports, and for what they add', async () => {
    const queue = new TaskQueue();
    const last = vi.fn();
    const second = () => void queue.run(last, { delay: 2 });
    queue.run(() => queue.completion.submit(second, { delay: 2 }), { delay: 2 });
    await queue.idle();
    expect(last).toHaveBeenCalledOnce();
  });
});

test('clear settles all that waits, spares what runs, and leaves the queue open', async () => {
  const { queue, open, blocker } = fullQueue();
  await sleep(1);
  const provider = recording({ doWork() {}, cancel() {} });
  const callback = vi.fn();
  const waiting = [queue.run(vi.fn()), queue.run(vi.fn(), { delay: 1e6 }), queue.begin(provider)];
  queue.work.submit(callback, { delay: 1e6 });
  queue.clear();
  const reasons = await Promise.all(waiting.map((promise) => promise.catch(({ code }) => code)));
  expect(reasons).toEqual(['CLEARED', 'CLEARED', 'CLEARED']);
  open('spared');
  expect([await blocker, await queue.run(() => 1)]).toEqual(['spared', 1]);
  expect([callback.mock.calls, provider.log]).toEqual([[[true]], ['cancel', 'cleanup']]);
});
