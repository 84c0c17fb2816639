import { soundsInName, soundsWanted } from '../search/names.js';
import { intersect, type Selection, select } from './selection.js';

/** Ends each name's list of sounds. */
const END = 0;

/** Finds names by sound. Four letters of fifteen make under 2^16 sounds, so each has a number. */
export class SoundIndex {
  readonly #numbers = new Map<string, number>();
  #sounds: Uint16Array;
  #length = 0;

  constructor(count: number) {
    // Seldom outgrown, and the part that is never written takes no memory.
    this.#sounds = new Uint16Array(count * 16);
  }

  add(name: string): void {
    const sounds = soundsInName(name);
    if (this.#length + sounds.length >= this.#sounds.length) {
      const larger = new Uint16Array(Math.ceil((this.#length + sounds.length + 1) * 1.5));
      larger.set(this.#sounds);
      this.#sounds = larger;
    }
    for (const sound of sounds) {
      let number = this.#numbers.get(sound);
      if (number === undefined) {
        number = this.#numbers.size + 1;
        this.#numbers.set(sound, number);
      }
      this.#sounds[this.#length++] = number;
    }
    this.#sounds[this.#length++] = END;
  }

  keepSoundingLike(selection: Selection, text: string): void {
    const numbers = new Set(soundsWanted(text).map((sound) => this.#numbers.get(sound)));
    if (numbers.size === 0 || numbers.has(undefined)) {
      selection.fill(0);
      return;
    }
    for (const number of numbers) {
      intersect(selection, this.#having(number as number, selection.length));
    }
  }

  #having(number: number, words: number): Selection {
    const found = new Int32Array(words);
    const sounds = this.#sounds;
    const length = this.#length;
    let position = 0;
    for (let at = 0; at < length; at++) {
      if (sounds[at] === number) {
        select(found, position);
      }
      // Adds 1 at an END, with no branch to mispredict.
      position += (sounds[at] - 1) >>> 31;
    }
    return found;
  }
}
