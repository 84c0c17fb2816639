import { aBoolean, aFunction, aString, oneOf, type Rule } from '@kit/internal';
import { type WildcardOptions, wildcardMatcher } from '@kit/path';
import { DirError } from './errors.js';
import type { DirEntry } from './listing.js';

/** Which entries to give, and how much to say about them. */
export interface ListOptions extends WildcardOptions {
  /** Give only entries whose name matches this wildcard. An empty one lets all through. */
  pattern?: string;
  /** Give only entries whose name ends in one of these, in any case: `['jpg', '.tar.gz']`. */
  extensions?: readonly string[];
  /** Leave out each entry for which this gives `false`, and all that is below it. */
  filter?: (entry: DirEntry) => boolean;
  /** Fill in each entry's `stats`. Default: `false`. */
  stats?: boolean;
  /**
   * Called for each entry below the root that cannot be read; the work then goes on, unless this
   * throws. Without it, link loops and entries that vanished are passed over and any other
   * failure is thrown.
   */
  onError?: (error: DirError) => void;
}

export const LIST_RULES: Record<keyof ListOptions, Rule> = {
  pattern: aString,
  ignoreCase: aBoolean,
  syntax: oneOf(['simple', 'win32', 'dos', 'path']),
  extensions: {
    expected: 'an array of strings',
    accepts: (value) => Array.isArray(value) && value.every(aString.accepts),
  },
  filter: aFunction,
  stats: aBoolean,
  onError: aFunction,
};

type NameTest = (name: string) => boolean;

export function nameFilter(options: ListOptions): NameTest {
  const hasPattern = patternTest(options);
  const hasExtension = options.extensions && extensionTest(options.extensions);
  if (hasPattern && hasExtension) {
    return (name) => hasExtension(name) && hasPattern(name);
  }
  return hasPattern ?? hasExtension ?? (() => true);
}

function patternTest({ pattern, ignoreCase, syntax }: ListOptions): NameTest | undefined {
  try {
    return pattern ? wildcardMatcher(pattern, { ignoreCase, syntax }) : undefined;
  } catch (cause) {
    throw new DirError('INVALID_ARGUMENT', (cause as Error).message, { cause });
  }
}

function extensionTest(extensions: readonly string[]): NameTest {
  const endings = extensions.map((extension) =>
    (extension.startsWith('.') ? extension : `.${extension}`).toLowerCase(),
  );
  return (name) => {
    // A leading dot starts no extension: `.gitignore` has none.
    const tail = name.slice(1).toLowerCase();
    return endings.some((ending) => tail.endsWith(ending));
  };
}

const LEADS_NOWHERE = ['NOT_FOUND', 'NOT_A_DIRECTORY', 'LINK_LOOP'];

export function report(error: DirError, onError: ListOptions['onError']): void {
  if (onError) {
    onError(error);
  } else if (!LEADS_NOWHERE.includes(error.code)) {
    throw error;
  }
}
