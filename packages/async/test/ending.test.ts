import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { coded, runNode, script } from '@kit/internal/testing';
import { describe, expect, test, vi } from 'vitest';
import { TaskQueue } from '../src/index.js';
import { gate, isPending, manualQueue, recording } from './support.js';

const HOUR = 3_600_000;
const codeOf = (promise) => promise.catch(({ code }) => code);

describe.each(['manual', 'immediate', 'serial', 'concurrent'])('terminating %s ports', (mode) => {
  const makeQueue = () => new TaskQueue({ work: mode, completion: mode });

  test('delivers every pending item once, work first, and resolves last', async () => {
    const queue = makeQueue();
    const seen = [];
    queue.completion.submit((canceled) => seen.push(`completion ${canceled}`), { delay: HOUR });
    queue.work.submit((canceled) => seen.push(`work ${canceled}`), { delay: HOUR });
    await queue.terminate();
    expect(seen).toEqual(['work true', 'completion true']);
  });

  test('settles tasks, scheduled calls, and calls with nothing scheduled', async () => {
    const queue = makeQueue();
    const onComplete = vi.fn();
    const providers = [(call) => call.schedule(HOUR), () => {}].map((begin) =>
      recording({ begin, doWork() {}, cancel() {} }),
    );
    const calls = providers.map((provider) => queue.begin(provider, { onComplete }));
    const codes = [queue.run(vi.fn(), { delay: HOUR }), ...calls].map(codeOf);
    await queue.terminate();
    expect(onComplete).toHaveBeenCalledTimes(2);
    expect(await Promise.all(codes)).toEqual(Array(3).fill('TERMINATED'));
    for (const { log } of providers) {
      expect(log).toEqual(['begin', 'cancel', 'cleanup']);
    }
  });

  test('works when empty, may be repeated, and refuses everything afterwards', async () => {
    const queue = makeQueue();
    await queue.terminate().then(() => queue.close());
    await queue.terminate();
    await expect(queue.run(() => {})).rejects.toEqual(coded('TERMINATED'));
    expect(() => queue.begin({ doWork() {} })).toThrow(coded('TERMINATED'));
    expect(() => queue.work.submit(() => {})).toThrow(coded('TERMINATED'));
    expect(() => queue.completion.submit(() => {})).toThrow(coded('TERMINATED'));
  });
});

describe('terminate', () => {
  test('tells running tasks, waits for them, and takes their completions', async () => {
    const queue = new TaskQueue({ completion: 'manual' });
    const callback = vi.fn();
    const running = queue.run(async ({ signal }) => {
      await once(signal, 'abort');
      await sleep(2);
      queue.completion.submit(callback);
      return signal.reason.code;
    });
    await sleep(1);
    await queue.terminate();
    expect([await running, callback.mock.calls]).toEqual(['TERMINATED', [[true]]]);
  });

  test('keeps results that were made and not yet delivered or fetched', async () => {
    const queue = manualQueue();
    const task = queue.run(() => 1);
    const call = queue.begin({ doWork: (control) => control.complete(), getResult: () => 2 });
    queue.work.dispatch();
    await queue.terminate();
    expect([await task, await call]).toEqual([1, 2]);
  });

  test('with a grace time gives up on functions that ignore it', async () => {
    const queue = new TaskQueue({ concurrency: 2 });
    const { open, opened } = gate();
    const provider = recording({ doWork: () => opened });
    const codes = [queue.run(() => opened), queue.begin(provider)].map(codeOf);
    const behind = vi.fn();
    queue.work.submit(behind);
    await sleep(1);
    expect(await isPending(queue.terminate())).toBe(true);
    await queue.terminate({ grace: 2 });
    expect(await Promise.all(codes)).toEqual(['TERMINATED', 'TERMINATED']);
    expect([behind.mock.calls, provider.log]).toEqual([[[true]], ['doWork']]);
    open();
    await sleep(1);
    expect([provider.log, queue.size, queue.work.running]).toEqual([['doWork', 'cleanup'], 0, 0]);
  });

  test("of a composite cancels its own items; the parent's run normally, none early", async () => {
    const parent = manualQueue();
    const composite = new TaskQueue({ work: parent.work, completion: parent.completion });
    const seen = [];
    const start = performance.now();
    for (const delay of [0, 20]) {
      parent.work.submit((canceled) => seen.push(`parent ${canceled}`), { delay });
      composite.work.submit((canceled) => seen.push(`composite ${canceled}`), { delay });
    }
    await composite.terminate();
    expect(seen.splice(0)).toEqual(['composite true', 'composite true']);
    while (parent.size > 0 && (await parent.work.waitForItem())) {
      parent.work.dispatch();
    }
    expect(seen).toEqual(['parent false', 'parent false']);
    expect(performance.now() - start).toBeGreaterThanOrEqual(20);
  });

  test('wakes an endless wait on its own queue, and not on the parent', async () => {
    const parent = manualQueue();
    const composite = new TaskQueue({ work: parent.work });
    const [onParent, onComposite] = [parent.work.waitForItem(), composite.work.waitForItem()];
    await composite.terminate();
    expect([await onComposite, await isPending(onParent)]).toEqual([false, true]);
    await parent.terminate();
    expect(await onParent).toBe(false);
  });

  test('leaves no timer to keep the process alive', () => {
    const source = `import { TaskQueue } from '@kit/async';
      const queue = new TaskQueue();
      queue.run(() => {}, { delay: ${HOUR} }).catch(({ code }) => console.log(code));
      await queue.terminate({ grace: ${HOUR} });`;
    expect(runNode(script(source), { timeout: 60_000 })).toMatchObject({
      status: 0,
      stdout: 'TERMINATED\n',
    });
  });
});

test('close cancels nothing, refuses new work, and lets calls reschedule', async () => {
  const queue = new TaskQueue({ concurrency: 1 });
  let rounds = 0;
  const task = queue.run(() => 'ran', { delay: 2 });
  const call = queue.begin({
    doWork: (control) => (++rounds < 3 ? control.schedule(1) : control.complete(rounds)),
  });
  const closed = queue[Symbol.asyncDispose]();
  await expect(queue.run(() => {})).rejects.toEqual(coded('CLOSED'));
  await closed;
  expect([call.getResult(), await task]).toEqual([3, 'ran']);
});
