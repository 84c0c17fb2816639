import { once } from 'node:events';
import { join } from 'node:path';
import { coded, isWindows, seeded, tempDir } from '@kit/internal/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WorkerPool } from '../src/index.js';
import { isPending, range } from './support.js';

const WORK = new URL('./fixtures/work.js', import.meta.url);

function makePool(options = {}, module = WORK) {
  const pool = new WorkerPool(module, { threads: 1, ...options });
  onTestFinished(() => pool.terminate());
  return pool;
}

const sharedCells = (count) => new Int32Array(new SharedArrayBuffer(4 * count));
const codeOf = (promise) => promise.catch((error) => error.code ?? error);

function blocker() {
  const cells = sharedCells(2);
  return {
    cells,
    reached: (count = 1) => vi.waitUntil(() => Atomics.load(cells, 0) >= count, 60_000),
    release() {
      Atomics.store(cells, 1, 1);
      Atomics.notify(cells, 1);
    },
  };
}

/** After these, the threads are sent tasks ahead of time. */
const quickTasks = (pool) => range(500).map((index) => pool.run('echo', index));

describe('tasks', () => {
  test('each get their own result', async () => {
    const pool = makePool({ threads: 3 });
    const results = await Promise.all(range(20_000).map((index) => pool.run('echo', index)));
    expect(results).toEqual(range(20_000));
  });

  test('run at the same time, on no more threads than allowed', async () => {
    const pool = makePool({ threads: 3 });
    const { cells, reached, release } = blocker();
    const ids = range(9).map(() => pool.run('block', cells));
    await reached(3);
    release();
    expect(new Set(await Promise.all(ids)).size).toBe(3);
  });

  test('sent ahead do not wait behind a slow one while another thread is free', async () => {
    const pool = makePool({ threads: 2 });
    const { cells, release } = blocker();
    for (const _ of range(3)) {
      await Promise.all(quickTasks(pool));
    }
    const before = quickTasks(pool);
    const slow = pool.run('block', cells);
    await Promise.all([...before, ...quickTasks(pool)]);
    expect(pool.size).toBe(1);
    release();
    await slow;
  });

  /** Holds this thread, so that the pool can send nothing more, until `count` tasks have begun. */
  function beginWhileBusy(cells, count) {
    const deadline = Date.now() + 30_000;
    while (Atomics.load(cells, 0) < count && Date.now() < deadline) {
      Atomics.wait(cells, 0, Atomics.load(cells, 0), 5);
    }
    return Atomics.load(cells, 0);
  }

  test('go on while the caller is busy with the last result', async () => {
    const pool = makePool();
    const { cells, reached, release } = blocker();
    const first = pool.run('block', cells).then(() => beginWhileBusy(cells, 2));
    const second = pool.run('block', cells);
    await reached();
    release();
    expect(await first).toBe(2);
    await second;
  });

  test('wait at a slow thread with sendAhead, and begin without the caller', async () => {
    const pool = makePool({ sendAhead: 2 });
    const { cells, reached, release } = blocker();
    const tasks = range(5).map(() => pool.run('block', cells));
    await reached();
    release();
    expect(beginWhileBusy(cells, 3)).toBe(3);
    await Promise.all(tasks);
    expect(cells[0]).toBe(5);
  });

  test('leave a slow thread for a free one in spite of sendAhead', async () => {
    const pool = makePool({ threads: 2, sendAhead: 4 });
    const { cells, release } = blocker();
    const slow = pool.run('block', cells);
    expect(await Promise.all(quickTasks(pool))).toEqual(range(500));
    expect(pool.size).toBe(1);
    release();
    await slow;
  });

  test('move buffers both ways', async () => {
    const pool = makePool();
    const bytes = Uint8Array.of(0, 1, 255);
    const result = await pool.run('invert', bytes, { transfer: [bytes.buffer] });
    expect(result).toEqual({ bytes: Uint8Array.of(255, 254, 0) });
    expect([bytes.length, await pool.run('lastLength')]).toEqual([0, 0]);
  });

  test('can read workerData', async () => {
    expect(await makePool({ workerData: { a: 1 } }).run('settings')).toEqual({ a: 1 });
  });

  test('may be in a CommonJS module, at a path with odd characters', async () => {
    const name = `é #1 %20${isWindows ? '' : '?'}.cjs`;
    const folder = tempDir({ [name]: "module.exports = { ['tw' + 'ice']: (n) => 2 * n };" });
    expect(await makePool({}, join(folder, name)).run('twice', 21)).toBe(42);
  });

  test('are held back by waitForRoom and maxSize', async () => {
    const pool = makePool({ maxSize: 2 });
    const { cells, release } = blocker();
    const tasks = [pool.run('block', cells), pool.run('echo')];
    expect(await codeOf(pool.run('echo'))).toBe('QUEUE_FULL');
    expect(await isPending(pool.waitForRoom(2))).toBe(true);
    release();
    await Promise.all([pool.waitForRoom(2), pool.idle(), ...tasks]);
    expect(pool.size).toBe(0);
  });
});

describe('errors', () => {
  test('keep their class, name, code, stack, fields and causes', async () => {
    const error = await makePool()
      .run('throwRich')
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RangeError);
    expect(error).toMatchObject({ name: 'QuotaError', message: 'rich', code: 'QUOTA' });
    expect(error.details).toEqual({ used: 10n, when: new Date(0) });
    expect(error.stack).toMatch(/throwRich .*work\.js/);
    expect(error.cause).toMatchObject({ name: 'TimeoutError', message: 'inner', code: 23 });
    expect(error.related).toBeInstanceOf(AggregateError);
    expect(error.related.errors[0].code).toBe('ONE');
    expect(error.self).toBe(error);
    expect(Object.keys(error)).toEqual(['name', 'code', 'details', 'self', 'related']);
  });

  test('from the system keep their fields', async () => {
    const expected = { code: 'ENOENT', syscall: 'open', path: expect.stringContaining('missing') };
    await expect(makePool().run('readMissing')).rejects.toMatchObject(expected);
  });

  test('may be any value', async () => {
    const pool = makePool();
    for (const value of [undefined, null, 'text', { code: 1 }]) {
      await expect(pool.run('throwValue', value)).rejects.toEqual(value);
    }
  });

  test('in naming or copying fail one task, and the thread lives on', async () => {
    const pool = makePool({ resourceLimits: { stackSizeMb: 64 } });
    const id = await pool.run('whoAmI');
    for (const name of ['nope', 'notAFunction', 'constructor', '__proto__']) {
      await expect(pool.run(name)).rejects.toEqual(coded('NO_SUCH_EXPORT', 'it exports block'));
    }
    await expect(pool.run('echo', () => {})).rejects.toEqual(coded('NOT_CLONEABLE', 'argument'));
    await expect(pool.run('makeFunction')).rejects.toEqual(coded('NOT_CLONEABLE', 'result'));
    // The thread's large stack can write this, and the main thread's cannot read it.
    await expect(pool.run('nest', 50_000)).rejects.toEqual(coded('NOT_CLONEABLE', 'result'));
    expect(await pool.run('whoAmI')).toBe(id);
  });

  test.each([
    ['is missing', {}, 'Cannot find module'],
    ['has bad syntax', { 'w.mjs': 'export {' }, 'Unexpected end'],
    ['throws', { 'w.mjs': 'throw new Error("no config")' }, 'no config'],
    ['exits', { 'w.mjs': 'process.exit(7)' }, 'code 7'],
    ['never finishes loading', { 'w.mjs': 'await new Promise(() => {})' }, 'exited'],
  ])('of a module that %s fail every task, each time', async (_, files, message) => {
    const pool = makePool({ threads: 2 }, join(tempDir(files), 'w.mjs'));
    const codes = await Promise.all(quickTasks(pool).map(codeOf));
    expect(new Set(codes)).toEqual(new Set(['LOAD_FAILED']));
    await expect(pool.run('echo')).rejects.toEqual(coded('LOAD_FAILED', message));
  });

  test('in arguments are refused at the door', async () => {
    const invalid = (message) => coded('INVALID_ARGUMENT', message);
    expect(() => new WorkerPool('./work.js')).toThrow(invalid('import.meta.url'));
    expect(() => new WorkerPool(WORK, { threads: 0 })).toThrow(invalid('threads'));
    expect(() => new WorkerPool(WORK, { resourceLimits: { mb: 1 } })).toThrow(invalid('"mb"'));
    const bytes = new Uint8Array(1);
    const transfer = [bytes];
    await expect(makePool().run('echo', bytes, { transfer })).rejects.toEqual(invalid('buffer'));
    expect(await codeOf(makePool({ workerData() {} }).run('echo'))).toBe('LOAD_FAILED');
  });
});

describe('a crash', () => {
  test.each([
    ['exit', 'exited with code 0', undefined],
    ['throwLater', 'stray', 'STRAY'],
    ['hoard', 'memory', 'ERR_WORKER_OUT_OF_MEMORY'],
  ])('in %s fails only its task, and the thread is replaced', async (name, message, causeCode) => {
    const pool = makePool({ resourceLimits: { maxOldGenerationSizeMb: 32 } });
    const before = quickTasks(pool);
    const crash = pool.run(name, 0).catch((error) => error);
    const results = await Promise.all([...before, ...quickTasks(pool)]);
    expect(results).toEqual([...range(500), ...range(500)]);
    expect(await crash).toEqual(coded('WORKER_CRASHED', message));
    expect((await crash).cause?.code).toBe(causeCode);
  });

  test('of an idle thread is a warning', async () => {
    const pool = makePool();
    const warned = once(process, 'warning');
    await pool.run('exitWhenIdle');
    expect(await warned).toEqual([coded('WORKER_CRASHED', 'code 3')]);
    expect(await pool.run('echo', 1)).toBe(1);
  });
});

describe('cancelling', () => {
  test('a running task stops its thread, and the tasks behind it still run', async () => {
    const pool = makePool();
    const { cells, reached } = blocker();
    const controller = new AbortController();
    const before = quickTasks(pool);
    const blocked = codeOf(pool.run('block', cells, { signal: controller.signal }));
    const after = quickTasks(pool);
    await reached();
    controller.abort('enough');
    expect(await blocked).toBe('enough');
    expect(await Promise.all([...before, ...after])).toEqual([...range(500), ...range(500)]);
  });

  test('a waiting task rejects at once, and harms neither its buffer nor the thread', async () => {
    const pool = makePool();
    const { cells, reached, release } = blocker();
    const controller = new AbortController();
    const { signal } = controller;
    const bytes = new Uint8Array(4);
    quickTasks(pool);
    const blocked = pool.run('block', cells);
    const waiting = [
      pool.run('exit', 1, { signal }),
      pool.run('invert', bytes, { signal, transfer: [bytes.buffer] }),
    ].map(codeOf);
    await reached();
    controller.abort('enough');
    expect([await Promise.all(waiting), bytes.length]).toEqual([['enough', 'enough'], 4]);
    expect(await codeOf(pool.run('echo', 1, { signal }))).toBe('enough');
    release();
    expect(await blocked).toBe(await pool.run('whoAmI'));
  });

  test.each(range(3))('and crashing at random runs no task twice (seed %i)', async (seed) => {
    const random = seeded(seed);
    const pool = makePool({ threads: 2 });
    const cells = sharedCells(3000);
    const plan = range(3000).map((index) => ({
      index,
      crash: random.chance(0.002),
      controller: new AbortController(),
    }));
    const outcomes = plan.map(async ({ index, crash, controller: { signal } }) => {
      const outcome = await codeOf(pool.run('mark', { cells, index, crash }, { signal }));
      if (random.chance(0.03)) {
        plan[index + 1 + random.below(40)]?.controller.abort('aborted');
      }
      return outcome;
    });
    for (const [index, outcome] of (await Promise.all(outcomes)).entries()) {
      const { crash, controller } = plan[index];
      if (outcome === 'aborted') {
        expect([controller.signal.aborted, cells[index] <= 1]).toEqual([true, true]);
      } else {
        expect([outcome, cells[index]]).toEqual([crash ? 'WORKER_CRASHED' : index, 1]);
      }
    }
  });
});

describe('ending', () => {
  test('by close finishes the tasks and refuses new ones', async () => {
    const pool = makePool({ threads: 2 });
    const tasks = quickTasks(pool);
    const closed = pool[Symbol.asyncDispose]();
    expect(await codeOf(pool.run('echo'))).toBe('CLOSED');
    await closed;
    expect([pool.size, await Promise.all(tasks)]).toEqual([0, range(500)]);
  });

  test('by terminate rejects running and waiting tasks, even during close', async () => {
    const pool = makePool();
    const { cells, reached } = blocker();
    const codes = [pool.run('block', cells), pool.run('echo')].map(codeOf);
    await reached();
    await Promise.all([pool.close(), pool.terminate()]);
    expect(await Promise.all(codes)).toEqual(['TERMINATED', 'TERMINATED']);
    expect(await codeOf(pool.run('echo'))).toBe('TERMINATED');
  });
});
