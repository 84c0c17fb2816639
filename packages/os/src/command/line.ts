import { describeValue, oneOf, type Rule } from '@kit/internal';
import { checkArgument, checkOptions, OsError, systemText } from '../errors.js';
import { isWindows } from '../system.js';

/** The options of `joinCommandLine` and `splitCommandLine`. */
export interface CommandLineOptions {
  /** Whose quoting rules apply. Default: the host's. */
  syntax?: 'posix' | 'win32';
}

export const someWords: Rule = {
  expected: 'an array of strings, each of whole characters with no NUL',
  accepts: (value) => Array.isArray(value) && Array.from(value).every(systemText.accepts),
};

/** Splits a line into a program and its arguments. Only quotes mean anything: nothing expands. */
export function splitCommandLine(line: string, options: CommandLineOptions = {}): string[] {
  checkArgument('the command line', line, systemText);
  return usesWindowsRules('splitCommandLine', options) ? splitWindows(line) : splitPosix(line);
}

/** The line that splits into exactly these words. */
export function joinCommandLine(
  words: readonly string[],
  options: CommandLineOptions = {},
): string {
  checkArgument('words', words, someWords);
  const quote = usesWindowsRules('joinCommandLine', options) ? quoteWindows : quotePosix;
  return words.map(quote).join(' ');
}

function usesWindowsRules(caller: string, options: CommandLineOptions): boolean {
  checkOptions(caller, options, { syntax: oneOf(['posix', 'win32']) });
  return options.syntax ? options.syntax === 'win32' : isWindows;
}

const BLANKS = ' \t\r\n';
const ESCAPED_IN_QUOTES = '"\\$`\n';

function splitPosix(line: string): string[] {
  const words = new Words();
  let quote = '';
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (character === '\\' && quote !== "'") {
      const next = line[++at];
      if (next === undefined) {
        throw badLine(line, 'ends in a backslash');
      }
      if (next !== '\n') {
        words.add(quote && !ESCAPED_IN_QUOTES.includes(next) ? character + next : next);
      }
    } else if (character === quote) {
      quote = '';
    } else if (!quote && (character === '"' || character === "'")) {
      quote = character;
      words.add('');
    } else if (!quote && BLANKS.includes(character)) {
      words.end();
    } else {
      words.add(character);
    }
  }
  if (quote) {
    throw badLine(line, `opens a ${quote} that it never closes`);
  }
  return words.end();
}

/** As Microsoft's C runtime does, for which a backslash in the program's own name is plain. */
function splitWindows(line: string): string[] {
  const words = new Words();
  let isQuoted = false;
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    const isArgument = words.count > 0;
    if (character === '\\' && isArgument) {
      const start = at;
      while (line[at + 1] === '\\') {
        at++;
      }
      const run = at + 1 - start;
      const endsAtQuote = line[at + 1] === '"';
      words.add('\\'.repeat(endsAtQuote ? Math.floor(run / 2) : run));
      if (endsAtQuote && run % 2 === 1) {
        words.add(line[++at]);
      }
    } else if (character === '"' && isQuoted && isArgument && line[at + 1] === '"') {
      words.add(line[++at]);
    } else if (character === '"') {
      isQuoted = !isQuoted;
      words.add('');
    } else if (!isQuoted && BLANKS.includes(character)) {
      words.end();
    } else {
      words.add(character);
    }
  }
  if (isQuoted) {
    throw badLine(line, 'opens a " that it never closes');
  }
  return words.end();
}

class Words {
  readonly #words: string[] = [];
  #current: string | undefined;

  get count(): number {
    return this.#words.length;
  }

  add(text: string): void {
    this.#current = (this.#current ?? '') + text;
  }

  /** Ends the word in hand, if one has begun, and gives all so far. */
  end(): string[] {
    if (this.#current !== undefined) {
      this.#words.push(this.#current);
    }
    this.#current = undefined;
    return this.#words;
  }
}

function badLine(line: string, problem: string): OsError {
  return new OsError('INVALID_ARGUMENT', `the command line ${describeValue(line)} ${problem}`);
}

function quotePosix(word: string, index: number): string {
  // A shell would take a first word with an equals sign for an assignment.
  const isPlain = /^[\w@%+=:,./-]+$/.test(word) && (index > 0 || !word.includes('='));
  return isPlain ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function quoteWindows(word: string, index: number): string {
  if (/^[^\s"]+$/.test(word)) {
    return word;
  }
  if (index === 0) {
    if (word.includes('"')) {
      const message = `the name of a Windows program cannot hold a quote: ${describeValue(word)}`;
      throw new OsError('INVALID_ARGUMENT', message);
    }
    return `"${word}"`;
  }
  const escaped = word.replace(/(\\+)("?)|"/g, (match, run = '', quote = '"', at: number) => {
    const endsAtQuote = quote !== '' || at + match.length === word.length;
    return endsAtQuote ? run + run + (quote && '\\"') : run;
  });
  return `"${escaped}"`;
}
