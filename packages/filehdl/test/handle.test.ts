import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { coded, isLinux, tempDir } from '@kit/internal/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openFile, openFileSync } from '../src/index.js';

const bytes = (text) => Buffer.from(text);
const contentOf = (path) => fs.readFileSync(path, 'utf8');
const attempt = async (action) => action();

afterEach(() => vi.restoreAllMocks());

describe.each([
  ['openFile', openFile],
  ['openFileSync', async (...args) => openFileSync(...args)],
])('%s', (_name, open) => {
  test('the cursor moves only for calls without a position', async () => {
    const path = join(tempDir(), 'f');
    const file = await open(path, { mode: 'createNew' });
    await file.write(bytes('abc'));
    await file.write(bytes('X'), 1);
    await file.write(bytes('def'));
    await file.flush();
    await file.close();
    expect(contentOf(path)).toBe('aXcdef');

    const reader = await open(path);
    const target = Buffer.alloc(4);
    expect(await reader.read(target, 5)).toBe(1);
    expect(await reader.read(target)).toBe(4);
    expect(target.toString()).toBe('aXcd');
    expect(await reader.read(target)).toBe(2);
    expect(await reader.read(target)).toBe(0);
    await reader.close();
  });

  test('each mode treats an existing and a missing file as documented', async () => {
    const root = tempDir({ old: 'content' });
    const old = join(root, 'old');
    await expect(open(join(root, 'no'))).rejects.toThrow(coded('NOT_FOUND', join(root, 'no')));
    await expect(open(join(root, 'no'), { mode: 'update' })).rejects.toThrow(coded('NOT_FOUND'));
    await expect(open(old, { mode: 'createNew' })).rejects.toThrow(coded('ALREADY_EXISTS'));
    await expect(open(root)).rejects.toThrow(coded('NOT_A_FILE', 'directory'));
    await (await open(old, { mode: 'update' })).close();
    expect(contentOf(old)).toBe('content');
    await (await open(old, { mode: 'create' })).close();
    expect(contentOf(old)).toBe('');
  });

  test('seek moves the cursor from each origin, and never grows the file', async () => {
    const file = await open(join(tempDir({ f: 'abcdef' }), 'f'), { mode: 'update' });
    expect(await file.seek(-2, 'end')).toBe(4);
    expect(await file.seek(-3, 'current')).toBe(1);
    await file.write(bytes('XY'));
    expect(await file.tell()).toBe(3);
    const before = attempt(() => file.seek(-4, 'current'));
    await expect(before).rejects.toThrow(coded('INVALID_ARGUMENT', 'got -1'));
    expect(await file.tell()).toBe(3);
    expect(await file.seek(2 ** 40)).toBe(2 ** 40);
    await file.close();
    await expect(attempt(() => file.seek(0))).rejects.toThrow(coded('CLOSED'));
    expect(contentOf(file.path)).toBe('aXYdef');
  });

  test('truncate only shrinks', async () => {
    const file = await open(join(tempDir({ f: 'abcdef' }), 'f'), { mode: 'update' });
    await file.truncate(100);
    expect(await file.size()).toBe(6);
    await file.truncate(2);
    await file.close();
    expect(contentOf(file.path)).toBe('ab');
  });

  test.runIf(isLinux)('offsets past 4 GiB land where they should', async () => {
    const file = await open(join(tempDir(), 'sparse'), { mode: 'create' });
    await file.write(bytes('far'), 2 ** 32 + 5);
    const target = Buffer.alloc(4);
    await file.read(target, 2 ** 32 + 4);
    await file.close();
    expect(target.toString()).toBe('\0far');
    expect(fs.statSync(file.path).size).toBe(2 ** 32 + 8);
  });

  test('misuse gives coded errors and leaves the file alone', async () => {
    const path = join(tempDir({ f: 'abc' }), 'f');
    const file = await open(path, { mode: 'update' });
    for (const position of [-1, 1.5, 1n, null, '0', 2 ** 53 - 1]) {
      const write = attempt(() => file.write(bytes('x'), position));
      await expect(write).rejects.toThrow(coded('INVALID_ARGUMENT', 'position'));
    }
    await expect(attempt(() => file.write('x'))).rejects.toThrow(coded('INVALID_ARGUMENT'));
    await file.close();
    await file.close();
    await expect(attempt(() => file.write(bytes('x')))).rejects.toThrow(coded('CLOSED'));

    const reader = await open(path);
    await expect(attempt(() => reader.truncate(0))).rejects.toThrow(coded('READ_ONLY'));
    await reader.close();
    await expect(open('a\0b')).rejects.toThrow(coded('INVALID_ARGUMENT', 'NUL'));
    await expect(open(path, { mode: 'w' })).rejects.toThrow(coded('INVALID_ARGUMENT', '"w"'));
    expect(contentOf(path)).toBe('abc');
  });

  test.runIf(isLinux)('a full disk is reported', async () => {
    const file = await open('/dev/full', { mode: 'update' });
    await expect(attempt(() => file.write(bytes('x')))).rejects.toThrow(coded('DISK_FULL'));
    await file.close();
  });

  test.runIf(isLinux)('a named pipe is refused, not waited for', async () => {
    const path = join(tempDir(), 'pipe');
    spawnSync('mkfifo', [path]);
    await expect(open(path)).rejects.toThrow(coded('NOT_A_FILE', 'pipe'));
  });

  test.runIf(isLinux)('a new file gets its name and permissions exactly', async () => {
    const root = tempDir();
    const file = await open(`${root}/caf\udce9`, { mode: 'create', permissions: 0o600 });
    await file.close();
    expect(fs.statSync(Buffer.from(`${root}/caf\xe9`, 'latin1')).mode & 0o777).toBe(0o600);
  });
});

test('short reads and writes are continued', () => {
  const { readSync, writeSync } = fs;
  const twoBytesAtMost = (transfer) => (fd, data, offset, length, position) =>
    transfer(fd, data, offset, Math.min(length, 2), position);
  using file = openFileSync(join(tempDir(), 'f'), { mode: 'create' });
  const reads = vi.spyOn(fs, 'readSync').mockImplementation(twoBytesAtMost(readSync));
  const writes = vi.spyOn(fs, 'writeSync').mockImplementation(twoBytesAtMost(writeSync));
  const target = Buffer.alloc(7);
  file.write(bytes('abcdefg'), 0);
  file.read(target, 0);
  expect(target.toString()).toBe('abcdefg');
  expect([reads.mock.calls.length, writes.mock.calls.length]).toEqual([4, 4]);
});

test.runIf(isLinux)('a failed flush is not retried', () => {
  using file = openFileSync('/dev/full', { mode: 'update' });
  const failures = [];
  for (let round = 0; round < 2; round++) {
    try {
      file.flush();
    } catch (error) {
      failures.push(error);
    }
  }
  expect(failures[0].code).toBe('IO_ERROR');
  expect(failures[1]).toBe(failures[0]);
});

test('calls that are not awaited one by one still take effect in order', async () => {
  const file = await openFile(join(tempDir(), 'f'), { mode: 'create' });
  const lines = Array.from({ length: 200 }, (_, index) => `${index}\n`);
  const target = Buffer.alloc(4);
  await Promise.all([
    ...lines.map((line) => file.write(bytes(line))),
    file.read(target, 0),
    file.close(),
  ]);
  expect(target.toString()).toBe('0\n1\n');
  expect(contentOf(file.path)).toBe(lines.join(''));
});
