// `Intl.Collator` compares texts but gives no weights, and a key needs bytes. So the weights are
// worked out from its answers, once, and stored with the key.
import { IsamError } from '../errors.js';
import {
  type CollationTable,
  type Element,
  MOST_ELEMENTS,
  WEIGHT_LIMITS,
} from './collation-table.js';
import { repertoireOf, SEPARATOR, unitsOf } from './collation-units.js';

type Compare = (a: string, b: string) => number;

/** Sorts after every letter. */
const HIGHEST = '\uffff';

/** How many of the sorted items pass, where those that do come first. */
function countPassing<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/** Splits sorted units into runs of equal ones. */
function groupsOf(units: string[], compare: Compare): string[][] {
  const groups: string[][] = [];
  for (const [index, unit] of units.entries()) {
    if (index === 0 || compare(units[index - 1], unit) !== 0) {
      groups.push([]);
    }
    groups[groups.length - 1].push(unit);
  }
  return groups;
}

function spell(...parts: string[]): string {
  return parts.join(SEPARATOR);
}

/** A weight after `whole` and before the next whole number, in order of `rank`. */
function justAfter(whole: number, rank: number): number {
  return whole + (rank + 1) / 4096;
}

class Probe {
  readonly units = new Map<string, Element[]>();
  readonly byLetter: Compare;
  readonly byAccent: Compare;
  readonly byForm: Compare;
  /** For each primary weight, and each secondary one, its forms in order: "a", "ª", "A". */
  readonly #letters: string[][] = [];
  #accents: string[][] = [];

  constructor(language: string) {
    this.byLetter = new Intl.Collator(language, { sensitivity: 'base' }).compare;
    this.byAccent = new Intl.Collator(language, { sensitivity: 'accent' }).compare;
    this.byForm = new Intl.Collator(language, { sensitivity: 'variant' }).compare;
    const sorted = ['', ...unitsOf(language, this.byForm)].sort(this.byForm);
    const [weightless, ...families] = groupsOf(sorted, this.byLetter);
    this.#weighAccents(weightless);
    const spellings = this.#findLetters(families);
    for (const [index, family] of families.entries()) {
      this.#weighFamily(family, spellings[index]);
    }
  }

  #formsOf(group: string[]): string[] {
    return groupsOf(group, this.byForm).map(([unit]) => unit);
  }

  #weighAccents(weightless: string[]): void {
    const [ignored, ...accents] = groupsOf(weightless, this.byAccent);
    for (const unit of ignored.filter((unit) => unit !== '')) {
      this.units.set(unit, []);
    }
    this.#accents = accents.map((group) => this.#formsOf(group));
    for (const [index, group] of accents.entries()) {
      for (const [tertiary, equals] of groupsOf(group, this.byForm).entries()) {
        for (const unit of equals) {
          this.units.set(unit, [{ primary: 0, secondary: index + 1, tertiary }]);
        }
      }
    }
  }

  /** Gives the letters of each family. Most are one letter, but "æ" may sort as "a" and "e". */
  #findLetters(families: string[][]): number[][] {
    let last: string | undefined;
    const isCompound = families.map(([unit]) => {
      const startsWithLast = last !== undefined && this.byLetter(unit, spell(last, HIGHEST)) < 0;
      last = startsWithLast ? last : unit;
      return startsWithLast;
    });
    for (const family of families.filter((_family, index) => !isCompound[index])) {
      this.#letters.push(this.#formsOf(groupsOf(family, this.byAccent)[0]));
    }
    let letter = -1;
    return families.map(([unit], index) =>
      isCompound[index] ? this.#spellingOf(unit, letter) : [++letter],
    );
  }

  /** Takes the highest letter that keeps the spelling at or below `unit`, until they are equal. */
  #spellingOf(unit: string, first: number): number[] {
    const letters = [first];
    let spelt = this.#letters[first][0];
    while (this.byLetter(spelt, unit) < 0 && letters.length < MOST_ELEMENTS - 1) {
      const start = spelt;
      const fits = ([form]: string[]): boolean => this.byLetter(spell(start, form), unit) <= 0;
      const next = countPassing(this.#letters, fits) - 1;
      letters.push(Math.max(next, 0));
      spelt = spell(spelt, this.#letters[Math.max(next, 0)][0]);
    }
    return letters;
  }

  /** A family is the units with the same letters: "o", "O", "ø", "Ø". */
  #weighFamily(family: string[], letters: number[]): void {
    const plain = letters.map((letter) => this.#letters[letter][0]);
    for (const [rank, group] of groupsOf(family, this.byAccent).entries()) {
      const shape = letters.map((letter) => ({ primary: letter + 1, secondary: 0, tertiary: 0 }));
      const parts = [...plain];
      if (this.byAccent(group[0], spell(...parts)) !== 0) {
        this.#addAccent(group[0], rank, shape, parts);
      }
      const isSpelt = this.byAccent(group[0], spell(...parts)) === 0;
      for (const [form, equals] of groupsOf(group, this.byForm).entries()) {
        const tertiary = isSpelt ? this.#formWeight(equals[0], form, letters[0], parts) : form;
        for (const unit of equals) {
          const [first, ...rest] = shape.map((element) => ({ ...element }));
          first.tertiary = tertiary;
          this.units.set(unit, [first, ...rest]);
        }
      }
    }
  }

  /** Finds which letter carries the difference, and the accent that is the nearest to it. */
  #addAccent(unit: string, rank: number, shape: Element[], parts: string[]): void {
    const withAccent = (at: number, accent: string): string =>
      spell(...parts.toSpliced(at, 0, accent));
    const highest = this.#accents[this.#accents.length - 1][0];
    let at = 1;
    while (at < parts.length && this.byAccent(unit, withAccent(at + 1, highest)) <= 0) {
      at++;
    }
    const fits = ([form]: string[]): boolean => this.byAccent(withAccent(at, form), unit) <= 0;
    const nearest = countPassing(this.#accents, fits);
    const accent = this.#accents[nearest - 1]?.[0] ?? '';
    const isExact = this.byAccent(withAccent(at, accent), unit) === 0;
    const secondary = isExact ? nearest : justAfter(nearest, rank);
    shape.splice(at, 0, { primary: 0, secondary, tertiary: 0 });
    parts.splice(at, 0, accent);
  }

  /** Places a unit among the forms of its first letter: "ß" after "ss" and before "Ss". */
  #formWeight(unit: string, rank: number, letter: number, [, ...rest]: string[]): number {
    const forms = this.#letters[letter];
    const count = countPassing(forms, (form) => this.byForm(spell(form, ...rest), unit) <= 0);
    const isExact = count > 0 && this.byForm(spell(forms[count - 1], ...rest), unit) === 0;
    return isExact ? count - 1 : justAfter(count - 1, rank);
  }
}

/** Replaces one level's weights, which may be fractions, by their ranks. */
function renumber(elements: Element[], level: 'secondary' | 'tertiary'): void {
  const weights = [...new Set(elements.map((element) => element[level]))].sort((a, b) => a - b);
  const ranks = new Map(weights.map((weight, rank) => [weight, rank]));
  for (const element of elements) {
    element[level] = Math.min(ranks.get(element[level]) as number, WEIGHT_LIMITS[level] - 1);
  }
}

/** The order that this runtime gives a language. */
export function probeLanguage(language: string): CollationTable {
  checkLanguage(language);
  const { units, byAccent } = new Probe(language);
  const elements = [...units.values()].flat();
  renumber(elements, 'secondary');
  // Forms are compared only within one letter, so each letter's can count from 0.
  const byLetter = new Map<number, Element[]>();
  for (const element of elements) {
    const ofLetter = byLetter.get(element.primary) ?? [];
    ofLetter.push(element);
    byLetter.set(element.primary, ofLetter);
  }
  for (const ofLetter of byLetter.values()) {
    renumber(ofLetter, 'tertiary');
  }
  return {
    isBackwards: byAccent('x\u0302x', 'xx\u0301') < 0,
    composed: new Set(repertoireOf(language).composed),
    units,
  };
}

function checkLanguage(language: string): void {
  const isKnown = Intl.Collator.supportedLocalesOf(language).length > 0;
  if (!isKnown || new Intl.Collator(language).resolvedOptions().numeric) {
    const problem = isKnown
      ? 'sorts digits as numbers, which a key cannot'
      : 'is unknown to Intl.Collator';
    throw new IsamError('UNSUPPORTED_LANGUAGE', `the language ${language} ${problem}`);
  }
}
