import { describeValue } from '@kit/internal';
import { ResultSetError } from '../errors.js';
import type { EntryFormat } from './format.js';
import { compareSpans, type Span } from './span.js';

export interface Order {
  readonly isBytewise: boolean;
  /** Call once each time a span is pointed at an entry, before comparing it. */
  prepare(span: Span): Span;
  compare(a: Span, b: Span): number;
}

export const byteOrder: Order = {
  isBytewise: true,
  prepare: (span) => span,
  compare: (a, b) => compareSpans(a, b, 0),
};

export function callersOrder<Entry>(
  compare: (a: Entry, b: Entry) => number,
  format: EntryFormat<Entry>,
): Order {
  return {
    isBytewise: false,
    prepare(span) {
      span.value = format.decode(span);
      return span;
    },
    compare(a, b) {
      const result = compare(a.value as Entry, b.value as Entry);
      // `false` or NaN would pass for "equal", and the entry would be dropped as a duplicate.
      if (typeof result !== 'number' || Number.isNaN(result)) {
        const message = `compare must return a number, got ${describeValue(result)}`;
        throw new ResultSetError('INVALID_ARGUMENT', message);
      }
      return result;
    },
  };
}
