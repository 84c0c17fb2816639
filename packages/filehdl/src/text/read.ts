import {
  aBoolean,
  anInteger,
  aSignal,
  type Rule,
  runAsync,
  runSync,
  type Steps,
} from '@kit/internal';
import { checkOptions, FileError } from '../errors.js';
import { ChunkReader, type Source, withSource } from '../whole/chunks.js';
import { DECODE_RULES, type DecodeTextOptions, decode, LARGEST_TEXT } from './decode.js';
import { markedEncoding } from './detect.js';

/** The options of `readLines` and `readText`. */
export interface ReadTextOptions extends DecodeTextOptions {
  /** Take the spaces and tabs off the end of each line. Default: `false`. */
  stripTrailing?: boolean;
  /** Refuse a larger file before reading it. Default and most: 500,000,000 bytes. */
  maxSize?: number;
  /** Ends the work with the signal's reason. */
  signal?: AbortSignal;
}

const OPTION_RULES: Record<keyof ReadTextOptions, Rule> = {
  ...DECODE_RULES,
  stripTrailing: aBoolean,
  maxSize: anInteger(0),
  signal: aSignal,
};

// V8 ends the process, with no error to catch, when an array grows a few times longer.
const MOST_LINES = 30_000_000;

const LINE_END = /\r\n?|\n/;
// The look-behind tries each run of blanks once, not once for each blank in it.
const TRAILING_BLANKS = /(?<![ \t])[ \t]+(?=[\r\n]|$)/g;

function* readBytes(
  source: Source,
  { maxSize = LARGEST_TEXT, signal }: ReadTextOptions,
): Steps<Buffer> {
  const limit = Math.min(maxSize, LARGEST_TEXT);
  function checkSize(size: number): void {
    if (size > limit) {
      throw new FileError(
        'TOO_LARGE',
        `cannot read ${source.file.path} as text: it is larger than ${limit} bytes`,
      );
    }
  }
  checkSize(Number(source.stats.size));
  const reader = new ChunkReader(source, { signal });
  let bytes = Buffer.allocUnsafe(Number(source.stats.size));
  for (let chunk = yield* reader.next(); chunk; chunk = yield* reader.next()) {
    checkSize(reader.done);
    if (reader.done > bytes.length) {
      bytes = Buffer.concat([bytes], Math.min(reader.done * 2, limit));
    }
    bytes.set(chunk, reader.done - chunk.length);
  }
  return bytes.subarray(0, reader.done);
}

function* textSteps(path: string, options: ReadTextOptions): Steps<string> {
  checkOptions('readText', options, OPTION_RULES);
  const bytes = yield* withSource(path, (source) => readBytes(source, options));
  // A file that says what it is knows better than the caller.
  const text = decode(bytes, markedEncoding(bytes) ? {} : options, path);
  return options.stripTrailing ? text.replace(TRAILING_BLANKS, '') : text;
}

/**
 * Reads a text file however it was saved: as UTF-8, UTF-16 or UTF-32, with a byte order mark, which
 * wins over `encoding`, or in the code page that you name. Line ends stay as they are.
 *
 * @throws {FileError} `BAD_ENCODING`, with the line at fault, rather than give damaged text.
 * @example
 * await readText('names.csv', { fallback: 1252 });
 */
export function readText(path: string, options: ReadTextOptions = {}): Promise<string> {
  return runAsync(textSteps(path, options));
}

/** The blocking form of {@link readText}. */
export function readTextSync(path: string, options: ReadTextOptions = {}): string {
  return runSync(textSteps(path, options));
}

function* linesSteps(path: string, options: ReadTextOptions): Steps<string[]> {
  checkOptions('readLines', options, OPTION_RULES);
  const text = yield* textSteps(path, { ...options, stripTrailing: false });
  const lines = text.split(LINE_END, MOST_LINES + 2);
  if (lines.at(-1) === '') {
    lines.pop();
  }
  if (lines.length > MOST_LINES) {
    throw new FileError('TOO_LARGE', `cannot read ${path}: it has more than ${MOST_LINES} lines`);
  }
  return options.stripTrailing ? lines.map((line) => line.replace(TRAILING_BLANKS, '')) : lines;
}

/** The lines of a file that {@link readText} can read, whether they end in LF, CRLF or CR. */
export function readLines(path: string, options: ReadTextOptions = {}): Promise<string[]> {
  return runAsync(linesSteps(path, options));
}

/** The blocking form of {@link readLines}. */
export function readLinesSync(path: string, options: ReadTextOptions = {}): string[] {
  return runSync(linesSteps(path, options));
}
