import { describeValue, isRecord, messageOf } from '@kit/internal';
import { IsamError } from '../errors.js';

export type Line = Record<string, unknown>;

/** The lines of a dump, parsed, with one line of lookahead. */
export class LineReader {
  readonly #lines: Iterator<unknown>;
  #ahead: Line | undefined;
  #number = 0;

  constructor(lines: Iterable<unknown>) {
    this.#lines = lines[Symbol.iterator]();
  }

  peek(): Line | undefined {
    while (!this.#ahead) {
      const { done, value } = this.#lines.next();
      if (done) {
        return undefined;
      }
      this.#number++;
      this.#ahead = this.#parse(value);
    }
    return this.#ahead;
  }

  /** The next line, if it is of this kind. */
  take(kind: string): Line | undefined {
    const line = this.peek();
    if (!line || !Object.hasOwn(line, kind)) {
      return undefined;
    }
    this.#ahead = undefined;
    return line;
  }

  fault(problem: string, cause?: unknown): IsamError {
    return new IsamError('INVALID_DUMP', `line ${this.#number} of the dump: ${problem}`, { cause });
  }

  /** For when a line of some kind had to come, and did not. */
  missing(expected: string): IsamError {
    if (this.peek()) {
      return this.fault(`expected ${expected}`);
    }
    return new IsamError(
      'INVALID_DUMP',
      `the dump is cut short: after line ${this.#number} it lacks ${expected}`,
    );
  }

  close(): void {
    this.#lines.return?.();
  }

  #parse(text: unknown): Line | undefined {
    if (typeof text !== 'string') {
      throw this.fault(`expected a string, got ${describeValue(text)}`);
    }
    // This also takes off a byte order mark.
    const trimmed = text.trim();
    let line: unknown;
    try {
      line = trimmed === '' ? undefined : JSON.parse(trimmed);
    } catch (cause) {
      throw this.fault(`it is not JSON (${messageOf(cause)})`, cause);
    }
    if (line !== undefined && !isRecord(line)) {
      throw this.fault(`expected an object, got ${describeValue(line)}`);
    }
    return line;
  }
}
