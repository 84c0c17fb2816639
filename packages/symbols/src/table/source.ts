import { append } from '../collections.js';
import type { ReferenceNode } from './reference.js';

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;
/** A minified file is one line, which every row of a report would otherwise repeat. */
const LONGEST_LINE = 400;

/** A stretch of a file's text, in UTF-16 code units. A byte order mark is not counted. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Place {
  file: string;
  line: number;
  column: number;
  sourceLine: string;
}

/** One file's text, and the references in it. */
export class Source {
  readonly references: ReferenceNode[] = [];
  #lineStarts?: number[];
  readonly #byStart = new Map<number, ReferenceNode[]>();
  #indexed = 0;

  constructor(
    readonly file: string,
    /** From the table's root. */
    readonly path: string,
    readonly text: string,
    readonly hasMark: boolean,
  ) {}

  placeOf(offset: number): Place {
    const starts = this.#starts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle] <= offset) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    let from = starts[low];
    let to = starts[low + 1] ?? this.text.length;
    if (to - from > LONGEST_LINE) {
      from = Math.max(from, offset - LONGEST_LINE / 2);
      to = Math.min(to, from + LONGEST_LINE);
    }
    const sourceLine = this.text.slice(from, to).trim().toWellFormed();
    return { file: this.file, line: low + 1, column: offset - starts[low] + 1, sourceLine };
  }

  /** `path:line:column`, for a message. */
  where(offset: number): string {
    const { line, column } = this.placeOf(offset);
    return `${this.path}:${line}:${column}`;
  }

  /** One name can mean several symbols, as `x` does in `{ x }`. */
  referencesAt(start: number): ReferenceNode[] {
    for (; this.#indexed < this.references.length; this.#indexed++) {
      const reference = this.references[this.#indexed];
      append(this.#byStart, reference.start, reference);
    }
    return this.#byStart.get(start) ?? [];
  }

  #starts(): number[] {
    this.#lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(LINE_BREAK), (found) => found.index + found[0].length),
    ];
    return this.#lineStarts;
  }
}
