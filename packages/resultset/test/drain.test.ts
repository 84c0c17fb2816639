import { coded, isLinux, seeded, tempDir } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { jsonCodec, textCodec } from '../src/index.js';
import { filled, finalized, LIMITS, labels, openIn, shuffled } from './support.js';

// At the last limit the entries spill, and those that came last are merged from memory.
test.each([...LIMITS, 2 ** 22])(
  'within %i bytes, drain and finalize give the entries in order',
  (memoryLimit) => {
    const random = seeded(memoryLimit);
    const pad = 'x'.repeat(memoryLimit === 2 ** 22 ? 1000 : 0);
    const rows = Array.from({ length: 9000 }, (_, added) => ({
      group: random.below(50),
      added,
      pad,
    }));
    const compare = (a, b) => a.group - b.group;
    const drained = (options) => Array.from(filled(rows, options).drain(), ({ added }) => added);
    const sorted = rows.toSorted(compare);
    const firsts = sorted.filter((row, index) => row.group !== sorted[index - 1]?.group);
    const options = { memoryLimit, compare, codec: jsonCodec() };
    expect(drained({ ...options, dropDuplicates: false })).toEqual(
      sorted.map(({ added }) => added),
    );
    expect(drained(options)).toEqual(firsts.map(({ added }) => added));
    expect([...finalized(rows, options)]).toEqual(firsts);
    expect([...finalized(rows, { ...options, dropDuplicates: false })]).toEqual(sorted);

    const words = labels(9000);
    const text = { memoryLimit, codec: textCodec };
    expect([...filled(shuffled([...words, ...words]), text).drain()]).toEqual(words);
    expect([...filled(words, { ...text, inOrder: true }).drain()]).toEqual(words);
  },
);

test.runIf(isLinux).each([false, true])('a drain that is left frees the disk (%s)', (inOrder) => {
  const folder = tempDir();
  const set = filled(labels(9000), {
    memoryLimit: 3000,
    codec: textCodec,
    tempDir: folder,
    inOrder,
  });
  for (const _entry of set.drain()) {
    expect(() => set.add('a')).toThrow(coded('BUSY'));
    expect(openIn(folder)).toHaveLength(1);
    break;
  }
  expect([openIn(folder), set.size]).toEqual([[], 0]);
  set.add('a');
  expect([...set.drain(), ...set.drain()]).toEqual(['a']);
});

test('a set that is closed or finalized cannot be drained', () => {
  const set = filled(['a', 'b'], { codec: textCodec });
  const entries = set.drain();
  entries.next();
  set.close();
  expect(() => entries.next()).toThrow(coded('CLOSED'));
  const done = filled([]);
  done.finalize();
  expect(() => [...done.drain()]).toThrow(coded('ALREADY_FINALIZED'));
});
