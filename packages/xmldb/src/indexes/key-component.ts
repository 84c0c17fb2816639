import { describeValue } from '@kit/internal';
import {
  type ColumnDefinition,
  type CompareRule,
  normalizer,
  type SegmentOptions,
  soundsOf,
  wordsOf,
} from '@kit/isam';
import type { ItemEntry, KeyPart } from '../dictionary/entries.js';
import { describeItem } from '../dictionary/items.js';
import { integerFrom, type Value, valueFrom } from '../dictionary/values.js';
import { XmlDbError } from '../errors.js';
import { lettersOf, sortKeyOf } from './sort-key.js';
import type { KeyValue } from './types.js';

/** One of the things that a component's value gives a key: itself, a word, a suffix or a sound. */
export type Term = Value | true | null;

/** XFLAIM has no key for a last character or an ideograph. `find` needs them, so they are unlisted. */
export type Shelf = 'listed' | 'unlisted';

const SURROGATE = /[\ud800-\udfff]/;
const LONGEST_STORED_SUFFIX = 200;
/** The most bytes that a character can take in a stored key. */
const CHARACTER_SIZE = { plain: 4, language: 8 };

/** `text`, or a slice of it that splits no character. */
function firstCharacters(text: string, count: number): string {
  const start = text.slice(0, 2 * count);
  return SURROGATE.test(start) ? [...start].slice(0, count).join('') : start.slice(0, count);
}

function isIdeograph(word: string): boolean {
  return word.charCodeAt(0) > 0x7f && word.length <= 2 && wordsOf(`${word}a`).length === 2;
}

/** One part of an index's key. */
export class KeyComponent {
  readonly part: KeyPart;
  readonly item: ItemEntry;
  readonly column: ColumnDefinition;
  readonly segment: Omit<SegmentOptions, 'column'>;
  /** The tag of the language that the store sorts it by, in place of the default order. */
  readonly language: string | undefined;
  readonly #normalise: (text: string) => string;
  readonly #storedLength: number;

  /** `room` is how many bytes of a stored key it may fill. */
  constructor(part: KeyPart, item: ItemEntry, language: string | undefined, room: number) {
    const { on, rules, limit } = part;
    const type = on === 'presence' ? 'presence' : item.type;
    const isWhole = on === 'value' || on === 'eachword';
    this.part = part;
    this.item = item;
    this.language = type === 'string' && isWhole ? language : undefined;
    const foldsByLanguage = this.language !== undefined && rules.includes('caseinsensitive');
    const own = rules.filter((rule) => !(foldsByLanguage && rule === 'caseinsensitive'));
    this.#normalise = normalizer(own as CompareRule[]);
    const most = Math.floor(room / CHARACTER_SIZE[this.language ? 'language' : 'plain']);
    // A little over the limit, for the cases. What the store cuts, it still finds and orders exactly.
    this.#storedLength = Math.min(Math.ceil(limit * 1.25) + 4, most);
    const types = { presence: 'boolean', integer: 'bigint', binary: 'binary' } as const;
    this.column = { type: types[type as keyof typeof types] ?? 'text', nullable: true };
    this.segment = {
      descending: rules.includes('sortdescending'),
      missingHigh: rules.includes('sortmissinghigh'),
      ...(isWhole && type !== 'integer' && { limit: this.#storedLength }),
      ...(this.language && { language: this.language }),
      ...(foldsByLanguage && { rules: ['caseinsensitive'] }),
    };
  }

  /** Text under the compare rules, or the integer or bytes that it stands for. */
  valueOf(text: string): Term {
    const { type } = this.item;
    if (this.part.on === 'presence') {
      return true;
    }
    const value = type === 'string' ? this.#normalise(text) : valueFrom(text, type);
    const isEmpty = value === '' || (value instanceof Uint8Array && value.length === 0);
    return isEmpty ? null : (value ?? null);
  }

  /** The words or sounds of a text, each once. */
  partsOf(text: string): string[] {
    return [...new Set(this.part.on === 'metaphone' ? soundsOf(text) : wordsOf(text))];
  }

  /** At least how many keys a value gives, and their characters, without making its suffixes. */
  sizeOf(value: Term): { keys: number; characters: number } {
    const length = typeof value === 'string' || value instanceof Uint8Array ? value.length : 1;
    if (this.part.on === 'substring') {
      return { keys: length, characters: length * Math.min(length, this.#suffixLength) };
    }
    const isSplit = typeof value === 'string' && this.part.on !== 'value';
    return { keys: isSplit ? this.partsOf(value).length + 1 : 1, characters: length };
  }

  termsOf(value: Term, shelf: Shelf): Term[] {
    const { on } = this.part;
    if (typeof value !== 'string' || on === 'value') {
      return shelf === 'listed' ? [value] : [];
    }
    if (on === 'substring') {
      const last = [...value.slice(-2)].pop() as string;
      if (last === value) {
        return shelf === 'listed' ? [value] : [];
      }
      return shelf === 'listed' ? this.#suffixesOf(value).slice(0, -1) : [last];
    }
    const parts = this.partsOf(value).filter(
      (part) => isIdeograph(part) === (shelf === 'unlisted'),
    );
    return parts.length === 0 && shelf === 'listed' ? [null] : parts;
  }

  /** A term as the store's column holds it. */
  stored(term: Term): unknown {
    if (typeof term === 'number') {
      return BigInt(term);
    }
    if (typeof term !== 'string' || this.language || this.part.on === 'metaphone') {
      return term;
    }
    const key = sortKeyOf(term);
    return this.part.on === 'substring' ? key.slice(0, this.#storedLength) : key;
  }

  /** What the stored form of every term that starts with `term` starts with. */
  storedStart(term: Term): unknown {
    if (typeof term !== 'string' || this.language || this.part.on === 'metaphone') {
      return term;
    }
    return this.part.on === 'substring'
      ? lettersOf(firstCharacters(term, this.#suffixLength)).slice(0, this.#storedLength)
      : lettersOf(term);
  }

  /** A term as a key shows it, and whether the limit cut it. */
  shown(term: Term): [KeyValue, boolean] {
    const { on, limit } = this.part;
    if (term instanceof Uint8Array) {
      return [term.slice(0, limit), term.length > limit];
    }
    if (typeof term !== 'string' || on === 'metaphone') {
      return [term === true ? this.item.number : term, false];
    }
    const start = firstCharacters(term, limit);
    return [start, start.length < term.length];
  }

  /** As much of a term as `shown` needs, as text for a key to carry. */
  carried(term: Term): string | null {
    const length = this.part.on === 'metaphone' ? Number.POSITIVE_INFINITY : this.part.limit + 1;
    if (term instanceof Uint8Array) {
      return Buffer.from(term.subarray(0, length)).toString('hex');
    }
    return term === null
      ? null
      : typeof term === 'string'
        ? firstCharacters(term, length)
        : `${term}`;
  }

  fromCarried(text: string | null): Term {
    return text === null
      ? null
      : this.part.on === 'presence' || (valueFrom(text, this.item.type) as Value);
  }

  /** A caller's value, checked and under the compare rules. */
  wanted(given: unknown): Term {
    const { type, number } = this.item;
    const isPresence = this.part.on === 'presence';
    if (given === null || (isPresence && given === false)) {
      return null;
    }
    if (isPresence) {
      return given === true || given === number || this.#refuse('true or false', given);
    }
    if (type === 'integer') {
      const isScalar = ['string', 'number', 'bigint'].includes(typeof given);
      return (isScalar ? integerFrom(`${given}`) : undefined) ?? this.#refuse('an integer', given);
    }
    if (type === 'binary') {
      return given instanceof Uint8Array
        ? this.valueOf(Buffer.from(given).toString('hex'))
        : this.#refuse('a Uint8Array', given);
    }
    if (typeof given !== 'string' || !given.isWellFormed()) {
      return this.#refuse('a well-formed string', given);
    }
    // An empty value is stored as a missing one, but every value contains the empty text.
    return this.valueOf(given) ?? (this.part.on === 'substring' ? '' : null);
  }

  /** A caller's value as one key, for a bound or a cursor. */
  keyTerm(given: unknown): Term {
    const term = this.wanted(given);
    if (typeof term !== 'string' || this.part.on === 'value' || this.part.on === 'eachword') {
      return term;
    }
    if (this.part.on === 'substring') {
      return firstCharacters(term, this.#suffixLength);
    }
    const sounds = soundsOf(term);
    return sounds.length === 1 ? sounds[0] : this.#refuse('one word that has a sound', given);
  }

  /** A caller's value as the start of a key, which may be empty. */
  startTerm(given: unknown): Term {
    const { on } = this.part;
    if (on === 'presence' || on === 'metaphone' || this.item.type === 'integer' || given === null) {
      return this.#refuse('text or bytes of a value, a word or a substring, to be a prefix', given);
    }
    return this.wanted(given) ?? (this.item.type === 'binary' ? new Uint8Array() : '');
  }

  /** One more than the limit, which tells a suffix that is cut from one that just fits. */
  get #suffixLength(): number {
    return Math.min(this.part.limit + 1, LONGEST_STORED_SUFFIX);
  }

  #suffixesOf(text: string): string[] {
    const length = this.#suffixLength;
    const characters = SURROGATE.test(text) ? [...text] : text;
    const suffixes: string[] = [];
    for (let at = 0; at < characters.length; at++) {
      const suffix = characters.slice(at, at + length);
      suffixes.push(typeof suffix === 'string' ? suffix : suffix.join(''));
    }
    return suffixes;
  }

  #refuse(expected: string, given: unknown): never {
    const message = `a key of ${describeItem(this.item)} must be ${expected}, got ${describeValue(given)}`;
    throw new XmlDbError('INVALID_ARGUMENT', message);
  }
}
