import nodePath from 'node:path';
import { posix, win32 } from '@kit/path';
import { type Benchmark, fold, type Measurement, medianOf, timed } from './benchmark.js';
import { Names } from './names.js';

const COUNT = 20_000;
const PASSES = 10;

interface Rules {
  split(path: string): { name: string; ext: string };
  clean(path: string): string;
}

/** Two to seven folders deep. Half have dots or a doubled slash to clean away. */
function madeUpPaths(root: string, slash: string): string[] {
  const names = new Names(1);
  const paths = Array.from({ length: COUNT }, (_none, number) => {
    const folders = Array.from({ length: names.pick([2, 3, 4, 5, 7]) }, () => names.word());
    folders.splice(1, 0, ...names.pick([[], [], [], ['.'], [''], ['up', '..']]));
    return root + [...folders, names.file(number)].join(slash);
  });
  // As flat strings, which is how they come from the system.
  return JSON.parse(JSON.stringify(paths));
}

function timeEach(
  work: string,
  paths: string[],
  use: (path: string) => number,
): Promise<Measurement> {
  function useAll(): number {
    let sum = 0;
    for (let pass = 0; pass < PASSES; pass++) {
      for (const path of paths) {
        sum = fold(sum, use(path));
      }
    }
    return sum;
  }
  return medianOf(5, () => timed(work, 'ns', useAll, COUNT * PASSES));
}

async function measure(
  system: string,
  paths: string[],
  { split, clean }: Rules,
): Promise<Measurement[]> {
  return [
    await timeEach(`Split, ${system}`, paths, (path) => {
      const { name, ext } = split(path);
      return name.length * 8 + ext.length;
    }),
    await timeEach(`Clean, ${system}`, paths, (path) => {
      const cleaned = clean(path);
      return cleaned.length + cleaned.charCodeAt(cleaned.length >> 1);
    }),
  ];
}

async function measureBoth(onPosix: Rules, onWindows: Rules): Promise<Measurement[]> {
  return [
    ...(await measure('POSIX', madeUpPaths('/', '/'), onPosix)),
    ...(await measure('Windows', madeUpPaths('C:\\', '\\'), onWindows)),
  ];
}

export const path: Benchmark = {
  rounds: 5,
  contenders: {
    kit: () =>
      measureBoth(
        { split: posix.splitPath, clean: posix.clean },
        { split: win32.splitPath, clean: win32.clean },
      ),
    'node:path': () =>
      measureBoth(
        { split: nodePath.posix.parse, clean: nodePath.posix.normalize },
        { split: nodePath.win32.parse, clean: nodePath.win32.normalize },
      ),
  },
};
