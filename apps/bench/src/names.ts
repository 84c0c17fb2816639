import { seededRandom } from './random.js';

const SYLLABLES =
  'an ber con de er for ga hol in ja ka lo ment no or port qui re sta ter un vi wel ex yo zé'.split(
    ' ',
  );
const TYPES = 'jpg jpg jpg js js ts png pdf txt json mp3 docx html mp4 zip'.split(' ');
const VOCABULARY = 20_000;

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
