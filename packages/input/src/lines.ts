import { decodeSavedText, describeValue } from '@kit/internal';
import { InputError } from './errors.js';

/** The trimmed lines of a user's file. `what` names it, and `limit` is in MiB. */
export function* linesOf(
  source: string | Uint8Array,
  what: string,
  limit: number,
): Generator<[line: string, number: number]> {
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    const message = `${what} must be a string or a Uint8Array, got ${describeValue(source)}`;
    throw new InputError('INVALID_ARGUMENT', message);
  }
  checkSize(source.length, what, limit);
  const { text } = decodeSavedText(source);
  let number = 0;
  for (const [line] of text.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)) {
    number++;
    const content = line.trim();
    if (content !== '') {
      yield [content, number];
    }
  }
}

export function checkSize(size: number, what: string, limit: number): void {
  if (size > limit * 2 ** 20) {
    throw new InputError('TOO_LARGE', `${what} is larger than the limit of ${limit} MiB`);
  }
}
