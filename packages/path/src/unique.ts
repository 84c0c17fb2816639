import { aDate, oneOf, type Rule } from '@kit/internal';
import { checkOptions } from './errors.js';

/** The options of `uniqueNames`. */
export interface UniqueNameOptions {
  /** Up to three letters or digits are used, and padded with `0`. Default: `000`. */
  extension?: string;
  /** What counts up: the stem, or first the extension's last character. Default: `stem`. */
  vary?: 'stem' | 'extension';
  /** The time that gives the first stem. Default: now. */
  time?: Date;
}

const OPTION_RULES: Record<keyof UniqueNameOptions, Rule> = {
  extension: {
    expected: 'letters and digits, with or without a dot before them',
    accepts: (value) => typeof value === 'string' && /^\.?[\w$~-]*$/.test(value),
  },
  vary: oneOf(['stem', 'extension']),
  time: aDate,
};

const STEMS = 2 ** 32;
const COUNTER = '0123456789abcdefghijklmnopqrstuv';

/**
 * Gives 8.3 names that differ from each other, to try until one is free: the time in seconds as
 * eight hex digits, and an extension. They are easy to guess, so create the file exclusively.
 *
 * @example
 * const [first, second] = uniqueNames({ extension: 'tmp', vary: 'extension' });
 * // '6b276d73.tm0', '6b276d73.tm1'
 */
export function uniqueNames(options: UniqueNameOptions = {}): IterableIterator<string> {
  checkOptions('uniqueNames', options, OPTION_RULES);
  const extension = (options.extension ?? '').replace('.', '').padEnd(3, '0').slice(0, 3);
  const extensions =
    options.vary === 'extension'
      ? Array.from(COUNTER, (counter) => extension.slice(0, 2) + counter)
      : [extension];
  return namesFrom(Math.floor((options.time ?? new Date()).getTime() / 1000), extensions);
}

function* namesFrom(seconds: number, extensions: string[]): IterableIterator<string> {
  for (let count = 0; count < STEMS; count++) {
    const stem = ((seconds + count) >>> 0).toString(16).padStart(8, '0');
    for (const extension of extensions) {
      yield `${stem}.${extension}`;
    }
  }
}
