import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { seeded, tempDir } from '@kit/internal/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Matches } from '../src/index/matches.js';
import { select } from '../src/index/selection.js';
import { squarify } from '../src/page/views/squarify.js';
import { ScrollMap } from '../src/page/widgets/scroll-map.js';
import { ignoreTest } from '../src/scan/ignore.js';
import { progressLine } from '../src/terminal/progress.js';

const hasGit = spawnSync('git', ['--version']).status === 0;

test.runIf(hasGit)('patterns leave out what git would', () => {
  const folders = ['', 'a/', 'b/', 'a/b/', 'b/a/', 'a/a/b/', 'ab/b/a/'];
  const paths = folders.flatMap((folder) => ['x', 'b.c'].map((name) => folder + name));
  const root = tempDir(Object.fromEntries(paths.map((path) => [path, ''])));
  const git = (...args) => spawnSync('git', args, { cwd: root, encoding: 'utf8' }).stdout;
  git('init');
  for (const pattern of 'a b/ /b a/b *.c x/ /x a/* a/** **/b/x a/**/x a*/?/ */x b*'.split(' ')) {
    const isLeftOut = (path) =>
      path.split('/').some((name, depth, names) => {
        const folder = join(root, ...names.slice(0, depth));
        return ignoreTest({ root, patterns: [pattern] }, folder)(name, depth < names.length - 1);
      });
    const kept = git('ls-files', '--others', '--exclude', pattern).split('\n').slice(0, -1);
    expect([pattern, paths.filter((path) => !isLeftOut(path)).sort()]).toEqual([pattern, kept]);
  }
});

test('progress gives the recent rate, and the time left at that rate', () => {
  const earlier = { time: 0, files: 0, bytes: 1e9 };
  const now = { time: 10_000, files: 0, bytes: 2e9 };
  expect(progressLine(earlier, now, { files: 1, bytes: 602e9 })).toBe(
    '[----------]   0%  0 of 1 file, 100.0 MB/s, 1 h 40 min left',
  );
  expect(progressLine(now, now, { files: 1, bytes: 3.9e9 })).toBe('[#####-----]  51%  0 of 1 file');
});

test("a map's tiles have their share of the box, and do not overlap", () => {
  const lists = fc.array(fc.integer({ min: 1, max: 1e6 }), { minLength: 1, maxLength: 30 });
  for (const weights of fc.sample(lists, { seed: 1, numRuns: 100 })) {
    const whole = weights.sort((a, b) => b - a).reduce((sum, weight) => sum + weight);
    const boxes = squarify(weights, 600, 400);
    for (const [index, { left, top, width, height }] of boxes.entries()) {
      expect((width * height) / 240_000).toBeCloseTo(weights[index] / whole, 6);
      expect(Math.max(left + width - 600, top + height - 400, -left, -top)).toBeLessThan(1e-3);
      const isBeyond = (later) =>
        later.left > left + width - 1e-3 || later.top > top + height - 1e-3;
      expect(boxes.slice(index + 1).every(isBeyond)).toBe(true);
    }
  }
});

test('a million rows scroll by steps exactly, and by the bar in proportion', () => {
  const map = new ScrollMap(56e6, 500);
  const middle = map.topOf(28e6);
  expect(map.elementHeight).toBeLessThan(17e6);
  expect(map.offsetAfter(28e6, middle, middle + 120)).toBe(28e6 + 120);
  expect(map.offsetAfter(0, 0, middle)).toBeCloseTo(28e6);
  expect(map.offsetAfter(0, 0, map.elementHeight - 500)).toBe(56e6 - 500);
  expect(map.topOf(300)).toBe(300);
});

test('matches come in order from either end, whichever is asked for first', () => {
  const random = seeded(5);
  for (const count of [0, 1, 33, 4096, 4097, 20_000]) {
    for (const share of [0, 0.001, 0.5, 1]) {
      const keys = Array.from({ length: count }, () => random.below(1e9));
      const order = Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
      const wanted = order.filter(() => share === 1 || random.chance(share));
      const selection = new Int32Array(Math.ceil(count / 32));
      for (const position of wanted) {
        select(selection, position);
      }
      for (const isDescending of [false, true]) {
        const matches = new Matches(selection, order, isDescending, new Uint32Array(count));
        if (wanted.length > 0) {
          matches.at(random.below(wanted.length));
        }
        const found = Array.from({ length: matches.total }, (_none, place) => matches.at(place));
        expect(found).toEqual([...(isDescending ? wanted.toReversed() : wanted)]);
      }
    }
  }
});
