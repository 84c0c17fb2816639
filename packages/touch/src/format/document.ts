import { decodeSavedText, describeValue, messageOf, type Rule } from '@kit/internal';
import { printParseErrorCode, visit } from 'jsonc-parser';
import { checkArgument } from '../errors.js';
import type { Diagnostic, Problem } from './diagnostic.js';
import { childPointer, keysOf } from './pointer.js';

/** JSON as text, as a file's bytes, or already parsed. */
export type JsonSource = string | Uint8Array | ArrayBuffer | object;

export const aSource: Rule = {
  expected: 'JSON as text, bytes or an object',
  accepts: (value) => typeof value === 'string' || (typeof value === 'object' && value !== null),
};

const LARGEST_JSON = 4 * 2 ** 20;
export const DEEPEST = 64;
const MOST_DIAGNOSTICS = 200;

interface Spot {
  line: number;
  column: number;
  children?: Map<string, Spot>;
}

interface Container {
  value: object;
  spot: Spot;
  pointer: string;
}

class Refusal extends Error {
  constructor(
    message: string,
    readonly spot?: Spot,
  ) {
    super(message);
  }
}

/** A JSON file, with the place of each of its values. */
export class JsonDocument {
  /** `undefined` if it could not be parsed. `problems` then says why. */
  value: unknown;
  readonly problems: Diagnostic[] = [];
  readonly #file: string | undefined;
  readonly #hasText: boolean;
  #root: Spot | undefined;

  constructor(source: JsonSource, file?: string) {
    const data = source instanceof ArrayBuffer ? new Uint8Array(source) : source;
    checkArgument('the source', source, aSource);
    this.#file = file;
    this.#hasText = typeof data === 'string' || data instanceof Uint8Array;
    try {
      this.#parse(this.#textOf(data));
    } catch (error) {
      if (!(error instanceof Refusal)) {
        throw error;
      }
      this.value = undefined;
      this.problems.unshift(this.#at(error.spot, '', 'error', error.message));
    }
  }

  /** Its own problems, and then, if it could be parsed, those that `find` sees in its value. */
  check(find: (value: unknown) => Problem[]): Diagnostic[] {
    return [...this.problems, ...(this.value === undefined ? [] : this.locate(find(this.value)))];
  }

  /** A pointer that leads through a `$ref` gets the place of that. */
  locate(problems: Problem[]): Diagnostic[] {
    const errorsFirst = problems.toSorted((a, b) => Number(!b.isWarning) - Number(!a.isWarning));
    return errorsFirst.slice(0, MOST_DIAGNOSTICS).map(({ pointer, problem, fix, isWarning }) => {
      let spot = this.#root;
      for (const key of keysOf(pointer)) {
        const child = spot?.children?.get(key);
        if (!child) {
          break;
        }
        spot = child;
      }
      return this.#at(spot, pointer, isWarning ? 'warning' : 'error', `${problem}. ${fix}`);
    });
  }

  #at(
    spot: Spot | undefined,
    pointer: string,
    severity: Diagnostic['severity'],
    message: string,
  ): Diagnostic {
    const { line, column } = this.#hasText
      ? (spot ?? { line: 1, column: 1 })
      : ({} as Partial<Spot>);
    return { severity, pointer, line, column, message, ...(this.#file && { file: this.#file }) };
  }

  #textOf(data: string | object): string {
    const saved = this.#hasText ? (data as string | Uint8Array) : stringify(data);
    if (saved.length > LARGEST_JSON) {
      throw new Refusal('it is larger than the limit of 4 MiB. Split it into several layouts');
    }
    const { text, isGuess } = decodeSavedText(saved);
    if (isGuess) {
      const message = 'it is not UTF-8, so it was read as Windows-1252. Save it as UTF-8';
      this.problems.push(this.#at(undefined, '', 'warning', message));
    }
    return text;
  }

  #parse(text: string): void {
    const open: Container[] = [];
    let property = '';
    const add = (value: unknown, line: number, column: number): Omit<Container, 'value'> => {
      const spot: Spot = { line: line + 1, column: column + 1 };
      const parent = open.at(-1);
      if (!parent) {
        this.value = value;
        this.#root = spot;
        return { spot, pointer: '' };
      }
      const key = Array.isArray(parent.value) ? `${parent.value.length}` : property;
      const pointer = childPointer(parent.pointer, key);
      if (parent.spot.children?.has(key) && this.problems.length < MOST_DIAGNOSTICS) {
        const message = `${describeValue(key)} is given twice, and the last wins. Remove one`;
        this.problems.push(this.#at(spot, pointer, 'warning', message));
      }
      parent.spot.children ??= new Map();
      parent.spot.children.set(key, spot);
      // A plain assignment to "__proto__" would set the prototype.
      const plain = { value, enumerable: true, writable: true, configurable: true };
      Object.defineProperty(parent.value, key, plain);
      return { spot, pointer };
    };
    const begin = (value: object, line: number, column: number): void => {
      const container = { value, ...add(value, line, column) };
      if (open.push(container) > DEEPEST) {
        throw new Refusal(
          `it nests more than ${DEEPEST} deep. Look for a runaway bracket`,
          container.spot,
        );
      }
    };
    visit(
      text,
      {
        onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
        onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
        onObjectEnd: () => void open.pop(),
        onArrayEnd: () => void open.pop(),
        onObjectProperty(name) {
          property = name;
        },
        onLiteralValue: (value, _offset, _length, line, column) => void add(value, line, column),
        onError(code, offset, length, line, column) {
          const what = printParseErrorCode(code)
            .replace(/\B[A-Z]/g, ' $&')
            .toLowerCase();
          const found =
            offset < text.length ? describeValue(text.slice(offset, offset + length)) : 'the end';
          const message = `not JSON: ${what} at ${found}. Check the commas, brackets and straight double quotes`;
          throw new Refusal(message, { line: line + 1, column: column + 1 });
        },
      },
      { allowTrailingComma: true },
    );
  }
}

function stringify(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch (error) {
    throw new Refusal(`not JSON: ${messageOf(error).split('\n')[0]}. Give plain data`);
  }
}
