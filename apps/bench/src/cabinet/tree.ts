import { randomBytes } from 'node:crypto';
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../random.js';

export const FILES_IN_A_FOLDER = 20;

const SYLLABLES =
  'an ber con de er for ga hol in ja ka lo ment no or port qui re sta ter un vi wel ex yo zé'.split(
    ' ',
  );
const TYPES = 'jpg jpg jpg js js ts png pdf txt json mp3 docx html mp4 zip'.split(' ');
const VOCABULARY = 20_000;
const TEN_YEARS = 315e6;

/** Names as people and cameras make them: a few words are very common, and most are rare. */
export class Names {
  readonly #random: () => number;

  constructor(seed: number) {
    this.#random = seededRandom(seed);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.#random() * items.length)];
  }

  word(): string {
    const spelling = seededRandom(Math.floor(VOCABULARY ** this.#random()));
    const syllable = (): string => SYLLABLES[Math.floor(spelling() * SYLLABLES.length)];
    return Array.from({ length: 2 + Math.floor(spelling() * 2) }, syllable).join('');
  }

  /** `number` keeps it apart from the others in its folder. */
  file(number: number): string {
    const stem = this.pick([
      () => `IMG_${number}`,
      () => `${this.word()}-${number % 100}`,
      () => `${this.word()}_${this.word()}_${number % 100}`,
      () => `${this.word()} ${this.word()} ${this.word()} ${number % 10_000}`,
    ])();
    return `${stem}.${this.pick(TYPES)}`;
  }
}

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
