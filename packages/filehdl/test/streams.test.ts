import fs from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGzip, gunzipSync } from 'node:zlib';
import { coded, isLinux, seeded, tempDir } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { openFile } from '../src/index.js';

test('a file is piped through gzip into another, and both are closed', async () => {
  const data = seeded(1).bytes(1_000_003);
  const root = tempDir({ data });
  const from = await openFile(join(root, 'data'));
  const to = await openFile(join(root, 'data.gz'), { mode: 'create' });
  const output = to.writeStream({ close: true, flush: true });
  await pipeline(from.readStream({ close: true }), createGzip(), output);
  expect(gunzipSync(fs.readFileSync(to.path)).equals(data)).toBe(true);
  await expect(from.size()).rejects.toThrow(coded('CLOSED'));
  await expect(to.size()).rejects.toThrow(coded('CLOSED'));
});

test('a stream covers a range, and moves the cursor only if it has no start', async () => {
  await using file = await openFile(join(tempDir({ f: 'abcdefgh' }), 'f'), { mode: 'update' });
  await pipeline(Readable.from(['X', 'Y', 'Z']), file.writeStream({ start: 2 }));
  expect(await text(file.readStream({ start: 1, length: 5 }))).toBe('bXYZf');
  expect(await buffer(file.readStream({ length: 0 }))).toHaveLength(0);
  expect(await file.tell()).toBe(0);
  expect(await text(file.readStream({ length: 3 }))).toBe('abX');
  expect(await text(file.readStream())).toBe('YZfgh');
});

test.runIf(isLinux)('a failure reaches the pipeline with its code', async () => {
  const file = await openFile('/dev/full', { mode: 'update' });
  const writing = pipeline(Readable.from(['x']), file.writeStream({ close: true }));
  await expect(writing).rejects.toThrow(coded('DISK_FULL'));
  await expect(text(file.readStream())).rejects.toThrow(coded('CLOSED'));
});
