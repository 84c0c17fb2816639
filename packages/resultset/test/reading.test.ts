import { coded, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { createResultSet, textCodec } from '../src/index.js';
import { filled, finalized, LIMITS, labels, shuffled } from './support.js';

const words = labels(30_000);

describe.each(LIMITS)('within %i bytes', (memoryLimit) => {
  const options = { memoryLimit, codec: textCodec };

  test('at and find agree with an array', () => {
    const set = finalized(shuffled(words), options);
    const random = seeded(1);
    for (let round = 0; round < 2000; round++) {
      const position = random.below(2 * words.length + 200) - words.length - 100;
      expect(set.at(position)).toBe(words.at(position));
      const hit = random.below(words.length);
      expect([set.find(words[hit]), set.position]).toEqual([words[hit], hit]);
      expect([set.find(`${words[hit]}x`), set.position]).toEqual([undefined, hit]);
    }
    expect([set.find(''), set.find('z')]).toEqual([undefined, undefined]);
  });

  test('find gives the first of equal entries, as it was stored', () => {
    const compare = (a, b) => a.slice(0, 9) - b.slice(0, 9);
    const set = finalized(words, { ...options, compare, dropDuplicates: false });
    expect([set.find(words[17_456]), set.position]).toEqual([words[17_000], 17_000]);
  });

  test.each([false, true])('every entry can be modified (encrypted: %s)', (encryptTemp) => {
    const marked = (mark) => words.map((word) => word + mark);
    const set = finalized(marked('-'), { ...options, encryptTemp });
    for (let entry = set.last(); entry !== undefined; entry = set.previous()) {
      set.modifyCurrent(entry.replace('-', '+'));
    }
    expect([...set]).toEqual(marked('+'));
  });

  test('iterators and the cursor do not disturb each other', () => {
    const set = finalized(words, options);
    const seen = [];
    for (const word of set) {
      seen.push(word);
      if (seen.length % 100 === 0) {
        set.previous();
      }
    }
    expect([seen, set.position]).toEqual([words, words.length - 300]);
  });

  test('a reset set is as new, and its iterators end with an error', () => {
    const set = finalized(words, options);
    const iterator = set[Symbol.iterator]();
    set.reset();
    expect([set.size, set.isFinalized]).toEqual([0, false]);
    set.add('b');
    set.add('a');
    set.finalize();
    expect([...set]).toEqual(['a', 'b']);
    expect(() => iterator.next()).toThrow(coded('CLOSED', 'reset'));
  });
});

test('the cursor steps off either end, and comes back from the other', () => {
  const set = finalized(['c', 'a', 'b', 'a'], { codec: textCodec });
  const steps = [
    ['current', undefined, undefined],
    ['next', 'a', 0],
    ['previous', undefined, undefined],
    ['previous', 'c', 2],
    ['next', undefined, undefined],
    ['previous', 'c', 2],
    ['previous', 'b', 1],
    ['current', 'b', 1],
    ['first', 'a', 0],
    ['last', 'c', 2],
  ];
  expect(steps.map(([move]) => [move, set[move](), set.position])).toEqual(steps);
  set.position = 1;
  for (const position of [3, -1]) {
    expect(() => Object.assign(set, { position })).toThrow(coded('OUT_OF_RANGE'));
  }
  expect(set.current()).toBe('b');
  set.position = undefined;
  expect(set.current()).toBeUndefined();
  expect([2, 3, 0, -1].map((position) => [set.moveTo(position), set.position])).toEqual([
    ['c', 2],
    [undefined, undefined],
    ['a', 0],
    [undefined, undefined],
  ]);
  expect(() => set.moveTo(0.5)).toThrow(coded('INVALID_ARGUMENT'));
  expect(() => set.at(0.5)).toThrow(coded('INVALID_ARGUMENT'));
});

test('an empty set has nothing anywhere', () => {
  const set = finalized([], { codec: textCodec });
  const found = [set.first(), set.last(), set.next(), set.previous(), set.at(0), set.find('')];
  expect([new Set(found), [...set]]).toEqual([new Set([undefined]), []]);
});

test('a modification needs a position, the same length and the same place', () => {
  const set = finalized(['b', 'd', 'f'], { codec: textCodec });
  expect(() => set.modifyCurrent('a')).toThrow(coded('NO_CURRENT_ENTRY'));
  set.position = 1;
  expect(() => set.modifyCurrent('dd')).toThrow(coded('INVALID_ENTRY', 'has 1 bytes'));
  for (const misplaced of ['a', 'b', 'f', 'g']) {
    expect(() => set.modifyCurrent(misplaced)).toThrow(coded('OUT_OF_ORDER'));
  }
  set.modifyCurrent('e');
  expect([...set]).toEqual(['b', 'e', 'f']);
});

test('each call says when it comes at the wrong time', () => {
  const set = filled(['a', 'a'], { codec: textCodec });
  const reads = ['at', 'first', 'last', 'next', 'previous', 'current', Symbol.iterator];
  for (const read of reads) {
    expect(() => set[read](0)).toThrow(coded('NOT_FINALIZED'));
  }
  expect([set.size, set.finalize(), set.finalize(), set.size]).toEqual([2, 1, 1, 1]);
  expect(() => set.add('b')).toThrow(coded('ALREADY_FINALIZED'));
  set[Symbol.dispose]();
  for (const call of [...reads, 'reset']) {
    expect(() => set[call](0)).toThrow(coded('CLOSED'));
  }
});

test('a codec may put a typed array on its bytes, and keep them', () => {
  const codec = {
    encode: (values) => new Uint8Array(values.buffer),
    decode: (bytes) => new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8),
  };
  const set = createResultSet({ codec, compare: (a, b) => a[0] - b[0], memoryLimit: 1000 });
  const expected = Array.from({ length: 500 }, (_, index) => Float64Array.of(index, -index));
  for (const values of shuffled(expected)) {
    set.add(values);
  }
  set.finalize();
  expect([...set]).toEqual(expected);
  set.close();
});
