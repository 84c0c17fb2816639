import { describeValue } from '@kit/internal';
import { errorAt, type XmlDbError, type XmlDbErrorCode } from '../errors.js';
import { placeOf } from '../xml/decode.js';
import { LOCAL_NAME } from '../xml/names.js';

export interface Token {
  kind: 'number' | 'string' | 'parameter' | 'name' | 'symbol' | 'end';
  /** As it is written. */
  text: string;
  offset: number;
}

const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /\d+(\.\d*)?|\.\d+/y],
  ['string', /"[^"]*"|'[^']*'/y],
  ['parameter', new RegExp(`\\$${LOCAL_NAME}`, 'uy')],
  ['name', new RegExp(`${LOCAL_NAME}(:(${LOCAL_NAME}|\\*))?`, 'uy')],
  ['symbol', /\/\/|::|\.\.|[!<>]=|[/()[\].@,|+\-=<>*]/y],
  ['end', /$/y],
];

const SPACE = /[ \t\r\n]*/y;

/** A query's tokens, read from left to right. */
export class Tokens {
  readonly #text: string;
  readonly #all: Token[] = [];
  #at = 0;

  constructor(text: string) {
    this.#text = text;
    let offset = 0;
    while (this.#all.at(-1)?.kind !== 'end') {
      SPACE.lastIndex = offset;
      SPACE.test(text);
      const token = this.#tokenAt(SPACE.lastIndex);
      this.#all.push(token);
      offset = token.offset + token.text.length;
    }
  }

  peek(ahead = 0): Token {
    return this.#all[Math.min(this.#at + ahead, this.#all.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.#at++;
    return token;
  }

  /** Moves past the next token if it is one of these, and gives which. */
  take<Text extends string>(...choices: Text[]): Text | undefined {
    return choices.includes(this.peek().text as Text) ? (this.next().text as Text) : undefined;
  }

  expect(text: string): void {
    if (!this.take(text)) {
      throw this.unexpected(`"${text}"`);
    }
  }

  unexpected(expected: string): XmlDbError {
    const token = this.peek();
    const found = token.kind === 'end' ? 'the end of the query' : describeValue(token.text);
    return this.fault(token, `expected ${expected}, but found ${found}`);
  }

  fault(
    { offset }: Pick<Token, 'offset'>,
    problem: string,
    code: XmlDbErrorCode = 'INVALID_QUERY',
  ): XmlDbError {
    return errorAt(code, placeOf(this.#text, offset), problem);
  }

  #tokenAt(offset: number): Token {
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = offset;
      const match = pattern.exec(this.#text);
      if (match) {
        return { kind, text: match[0], offset };
      }
    }
    const [character] = this.#text.slice(offset, offset + 2);
    const problem = `"'`.includes(character)
      ? 'this string has no closing quote'
      : `${describeValue(character)} has no meaning in a query`;
    throw this.fault({ offset }, problem);
  }
}
