import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { crc32 } from 'node:zlib';
import { canMount, coded, otherDisk, seeded, tempDir } from '@kit/internal/testing';
import { expect, onTestFinished, test } from 'vitest';
import { numberCodec, openResultSet, textCodec } from '../src/index.js';
import { finalized, LIMITS, labels, shuffled } from './support.js';

const TEXT = { codec: textCodec };
const words = labels(30_000);

function flushed(entries, options) {
  const path = join(tempDir(), 'set.frs');
  finalized(entries, options).save(path);
  return path;
}

function opened(path, options) {
  const set = openResultSet(path, options);
  onTestFinished(() => set.close());
  return set;
}

function outcomeOf(path, bytes) {
  writeFileSync(path, bytes);
  try {
    return [...opened(path, TEXT)];
  } catch (error) {
    return error.code ?? error;
  }
}

test.each(LIMITS)('a set sorted within %i bytes opens again', (memoryLimit) => {
  const entries = [...words, 'x'.repeat(100_000)];
  const path = flushed(shuffled(entries), { ...TEXT, memoryLimit, encryptTemp: true });
  const set = opened(path, { ...TEXT, memoryLimit });
  expect([set.isFinalized, set.find(words[20_000]), set.position]).toEqual([
    true,
    words[20_000],
    20_000,
  ]);
  expect([...set]).toEqual(entries);
});

test('so do an empty set and one of fixed size, with their options', () => {
  expect([...opened(flushed([]))]).toEqual([]);
  const options = { entrySize: 1, dropDuplicates: false };
  const set = opened(flushed([Uint8Array.of(2), Uint8Array.of(1)], options));
  expect([...set]).toEqual([Uint8Array.of(1), Uint8Array.of(2)]);
  set.reset();
  expect(() => set.add(Uint8Array.of(1, 2))).toThrow(coded('INVALID_ENTRY'));
  set.add(Uint8Array.of(1));
  set.add(Uint8Array.of(1));
  expect(set.finalize()).toBe(2);
});

test('the file changes only when it is flushed to', () => {
  const path = flushed(words, TEXT);
  const before = readFileSync(path);
  const set = opened(path, { ...TEXT, memoryLimit: 1, tempDir: tempDir() });
  set.last();
  set.modifyCurrent('999999999999');
  expect([...set]).toEqual(words.with(-1, '999999999999'));
  expect(readFileSync(path).equals(before)).toBe(true);
  set.save(path);
  set.reset();
  expect(opened(path, TEXT).last()).toBe('999999999999');
});

test('another codec or order is refused', () => {
  const compare = (a, b) => b - a;
  const [plain, compared] = [flushed(['1'], TEXT), flushed(['1'], { ...TEXT, compare })];
  const mismatch = (message) => coded('OPTIONS_MISMATCH', message);
  expect(() => openResultSet(plain)).toThrow(mismatch('codec "text", not "bytes"'));
  expect(() => openResultSet(plain, { ...TEXT, compare })).toThrow(mismatch('without a compare'));
  expect(() => openResultSet(compared, TEXT)).toThrow(mismatch('pass it again'));
  expect(() => openResultSet(`${plain}x`)).toThrow(coded('NOT_FOUND', 'set.frsx'));
});

test('a change to any byte, and a cut at any byte, is an error', () => {
  const path = flushed(labels(20), TEXT);
  const whole = readFileSync(path);
  const changed = Array.from(whole, (byte, at) => outcomeOf(path, whole.with(at, byte ^ 0x10)));
  expect([...new Set(changed)]).toEqual(['NOT_A_RESULT_SET', 'UNSUPPORTED_FORMAT', 'CORRUPT']);
  const cut = Array.from(whole, (_, length) => outcomeOf(path, whole.subarray(0, length)));
  expect([...new Set(cut)]).toEqual(['NOT_A_RESULT_SET', 'CORRUPT']);
});

test('swapped blocks are an error', () => {
  const path = flushed(words, TEXT);
  const whole = readFileSync(path);
  const block = (number) => whole.subarray(88 + number * 32_756).subarray(0, 32_756);
  const rest = whole.subarray(88 + 2 * 32_756);
  const rebuilt = (...blocks) => Buffer.concat([whole.subarray(0, 88), ...blocks, rest]);
  expect(block(1).toString('latin1', 0, 12)).toBe(words[2047]);
  expect(outcomeOf(path, rebuilt(block(1), block(0)))).toBe('CORRUPT');
});

test('nonsense with good checksums gives entries or a coded error', () => {
  const path = flushed(labels(20), TEXT);
  const whole = readFileSync(path);
  const bounds = [0, 88, whole.length - 20, whole.length - 8, whole.length];
  const random = seeded(1);
  const outcomes = new Set();
  for (let round = 0; round < 1000; round++) {
    const bytes = Buffer.from(whole);
    const at = random.chance(0.2) ? 12 + random.below(8) : whole.length - 1 - random.below(110);
    bytes[at] = random.pick([0, 1, 127, 128, 255]);
    for (const [index, start] of bounds.slice(0, -1).entries()) {
      const crcAt = bounds[index + 1] - 4;
      bytes.writeUInt32LE(crc32(bytes.subarray(start, crcAt), start), crcAt);
    }
    const outcome = outcomeOf(path, bytes);
    outcomes.add(Array.isArray(outcome) ? outcome.length : outcome);
  }
  expect(outcomes).toEqual(new Set([20, 'CORRUPT', 'OPTIONS_MISMATCH']));
});

test.runIf(canMount())('a full disk keeps the old file, and the set', async () => {
  const disk = await otherDisk();
  const path = join(disk, 'set.frs');
  finalized(['old'], TEXT).save(path);
  const set = finalized(labels(100_000), TEXT);
  expect(() => set.save(path)).toThrow(coded('DISK_FULL'));
  expect([[...opened(path, TEXT)], readdirSync(disk), set.size]).toEqual([
    ['old'],
    ['set.frs'],
    1e5,
  ]);
});

test('files of version 1 open', () => {
  const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
  expect([...opened(fixture('v1-text.frs'), TEXT)]).toEqual(['', 'apple', 'é', '\udce9', '😀']);
  const descending = { codec: numberCodec, compare: (a, b) => b - a };
  expect([...opened(fixture('v1-numbers.frs'), descending)]).toEqual([1e300, 2, 2, -0.5]);
});
