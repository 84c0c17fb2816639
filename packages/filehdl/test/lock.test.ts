import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { coded, isLinux, runNode, script, startNode, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { openFile, openFileSync } from '../src/index.js';

const EXCLUSIVE = { mode: 'update', lock: 'exclusive' };

const TAKE_LOCK = `
  import { openFileSync } from '@kit/filehdl';
  const [path, lock, stay] = process.argv.slice(1);
  try {
    openFileSync(path, { mode: 'update', lock });
    console.log('held');
  } catch (error) {
    console.log(error.code);
  }
  if (stay) process.stdin.resume();
`;

describe.each([
  ['the add-on', [], true],
  ['the flock command', ['--no-addons'], isLinux],
])('locks through %s', (_name, flags, available) => {
  const taker = (...args) => [...flags, ...script(TAKE_LOCK, ...args)];
  const tryFromProcess = (path, lock) => runNode(taker(path, lock)).stdout.trim();

  test.runIf(available)('an exclusive lock keeps all out until its holder dies', async () => {
    const path = join(tempDir({ f: '' }), 'f');
    const holder = await startNode(taker(path, 'exclusive', 'stay'));
    expect(tryFromProcess(path, 'exclusive')).toBe('LOCKED');
    expect(tryFromProcess(path, 'shared')).toBe('LOCKED');
    await holder.kill();
    expect(tryFromProcess(path, 'exclusive')).toBe('held');
  });

  test.runIf(available)('a shared lock admits only other shared ones', async () => {
    const path = join(tempDir({ f: '' }), 'f');
    await startNode(taker(path, 'shared', 'stay'));
    expect(tryFromProcess(path, 'shared')).toBe('held');
    expect(tryFromProcess(path, 'exclusive')).toBe('LOCKED');
  });

  test.runIf(available)('of several processes that race, exactly one wins', async () => {
    const path = join(tempDir({ f: '' }), 'f');
    const racers = await Promise.all(
      [1, 2, 3, 4].map(() => startNode(taker(path, 'exclusive', 'stay'))),
    );
    const outcomes = await Promise.all(racers.map((racer) => racer.kill()));
    expect(outcomes.sort()).toEqual(['LOCKED\n', 'LOCKED\n', 'LOCKED\n', 'held\n']);
  });
});

test('with no way to lock, the open fails', () => {
  const root = tempDir({ f: '' });
  const source = `process.env.PATH = ${JSON.stringify(root)}; ${TAKE_LOCK}`;
  const { stdout } = runNode(['--no-addons', ...script(source, join(root, 'f'), 'exclusive')]);
  expect(stdout.trim()).toBe('LOCK_UNAVAILABLE');
});

test('a second handle in the same process is refused, and `create` empties nothing', () => {
  const path = join(tempDir({ f: 'precious' }), 'f');
  const first = openFileSync(path, EXCLUSIVE);
  const second = () => openFileSync(path, { mode: 'create', lock: 'exclusive', lockTimeout: 30 });
  expect(second).toThrow(coded('LOCKED', path));
  // With classic POSIX locks, closing the refused handle would have dropped the first one's lock.
  expect(second).toThrow(coded('LOCKED', path));
  first.close();
  expect(readFileSync(path, 'utf8')).toBe('precious');
});

test.runIf(isLinux)('a waiter gets the file that has the name when the lock is freed', async () => {
  const root = tempDir({ f: 'old', next: 'newer' });
  const holder = openFileSync(join(root, 'f'), EXCLUSIVE);
  const waiting = openFile(holder.path, { ...EXCLUSIVE, lockTimeout: Number.POSITIVE_INFINITY });
  await delay(50);
  renameSync(join(root, 'next'), holder.path);
  holder.close();
  await using file = await waiting;
  expect(await file.size()).toBe('newer'.length);
});

test('a signal ends the wait for a lock', async () => {
  using holder = openFileSync(join(tempDir({ f: '' }), 'f'), EXCLUSIVE);
  const options = { ...EXCLUSIVE, lockTimeout: Number.POSITIVE_INFINITY };
  const waiting = openFile(holder.path, { ...options, signal: AbortSignal.timeout(30) });
  await expect(waiting).rejects.toMatchObject({ name: 'TimeoutError' });
});
