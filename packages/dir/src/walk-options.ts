import { aBoolean, aFunction, anInteger, aSignal, aString, type Rule } from '@kit/internal';
import { matchesWildcard } from '@kit/path';
import { checkOptions, type DirError } from './errors.js';

export interface WalkOptions {
  /** Give only entries whose name matches this wildcard. Directories are entered either way. */
  pattern?: string;
  /** Let `pattern` match in any letter case. Default: `false`. */
  ignoreCase?: boolean;
  /** Give only entries whose name ends in one of these, in any case: `['jpg', '.tar.gz']`. */
  extensions?: readonly string[];
  /** How many levels to give; 1 is the root's own entries. Default: all. */
  maxDepth?: number;
  /** Treat a link as what it leads to. A broken or looping link stays a link. Default: `false`. */
  followLinks?: boolean;
  /** Fill in each entry's `stats`. Default: `false`. */
  stats?: boolean;
  /**
   * Called for each entry below the root that cannot be read; the walk then goes on, unless this
   * throws. Without it, link loops and entries that vanished are passed over and any other
   * failure ends the walk.
   */
  onError?: (error: DirError) => void;
  /** Ends the walk with the signal's reason. */
  signal?: AbortSignal;
}

const OPTION_RULES: Record<keyof WalkOptions, Rule> = {
  pattern: aString,
  ignoreCase: aBoolean,
  extensions: {
    expected: 'an array of strings',
    accepts: (value) => Array.isArray(value) && value.every(aString.accepts),
  },
  maxDepth: {
    expected: 'an integer of at least 0, or Infinity',
    accepts: (value) => value === Number.POSITIVE_INFINITY || anInteger(0).accepts(value),
  },
  followLinks: aBoolean,
  stats: aBoolean,
  onError: aFunction,
  signal: aSignal,
};

export function checkWalkOptions(options: WalkOptions): void {
  checkOptions('walk', options, OPTION_RULES);
}

export function nameFilter(options: WalkOptions): (name: string) => boolean {
  const { pattern, ignoreCase } = options;
  const endings = options.extensions?.map((extension) =>
    (extension.startsWith('.') ? extension : `.${extension}`).toLowerCase(),
  );
  return (name) => {
    if (pattern !== undefined && !matchesWildcard(name, pattern, { ignoreCase })) {
      return false;
    }
    if (!endings) {
      return true;
    }
    // A leading dot starts no extension: `.gitignore` has none.
    const tail = name.slice(1).toLowerCase();
    return endings.some((ending) => tail.endsWith(ending));
  };
}
