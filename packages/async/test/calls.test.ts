import { getEventListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { coded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { TaskQueue } from '../src/index.js';
import { gate, isPending, manualQueue, range, recording } from './support.js';

function answering(value = 12345678) {
  return recording({
    begin: (call) => call.schedule(),
    doWork: (call) => call.complete(),
    getResult: () => value,
  });
}

describe('the steps of a call', () => {
  test('are begin, doWork, getResult and cleanup', async () => {
    const provider = answering();
    const call = new TaskQueue().begin(provider);
    expect(provider.log).toEqual(['begin']);
    expect(await call).toBe(12345678);
    expect(provider.log).toEqual(['begin', 'doWork', 'getResult', 'cleanup']);
  });

  test('run with the provider as this, so it may be a class', async () => {
    class Doubler {
      #base = 21;
      doWork(call) {
        call.complete(this.#base);
      }
      getResult(value) {
        return value + this.#base;
      }
    }
    expect(await new TaskQueue().begin(new Doubler())).toBe(42);
  });

  test('repeat doWork when it reschedules, and take the sum of the delays', async () => {
    let rounds = 0;
    const provider = recording({
      doWork: (call) => (++rounds < 5 ? call.schedule(10) : call.complete(rounds)),
    });
    const start = performance.now();
    expect(await new TaskQueue().begin(provider)).toBe(5);
    expect(performance.now() - start).toBeGreaterThanOrEqual(40);
    expect(provider.log).toEqual([...Array(5).fill('doWork'), 'cleanup']);
  });

  test('reschedule 100,000 times on an immediate port without overflowing the stack', () => {
    const queue = new TaskQueue({ work: 'immediate', completion: 'immediate' });
    let rounds = 0;
    const call = queue.begin({
      doWork: (control) => (++rounds < 100_000 ? control.schedule() : control.complete(rounds)),
    });
    expect(call.getResult()).toBe(100_000);
  });

  test('run only in the dispatch of their own manual port', () => {
    const queue = manualQueue();
    const provider = recording({ doWork: (call) => call.complete() });
    const call = queue.begin(provider, { onComplete: () => provider.log.push('callback') });
    expect(queue.completion.dispatch()).toBe(0);
    expect([call.status, provider.log]).toEqual(['pending', []]);
    queue.work.dispatch();
    expect([call.status, provider.log]).toEqual(['succeeded', ['doWork', 'cleanup']]);
    expect(queue.work.dispatch()).toBe(0);
    queue.completion.dispatch();
    expect(provider.log).toEqual(['doWork', 'cleanup', 'callback']);
  });

  test('of concurrent calls end once each and leave both ports empty', async () => {
    const queue = new TaskQueue({ concurrency: 3 });
    const ended = [];
    const calls = range(50).map((index) =>
      queue.begin(answering(index), { onComplete: () => ended.push(index) }),
    );
    expect(await Promise.all(calls)).toEqual(range(50));
    expect(ended).toEqual(range(50));
    for (const port of [queue.work, queue.completion]) {
      expect([port.ready, port.delayed, port.running]).toEqual([0, 0, 0]);
    }
  });

  test('never let getResult, cleanup or the next doWork overlap doWork', async () => {
    const queue = new TaskQueue({ completion: 'immediate' });
    let rounds = 0;
    const provider = recording({
      async doWork(call) {
        ++rounds === 1 ? call.schedule() : call.complete();
        await sleep(5);
        provider.log.push('end');
      },
      getResult: () => 1,
    });
    await queue.begin(provider, { onComplete: (call) => call.getResult() });
    expect(provider.log).toEqual(['doWork', 'end', 'doWork', 'end', 'getResult', 'cleanup']);
  });

  test('may start again on the same provider once the result is fetched', async () => {
    const provider = answering(7);
    const queue = new TaskQueue();
    expect([await queue.begin(provider), await queue.begin(provider)]).toEqual([7, 7]);
    expect(provider.log.filter((step) => step === 'cleanup')).toHaveLength(2);
  });
});

describe('the outcome', () => {
  const failure = new Error('no');
  const fail = () => {
    throw failure;
  };

  test.each([
    ['begin', { begin: fail }],
    ['async begin', { begin: async () => fail() }],
    ['doWork', { doWork: fail }],
    ['async doWork', { doWork: async () => fail() }],
    ['fail', { doWork: (call) => call.fail(failure) }],
  ])('is the error from %s, as often as it is asked for', async (_, steps) => {
    const provider = recording({ ...steps, getResult() {} });
    const call = new TaskQueue().begin(provider);
    await expect(call).rejects.toBe(failure);
    expect([call.status, call.error]).toEqual(['failed', failure]);
    expect(() => call.getResult()).toThrow(failure);
    expect(() => call.getResult()).toThrow(failure);
    expect(provider.log.slice(1)).toEqual(['cleanup']);
  });

  test('may be given inside begin', () => {
    const call = manualQueue().begin({ begin: (control) => control.complete('early') });
    expect(call.getResult()).toBe('early');
  });

  test('is the first one given', async () => {
    const answers = [];
    const call = new TaskQueue().begin({
      doWork(control) {
        answers.push(control.complete(1), control.complete(2), control.fail(failure));
        answers.push(control.abort(), control.schedule());
      },
    });
    expect(await call).toBe(1);
    expect(answers).toEqual([true, false, false, false, false]);
  });

  test('is an error if doWork forgets to give one', async () => {
    await expect(new TaskQueue().begin({ doWork() {} })).rejects.toEqual(coded('NOT_COMPLETED'));
  });

  test("may come later if doWork returns 'pending', which frees the port", async () => {
    const queue = new TaskQueue({ work: 'serial' });
    const started = gate();
    const call = queue.begin({
      doWork(control) {
        started.open(control);
        return 'pending';
      },
    });
    const control = await started.opened;
    expect(await queue.run(() => call.status)).toBe('pending');
    control.complete('late');
    expect(await call).toBe('late');
  });

  test('is an error after a second schedule', async () => {
    const begin = (call) => [call.schedule(), call.schedule()];
    const provider = recording({ begin, doWork() {} });
    await expect(new TaskQueue().begin(provider)).rejects.toEqual(coded('ALREADY_SCHEDULED'));
    expect(provider.log).toEqual(['begin', 'cleanup']);
  });

  test('is not changed by errors after it, which go to onError', async () => {
    const errors = [];
    const queue = new TaskQueue({ onError: (error) => errors.push(error) });
    const provider = { doWork: (call) => call.complete(1) && fail(), cleanup: async () => fail() };
    expect(await queue.begin(provider, { onComplete: fail })).toBe(1);
    await queue.idle();
    expect(errors).toEqual([failure, failure, failure]);
  });

  test('can be awaited inside the callback, and with catch and finally', async () => {
    const queue = new TaskQueue({ completion: 'serial' });
    const seen = [];
    const call = queue.begin(answering(3), { onComplete: async (self) => seen.push(await self) });
    expect(await call.finally(() => seen.push('finally'))).toBe(3);
    expect(await queue.begin({ begin: fail }).catch((error) => error)).toBe(failure);
    expect(seen.toSorted()).toEqual([3, 'finally']);
  });
});

describe('fetching', () => {
  test('while pending is refused as often as it is tried', () => {
    const queue = manualQueue();
    const call = queue.begin(answering());
    expect(() => call.getResult()).toThrow(coded('PENDING'));
    expect(() => call.getResult()).toThrow(coded('PENDING'));
    queue.work.dispatch();
    expect(call.getResult()).toBe(12345678);
  });

  test('twice is refused, but awaiting gives the same result again', async () => {
    const provider = answering({});
    const queue = new TaskQueue({ work: 'immediate' });
    const call = queue.begin(provider);
    const result = call.getResult();
    expect(() => call.getResult()).toThrow(coded('ALREADY_FETCHED'));
    expect(await call).toBe(result);
    expect(provider.log).toEqual(['begin', 'doWork', 'getResult', 'cleanup']);
  });

  test('no result may be repeated', () => {
    const call = manualQueue().begin({ begin: (control) => control.complete() });
    expect([call.getResult(), call.getResult()]).toEqual([undefined, undefined]);
  });

  test('under the wrong identity loses nothing', () => {
    const queue = new TaskQueue({ work: 'immediate' });
    const provider = { ...answering(), identity: answering };
    const call = queue.begin(provider);
    expect(() => call.getResult(recording)).toThrow(coded('WRONG_IDENTITY'));
    expect(provider.log).toEqual(['begin', 'doWork']);
    expect(call.getResult(answering)).toBe(12345678);

    const unnamed = answering(5);
    expect(queue.begin(unnamed).getResult(unnamed)).toBe(5);
  });

  test('that throws is not tried again, and still cleans up', async () => {
    const getResult = () => JSON.parse('{');
    const provider = recording({ begin: (call) => call.complete(), getResult });
    const call = new TaskQueue().begin(provider);
    expect(() => call.getResult()).toThrow(SyntaxError);
    await expect(call).rejects.toThrow(SyntaxError);
    expect(provider.log).toEqual(['begin', 'getResult', 'cleanup']);
  });

  test('is given up by closing, which lets cleanup run', async () => {
    const queue = new TaskQueue();
    const provider = answering();
    const call = queue.begin(provider);
    await queue.idle();
    expect(provider.log).toEqual(['begin', 'doWork']);
    call[Symbol.dispose]();
    call.close();
    expect(provider.log).toEqual(['begin', 'doWork', 'cleanup']);
    expect(() => call.getResult()).toThrow(coded('CLOSED'));
  });
});

describe('cancelling', () => {
  test('shows in the status, the callback and the result; cancel and cleanup run once', async () => {
    const provider = recording({
      begin: (call) => call.schedule(3_600_000),
      doWork() {},
      cancel: (call) => call.abort(),
    });
    const queue = new TaskQueue();
    const seen = [];
    const call = queue.begin(provider, { onComplete: ({ status }) => seen.push(status) });
    call.cancel();
    call.cancel();
    expect([call.status, queue.work.delayed]).toEqual(['canceled', 0]);
    expect(() => call.getResult()).toThrow(coded('CANCELED'));
    await expect(call).rejects.toEqual(coded('CANCELED'));
    expect([seen, provider.log]).toEqual([['canceled'], ['begin', 'cancel', 'cleanup']]);
  });

  test('only asks: the provider may still succeed', async () => {
    const provider = recording({ doWork: (call) => call.complete('done'), cancel() {} });
    const call = new TaskQueue().begin(provider);
    call.cancel();
    call.cancel();
    expect(await call).toBe('done');
    expect(provider.log).toEqual(['cancel', 'doWork', 'cleanup']);
  });

  test('after the end does nothing', () => {
    const provider = recording({ begin: (call) => call.complete(1), cancel() {} });
    const call = manualQueue().begin(provider);
    call.cancel();
    expect([call.getResult(), provider.log]).toEqual([1, ['begin', 'cleanup']]);
  });

  test('during doWork holds cleanup back until doWork ends', async () => {
    const work = gate();
    const queue = new TaskQueue({ work: 'immediate' });
    const provider = recording({ doWork: () => work.opened, cancel: (call) => call.abort() });
    const call = queue.begin(provider);
    call.cancel('enough');
    await expect(call).rejects.toBe('enough');
    expect(await isPending(queue.idle())).toBe(true);
    expect(provider.log).toEqual(['doWork', 'cancel']);
    work.open();
    await queue.idle();
    expect(provider.log).toEqual(['doWork', 'cancel', 'cleanup']);
  });

  test("by a signal reaches Node's own functions through the call's signal", async () => {
    const controller = new AbortController();
    const call = new TaskQueue({ work: 'immediate' }).begin(
      { doWork: ({ signal }) => sleep(3_600_000, undefined, { signal }) },
      { signal: controller.signal },
    );
    controller.abort('enough');
    await expect(call).rejects.toMatchObject({ name: 'AbortError', cause: 'enough' });
    expect(call.status).toBe('canceled');
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  test('ends a provider with no cancel step between two steps', async () => {
    const queue = manualQueue({ completion: 'concurrent' });
    const provider = recording({ doWork: (control) => [control.schedule(), call.cancel()] });
    const call = queue.begin(provider);
    queue.work.dispatch({ budget: 1000 });
    await expect(call).rejects.toEqual(coded('CANCELED'));
    expect(provider.log).toEqual(['doWork', 'cleanup']);
  });
});

test('a call that is refused runs no step', () => {
  const queue = new TaskQueue();
  const provider = answering();
  const signal = AbortSignal.abort(new Error('too late'));
  expect(() => queue.begin(provider, { signal })).toThrow('too late');
  expect(() => queue.begin(provider, { sigal: signal })).toThrow(
    coded('INVALID_ARGUMENT', 'sigal'),
  );
  expect(() => queue.begin({ dowork() {} })).toThrow(coded('INVALID_ARGUMENT', 'doWork'));
  expect(() => queue.begin({ ...provider, cancel: 1 })).toThrow(
    coded('INVALID_ARGUMENT', 'cancel'),
  );
  expect(() => queue.begin(() => {})).toThrow(coded('INVALID_ARGUMENT', 'provider'));
  expect([provider.log, queue.size]).toEqual([[], 0]);
});
