import { soundsInName, soundsWanted } from '../search/names.js';
import { intersect, type Selection, select } from './selection.js';

/** Ends each name's list of sounds. */
const END = 0;

/** Finds names by sound. Four letters of fifteen make under 2^16 sounds, so each has a number. */
export class SoundIndex {
  readonly #numbers = new Map<string, number>();
  /** While names are added: the sounds of each in turn. */
  #sounds: Uint16Array;
  #length = 0;
  /** Once they all are: the positions that have each sound, and where each of those lists starts. */
  #positions = new Uint32Array();
  #starts = new Uint32Array();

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

  finish(): void {
    const sounds = this.#sounds.subarray(0, this.#length);
    const starts = new Uint32Array(this.#numbers.size + 2);
    for (const number of sounds) {
      starts[number + 1] += Number(number !== END);
    }
    for (let number = 1; number < starts.length; number++) {
      starts[number] += starts[number - 1];
    }
    this.#starts = starts.slice();
    this.#positions = new Uint32Array(starts[starts.length - 1]);
    let position = 0;
    for (const number of sounds) {
      if (number === END) {
        position++;
      } else {
        this.#positions[starts[number]++] = position;
      }
    }
    this.#sounds = new Uint16Array();
  }

  keepSoundingLike(selection: Selection, text: string): void {
    const numbers = new Set(soundsWanted(text).map((sound) => this.#numbers.get(sound) ?? END));
    if (numbers.size === 0) {
      selection.fill(0);
    }
    for (const number of numbers) {
      const found = new Int32Array(selection.length);
      for (let at = this.#starts[number]; at < this.#starts[number + 1]; at++) {
        select(found, this.#positions[at]);
      }
      intersect(selection, found);
    }
  }
}
