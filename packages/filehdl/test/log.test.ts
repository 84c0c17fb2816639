import fs from 'node:fs';
import { EOL } from 'node:os';
import { join } from 'node:path';
import { canMount, coded, otherDisk, script, startNode, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { FileLog } from '../src/index.js';

const linesOf = (path) => fs.readFileSync(path, 'utf8').split(EOL).slice(0, -1);

describe.each(['write', 'writeSync'])('%s', (method) => {
  const write = async (log, message) => log[method](message);

  test('each mode does its part, and the file may change or be rotated', async () => {
    const root = tempDir({ log: `old${EOL}` });
    const log = new FileLog(join(root, 'log'));
    await write(log, 'one');
    log.mode = 'off';
    await write(log, 'unseen');
    log.mode = 'truncate';
    expect(linesOf(log.path)).toEqual(['old', 'one']);
    await Promise.all(['two', 'three'].map((message) => write(log, message)));
    fs.renameSync(log.path, join(root, 'rotated'));
    await write(log, 'four');
    log.path = join(root, 'other');
    await write(log, 'five');
    const logs = ['rotated', 'log', 'other'].map((name) => linesOf(join(root, name)));
    expect(logs).toEqual([['two', 'three'], ['four'], ['five']]);
  });

  test('a long message is cut between characters, and none can pass for two', async () => {
    const log = new FileLog(join(tempDir(), 'log'));
    await write(log, 'a'.repeat(40_000));
    await write(log, `${'b'.repeat(31_999)}😀`);
    await write(log, 'user x\nlogged in\rtwice\n');
    const cut = ['a'.repeat(32_000), 'b'.repeat(31_999)];
    expect(linesOf(log.path)).toEqual([...cut, 'user x', '\tlogged in', '\ttwice']);
  });

  test.runIf(canMount())('a full disk leaves no half message', async () => {
    const log = new FileLog(join(await otherDisk('size=8k'), 'log'));
    await write(log, 'one');
    await expect(write(log, 'x'.repeat(10_000))).rejects.toThrow(coded('DISK_FULL'));
    await write(log, 'two');
    expect(linesOf(log.path)).toEqual(['one', 'two']);
  });
});

test('processes share a log, and each keeps every message up to its kill', async () => {
  const path = join(tempDir(), 'log');
  const source = `
    import { FileLog } from '@kit/filehdl';
    const [path, letter] = process.argv.slice(1);
    const log = new FileLog(path);
    console.log('started');
    for (let count = 0; count < 100; count++) log.writeSync(letter.repeat(5000));
    process.kill(process.pid, 'SIGKILL');
  `;
  const writers = await Promise.all(
    ['a', 'b'].map((letter) => startNode(script(source, path, letter))),
  );
  await Promise.all(writers.map((writer) => writer.closed));
  const expected = ['a', 'b'].flatMap((letter) => Array(100).fill(letter.repeat(5000)));
  expect(linesOf(path).sort()).toEqual(expected);
});
