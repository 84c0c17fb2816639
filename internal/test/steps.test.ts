import { describe, expect, test } from 'vitest';
import { forEach, runAsync, runSync, twin } from '../src/index.js';

function halveNow(value) {
  if (value % 2 === 1) {
    throw new Error(`${value} is odd`);
  }
  return value / 2;
}
const halve = twin(halveNow, async (value) => halveNow(value));

describe.each([
  ['runSync', async (steps) => runSync(steps)],
  ['runAsync', runAsync],
])('%s', (_name, run) => {
  test('hands each result and each error back to the logic', async () => {
    function* logic() {
      const half = yield* halve(6);
      try {
        return yield* halve(half);
      } catch (error) {
        return `${error.message}, then ${yield* halve(10)}`;
      }
    }
    expect(await run(logic())).toBe('3 is odd, then 5');
  });

  test('runs clean-up steps before an error leaves', async () => {
    const seen = [];
    function* logic() {
      try {
        yield* halve(1);
      } finally {
        seen.push(yield* halve(8));
      }
    }
    await expect(run(logic())).rejects.toThrow('1 is odd');
    expect(seen).toEqual([4]);
  });
});

test('forEach starts no more after a failure, and waits for the work under way', async () => {
  const pause = twin(
    () => {},
    (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
  );
  const finished = [];
  function* work(item) {
    if (item === 3) {
      throw new Error('three');
    }
    yield* pause(20);
    finished.push(item);
  }
  const items = Array.from({ length: 100 }, (_, index) => index);
  await expect(runAsync(forEach(items, work))).rejects.toThrow('three');
  expect(finished).toEqual([0, 1, 2, 4, 5, 6, 7]);
});
