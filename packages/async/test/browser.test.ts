import { bundle, hasBrowser, openPage } from '@kit/internal/browser';
import { describe, expect, test } from 'vitest';

const SOURCE = "import * as kit from '@kit/async'; globalThis.kit = kit;";

describe.skipIf(!hasBrowser)('in Chromium', () => {
  test('tasks, delays, signals and terminate work, and WorkerPool says why it cannot', async () => {
    const page = await openPage(SOURCE);
    const seen = await page.evaluate(async () => {
      const queue = new kit.TaskQueue({ concurrency: 2 });
      const outcomes = [
        queue.run(() => 'ran', { delay: 5 }),
        queue.run(() => {}, { delay: 1e6, signal: AbortSignal.timeout(5) }).catch((e) => e.name),
      ];
      const late = queue.run(() => {}, { delay: 1e6 }).catch(({ code }) => code);
      await Promise.all(outcomes);
      await queue.terminate();
      const pool = (async () => new kit.WorkerPool(location.href))().catch(({ code }) => code);
      return Promise.all([...outcomes, late, pool]);
    });
    expect(seen).toEqual(['ran', 'TimeoutError', 'TERMINATED', 'UNSUPPORTED']);
  });

  test('a game loop takes one step of a call in each frame', async () => {
    const page = await openPage(SOURCE);
    const frames = await page.evaluate(() => {
      const queue = new kit.TaskQueue({ work: 'manual', completion: 'manual' });
      const stepFrames = [];
      let frame = 0;
      requestAnimationFrame(function loop() {
        frame++;
        queue.work.dispatch();
        queue.completion.dispatch({ budget: 2 });
        requestAnimationFrame(loop);
      });
      return queue.begin({
        doWork: (call) =>
          stepFrames.push(frame) < 4 ? call.schedule() : call.complete(stepFrames),
      });
    });
    expect(frames).toEqual([1, 2, 3, 4]);
  });

  test('the page keeps painting while a call reschedules without end', async () => {
    const page = await openPage(SOURCE);
    const status = await page.evaluate(async () => {
      const call = kit.defaultQueue().begin({ doWork: (control) => control.schedule() });
      for (let frame = 0; frame < 5; frame++) {
        await new Promise(requestAnimationFrame);
      }
      call.cancel();
      return call.status;
    });
    expect(status).toBe('canceled');
  });
});

test('a bundle that uses only queues leaves the pool out', async () => {
  const options = { platform: 'browser', minify: true };
  expect(await bundle(SOURCE, options)).toContain('worker_threads');
  const queues = await bundle("export { TaskQueue } from '@kit/async';", options);
  expect(queues).not.toContain('worker_threads');
});
