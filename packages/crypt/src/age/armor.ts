import { CryptError } from '../errors.js';
import { COLUMNS, fromPaddedBase64 } from './base64.js';
import type { Sink } from './converter.js';
import { MAGIC, savedAsText } from './header-reader.js';

const BEGIN = '-----BEGIN AGE ENCRYPTED FILE-----';
const END = '-----END AGE ENCRYPTED FILE-----';
const BYTES_PER_LINE = (COLUMNS / 4) * 3;
const EACH_LINE = new RegExp(`.{1,${COLUMNS}}`, 'g');
const LINE_END = /\r\n|\r|\n/;

export function armoredSize(size: number): number {
  const characters = 4 * Math.ceil(size / 3);
  return BEGIN.length + END.length + 2 + characters + Math.ceil(characters / COLUMNS);
}

export class ArmorWriter {
  readonly #sink: Sink;
  #held: Buffer = Buffer.alloc(0);
  #opening = `${BEGIN}\n`;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  write(bytes: Buffer): void {
    const all = Buffer.concat([this.#held, bytes]);
    const wholeLines = all.length - (all.length % BYTES_PER_LINE);
    this.#held = all.subarray(wholeLines);
    this.#emit(all.subarray(0, wholeLines), '');
  }

  end(): void {
    this.#emit(this.#held, `${END}\n`);
  }

  #emit(bytes: Buffer, closing: string): void {
    const lines = bytes.toString('base64').replace(EACH_LINE, '$&\n');
    this.#sink(Buffer.from(this.#opening + lines + closing, 'latin1'));
    this.#opening = '';
  }
}

/** Armor is ASCII, so its first two bytes show whether an editor or a shell made it UTF-16. */
function encodingOf([first, second]: Buffer): string {
  if (first === 0xff || second === 0) {
    return 'utf-16le';
  }
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

function notEncrypted(): CryptError {
  const message = `it starts with neither an age header nor the line ${BEGIN}`;
  return new CryptError('NOT_ENCRYPTED', message);
}

/** Strict, but for what saving a text file does: a mark, UTF-16, line ends, and added space. */
export class ArmorReader {
  readonly #decoder: InstanceType<typeof TextDecoder>;
  #place: 'before' | 'body' | 'lastLine' | 'after' = 'before';
  #unfinished = '';
  #lineNumber = 0;

  constructor(start: Buffer) {
    this.#decoder = new TextDecoder(encodingOf(start));
  }

  write(bytes: Buffer): Buffer {
    const text = this.#unfinished + this.#decoder.decode(bytes, { stream: true });
    // A last CR may be half of a CRLF.
    const cut = text.endsWith('\r') ? text.length - 1 : text.length;
    const lines = text.slice(0, cut).split(LINE_END);
    const unfinished = lines.pop() ?? '';
    const decoded = this.#takeAll(lines);
    this.#unfinished = this.#shorten(unfinished) + text.slice(cut);
    return decoded;
  }

  end(): void {
    const last = (this.#unfinished + this.#decoder.decode()).trim();
    if (this.#place === 'before' && (last === '' || !BEGIN.startsWith(last))) {
      throw notEncrypted();
    }
    if (this.#place !== 'after' && last !== END) {
      throw new CryptError('TRUNCATED', `the armor is cut short: it lacks the line ${END}`);
    }
    this.#takeAll([last]);
  }

  /** Keeps an unfinished line small. Only space can make a good line long. */
  #shorten(line: string): string {
    const kept = this.#place === 'before' ? line.trimStart() : line;
    if (kept.trimEnd().length > COLUMNS) {
      // It is wrong wherever it stands, and this says how.
      this.#takeAll([kept]);
    }
    return kept.slice(0, COLUMNS + 1);
  }

  #takeAll(untrimmed: string[]): Buffer {
    const lines = untrimmed.map((line) => line.trimEnd());
    const firstLine = this.#lineNumber + 1;
    const bytes = fromPaddedBase64(lines.map((line) => this.#take(line)).join(''));
    if (!bytes) {
      const bad = lines.findIndex((line) => !/^\s*-----/.test(line) && !fromPaddedBase64(line));
      throw this.#malformed('is not canonical base64', firstLine + Math.max(bad, 0));
    }
    return bytes;
  }

  /** Gives the line's base64, if it has any. */
  #take(line: string): string {
    this.#lineNumber++;
    if (this.#place === 'before') {
      this.#takeOpening(line.trim());
    } else if (this.#place === 'after') {
      if (line !== '') {
        throw this.#malformed('comes after its end');
      }
    } else if (line === END) {
      this.#place = 'after';
    } else if (this.#place === 'lastLine') {
      throw this.#malformed('follows a short line, but is not its end');
    } else if (line === '' || line.length > COLUMNS) {
      throw this.#malformed(`is empty or longer than ${COLUMNS} columns`);
    } else {
      this.#place = line.length < COLUMNS || line.endsWith('=') ? 'lastLine' : 'body';
      return line;
    }
    return '';
  }

  #takeOpening(line: string): void {
    if (line === BEGIN) {
      this.#place = 'body';
    } else if (line !== '') {
      throw line.startsWith(MAGIC) ? savedAsText() : notEncrypted();
    }
  }

  #malformed(problem: string, lineNumber = this.#lineNumber): CryptError {
    return new CryptError('CORRUPT', `line ${lineNumber} of the armor ${problem}`);
  }
}
