import { describeValue } from '@kit/internal';
import { CryptError } from '../errors.js';
import { COLUMNS, fromUnpaddedBase64 } from './base64.js';

export const MAGIC = 'age-encryption.org/';
export const VERSION_LINE = `${MAGIC}v1`;
export const MAC_MARK = '---';

/** One way to get the file key. */
export interface Stanza {
  type: string;
  args: string[];
  body: Buffer;
}

export interface Header {
  stanzas: Stanza[];
  /** The text that `mac` covers. */
  signed: string;
  mac: Buffer;
  size: number;
}

const MAC_SIZE = 32;
const MAC_LINE_LENGTH = 47;
const LINE_FEED = 0x0a;
const STANZA_LINE = /^->( [\x21-\x7e]+)+$/;

// A password's header takes 150 bytes, and one for 1,000 public keys about 100,000.
const LARGEST_HEADER = 1024 * 1024;
const LONGEST_LINE = 8192;

export function badHeader(reason: string): CryptError {
  return new CryptError('BAD_HEADER', `the age header is malformed: ${reason}`);
}

/** Parses the text header, which may arrive in pieces of any size. */
export class HeaderReader {
  /** Set once the last line has been read. */
  header: Header | undefined;
  readonly #stanzas: Stanza[] = [];
  #text = '';
  #line = '';
  #openStanza: { words: string[]; body: string } | undefined;

  /** Gives the bytes that follow the header. */
  write(bytes: Buffer): Buffer {
    let at = 0;
    while (!this.header && at < bytes.length) {
      const window = bytes.subarray(at, at + LONGEST_LINE);
      const lineEnd = window.indexOf(LINE_FEED);
      const length = lineEnd < 0 ? window.length : lineEnd;
      this.#line += window.toString('latin1', 0, length);
      at += length;
      if (this.#line.length >= LONGEST_LINE || this.#text.length > LARGEST_HEADER) {
        throw badHeader(`a line passes ${LONGEST_LINE} bytes, or the whole ${LARGEST_HEADER}`);
      }
      if (this.#line.startsWith(MAC_MARK) && this.#line.length > MAC_LINE_LENGTH) {
        throw badHeader('the line of the MAC is too long');
      }
      if (lineEnd >= 0) {
        at++;
        this.#take(this.#line);
        this.#text += `${this.#line}\n`;
        this.#line = '';
      }
    }
    return bytes.subarray(at);
  }

  #take(line: string): void {
    if (this.#text === '') {
      checkVersion(line);
    } else if (this.#openStanza) {
      this.#openStanza.body += line;
      if (line.length > COLUMNS) {
        throw badHeader(`a line of a stanza's body is longer than ${COLUMNS} columns`);
      }
      if (line.length < COLUMNS) {
        this.#closeStanza(this.#openStanza.words, this.#openStanza.body);
      }
    } else if (STANZA_LINE.test(line)) {
      this.#openStanza = { words: line.split(' ').slice(1), body: '' };
    } else if (line.startsWith(`${MAC_MARK} `) && this.#stanzas.length > 0) {
      this.#finish(line);
    } else {
      throw badHeader(`expected a stanza or the MAC, found ${describeValue(line)}`);
    }
  }

  #closeStanza([type, ...args]: string[], bodyText: string): void {
    const body = fromUnpaddedBase64(bodyText);
    if (!body) {
      throw badHeader("a stanza's body is not canonical base64");
    }
    this.#stanzas.push({ type, args, body });
    this.#openStanza = undefined;
  }

  #finish(line: string): void {
    const mac = fromUnpaddedBase64(line.slice(MAC_MARK.length + 1));
    if (mac?.length !== MAC_SIZE) {
      throw badHeader(`the MAC is not ${MAC_SIZE} bytes of canonical base64`);
    }
    const size = this.#text.length + line.length + 1;
    this.header = { stanzas: this.#stanzas, signed: this.#text + MAC_MARK, mac, size };
  }
}

export function savedAsText(): CryptError {
  const message =
    'a binary age file was saved or sent as text, which changed its bytes; ' +
    'copy the original again, or encrypt with armor';
  return new CryptError('CORRUPT', message);
}

function checkVersion(line: string): void {
  if (line.startsWith(`${VERSION_LINE}\r`)) {
    throw savedAsText();
  }
  if (line !== VERSION_LINE) {
    const version = describeValue(line.slice(MAGIC.length));
    throw new CryptError('UNSUPPORTED_FORMAT', `the age version is ${version}; only v1 is known`);
  }
}
