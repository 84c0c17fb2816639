import { coded, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { createResultSet, jsonCodec, numberCodec, textCodec } from '../src/index.js';
import { filled, finalized, hexOf, LIMITS, labels, shuffled } from './support.js';

const SHAPES = {
  'random bytes': (random) => random.bytes(random.below(40)),
  'few values, with NUL and 255': (random) =>
    new Uint8Array(random.below(9)).map(() => random.pick([0, 1, 255])),
  'a long shared start': (random) =>
    Buffer.concat([Buffer.alloc(random.pick([299, 300, 301]), 'p'), random.bytes(random.below(2))]),
  'now and then longer than a block': (random) =>
    Buffer.alloc(
      random.chance(0.002) ? 70_000 + random.below(3) : random.below(5),
      random.below(3),
    ),
  'all equal': () => Uint8Array.of(7, 7, 7, 7, 7),
};

describe.each(LIMITS)('within %i bytes', (memoryLimit) => {
  test.each(Object.keys(SHAPES))('%s sort as Buffer.compare has them', (shape) => {
    const random = seeded(memoryLimit);
    const entries = Array.from({ length: 12_000 }, () => SHAPES[shape](random));
    const expected = hexOf(entries.toSorted(Buffer.compare));
    for (const compare of [undefined, Buffer.compare]) {
      const all = finalized(entries, { memoryLimit, compare, dropDuplicates: false });
      expect(hexOf(all).join()).toBe(expected.join());
      const distinct = finalized(entries, { memoryLimit, compare });
      expect(hexOf(distinct).join()).toBe([...new Set(expected)].join());
      expect([all.size, distinct.size]).toEqual([entries.length, new Set(expected).size]);
    }
  });

  test.each([1, 3, 4, 11])('entries of exactly %i bytes sort', (entrySize) => {
    const random = seeded(entrySize);
    const entries = Array.from({ length: 40_000 }, () => random.bytes(entrySize));
    const set = finalized(entries, { memoryLimit, entrySize, dropDuplicates: false });
    expect(hexOf(set).join()).toBe(hexOf(entries).sort().join());
  });

  test('equal entries keep their order, or the first of them stays', () => {
    const random = seeded(2);
    const rows = Array.from({ length: 20_000 }, (_, added) => ({ group: random.below(50), added }));
    const compare = (a, b) => b.group - a.group;
    const options = { memoryLimit, compare, codec: jsonCodec() };
    const expected = rows.toSorted(compare);
    expect([...finalized(rows, { ...options, dropDuplicates: false })]).toEqual(expected);
    const firsts = expected.filter((row, index) => row.group !== expected[index - 1]?.group);
    expect([...finalized(rows, options)]).toEqual(firsts);
  });

  test('text of any script comes back whole, in order of code point', () => {
    const random = seeded(3);
    const letters = ['a', '\0', 'é', '日', '\uffff', '😀', '\ufeff', '\ufffd', '\udce9', '\n'];
    const word = () => Array.from({ length: random.below(8) }, () => random.pick(letters)).join('');
    const words = [...new Set(Array.from({ length: 20_000 }, word))];
    const points = (text) => Array.from(text, (letter) => 0x100000 + letter.codePointAt(0)).join();
    const expected = words.toSorted((a, b) => (points(a) < points(b) ? -1 : 1));
    expect([...finalized(words, { memoryLimit, codec: textCodec })]).toEqual(expected);
  });

  test('entries that come in order are taken as they are', () => {
    const words = labels(20_000);
    const twice = words.flatMap((word) => [word, word]);
    const options = { memoryLimit, codec: textCodec, inOrder: true };
    expect([...finalized(twice, options)]).toEqual(words);
    expect([...finalized(twice, { ...options, dropDuplicates: false })]).toEqual(twice);
    const set = filled(words, options);
    expect(() => set.add('0')).toThrow(coded('OUT_OF_ORDER', 'entry 20000'));
    set.add('1');
    expect([set.finalize(), set.last()]).toEqual([20_001, '1']);
  });

  test.each(['finalize', 'finalizeAsync'])(
    '%s reports rising progress to its total',
    async (form) => {
      const set = filled(shuffled(labels(70_000)), { memoryLimit, codec: textCodec });
      const seen = [];
      expect(await set[form]({ onProgress: (progress) => seen.push(progress) })).toBe(70_000);
      const done = seen.map((progress) => progress.done);
      expect(done).toEqual([...new Set(done)].sort((a, b) => a - b));
      expect(new Set(seen.map((progress) => progress.total))).toEqual(new Set([done.at(-1)]));
      expect(done.at(-2)).toBeGreaterThan(done.at(-1) / 2);
    },
  );
});

test('numbers sort by value', () => {
  const ordered = [
    -Infinity,
    -1e300,
    -2,
    -1.5,
    -5e-324,
    0,
    5e-324,
    1,
    2 ** 53,
    Infinity,
    Number.NaN,
  ];
  const entries = [...ordered.toReversed(), -0];
  expect([...finalized(entries, { codec: numberCodec, entrySize: 8 })]).toEqual(ordered);
});

test('an entry is copied in and copied out', () => {
  const reused = Uint8Array.of(0);
  const set = createResultSet();
  for (const value of [2, 1]) {
    set.add(reused.fill(value));
  }
  set.finalize();
  set.at(0).fill(9);
  expect([...set]).toEqual([Uint8Array.of(1), Uint8Array.of(2)]);
});

test('an entry may pass the memory limit, and the limit may be tiny', () => {
  const words = ['x'.repeat(100_000), '', 'b', 'a'];
  expect([...finalized(words, { codec: textCodec, memoryLimit: 1 })]).toEqual(words.toSorted());
});

test('finalizeAsync lets other work run, and the set says that it is busy', async () => {
  const set = filled(shuffled(labels(400_000)), { codec: textCodec, compare: (a, b) => b - a });
  const finalizing = set.finalizeAsync();
  await new Promise(setImmediate);
  expect(() => set.add('1')).toThrow(coded('BUSY'));
  await expect(set.finalizeAsync()).rejects.toThrow(coded('BUSY'));
  expect(await finalizing).toBe(400_000);
  expect(set.first()).toBe('000000399999');
});

test.each([
  [{}, 'text', 'a Uint8Array, or have a codec'],
  [{ entrySize: 2 }, Uint8Array.of(1), '2 bytes long, got 1'],
  [{ codec: textCodec }, 5, 'a string, got 5'],
  [{ codec: numberCodec }, 5n, 'a number, got 5n'],
  [{ codec: jsonCodec() }, { at: new Date(0) }, 'JSON cannot hold the Date'],
  [{ codec: jsonCodec() }, [Number.NaN], 'JSON cannot hold NaN'],
  [{ codec: { encode: String, decode: String } }, 5, 'encoded as bytes'],
])('a bad entry is refused, and changes nothing (%#)', (options, entry, message) => {
  const set = createResultSet(options);
  expect(() => set.add(entry)).toThrow(coded('INVALID_ENTRY', message));
  expect(set.finalize()).toBe(0);
});

test('bad options, a huge entry and a compare that gives no number are refused', () => {
  for (const options of [{ memoryLimit: 0 }, { entrySize: 0 }, { codec: 'text' }, { limit: 1 }]) {
    const [name] = Object.keys(options);
    expect(() => createResultSet(options)).toThrow(coded('INVALID_ARGUMENT', name));
  }
  expect(() => createResultSet().add(new Uint8Array(2 ** 26 + 1))).toThrow(coded('TOO_LARGE'));
  for (const compare of [(a, b) => a > b, (a, b) => a - b]) {
    const set = filled(['a', 'b'], { codec: textCodec, compare });
    expect(() => set.finalize()).toThrow(coded('INVALID_ARGUMENT', 'compare must return a number'));
  }
});
