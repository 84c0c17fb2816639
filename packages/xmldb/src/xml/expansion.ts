import type { XmlDbError, XmlDbErrorCode } from '../errors.js';
import { formatLimit, LIMITS } from '../limits.js';
import { isXmlText } from './names.js';

/** Makes an error at the place that the parser has reached. */
export type Fault = (code: XmlDbErrorCode, problem: string) => XmlDbError;

export const PREDEFINED = new Map(
  Object.entries({ lt: '<', gt: '>', amp: '&', apos: "'", quot: '"' }),
);

/** Even an empty entity takes time. */
const REFERENCE_COST = 10;

/** The character that a reference such as `#x41` stands for. */
export function characterOf(reference: string, fault: Fault): string {
  const isValid = /^#(x[\da-fA-F]+|\d+)$/.test(reference);
  const code = isValid ? Number(reference.slice(1).replace('x', '0x')) : 0;
  if (code > 0x10ffff || !isXmlText(String.fromCodePoint(code))) {
    throw fault('MALFORMED_XML', `&${reference.slice(0, 20)}; is not a character of XML`);
  }
  return String.fromCodePoint(code);
}

/** Keeps count of what a document's DTD adds to it. */
export class Expansion {
  readonly #fault: Fault;
  readonly #limit: number;
  readonly #open: string[] = [];
  #size = 0;

  constructor(documentLength: number, fault: Fault) {
    const allowed = Math.max(LIMITS.leastExpansion, LIMITS.expansionFactor * documentLength);
    this.#limit = Math.min(allowed, LIMITS.documentSize);
    this.#fault = fault;
  }

  charge(characters: number): void {
    this.#size += characters + REFERENCE_COST;
    if (this.#size > this.#limit) {
      const most = formatLimit(this.#limit);
      throw this.#fault('LIMIT_REACHED', `its entities expand to more than ${most} characters`);
    }
  }

  /** Runs `work` on an entity's text. `reference` is as it was written, such as `&name;`. */
  within<Result>(reference: string, text: string, work: () => Result): Result {
    if (this.#open.includes(reference)) {
      throw this.#fault('MALFORMED_XML', `the entity ${reference} refers to itself`);
    }
    if (this.#open.length === LIMITS.entityDepth) {
      throw this.#fault('LIMIT_REACHED', `entities can nest at most ${LIMITS.entityDepth} deep`);
    }
    this.charge(text.length);
    this.#open.push(reference);
    const result = work();
    this.#open.pop();
    return result;
  }
}
