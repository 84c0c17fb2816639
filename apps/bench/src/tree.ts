import { randomBytes } from 'node:crypto';
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Names } from './names.js';
import { seededRandom } from './random.js';

const FILES_IN_A_FOLDER = 20;
const TEN_YEARS = 315e6;

/** Sizes are spread evenly over the powers of two up to `largest`. A fifth are duplicates. */
export function makeTree(root: string, count: number, largest: number): void {
  const random = seededRandom(1);
  const names = new Names(2);
  const noise = randomBytes(2 ** 20 + largest);
  let folder = root;
  let content = noise;
  for (let number = 0; number < count; number++) {
    if (number % FILES_IN_A_FOLDER === 0) {
      folder = join(root, `${number % 49}`, `${number % 31}`, `${names.word()}-${number}`);
      mkdirSync(folder, { recursive: true });
    }
    if (number % 5 !== 4) {
      const start = Math.floor(random() * 2 ** 20);
      content = noise.subarray(start, start + Math.floor(largest / 2 ** (9 * random())));
    }
    const path = join(folder, names.file(number));
    const time = 1.4e9 + random() * TEN_YEARS;
    writeFileSync(path, content);
    utimesSync(path, time, time);
  }
}
