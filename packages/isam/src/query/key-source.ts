import type { KeyCodec } from '../codec/key.js';
import type { Form, Segment } from '../codec/segment.js';
import type { KeyIndex } from '../table/key-index.js';
import { KeyOrdering } from '../table/ordering.js';
import type { Comparison } from './comparison.js';
import { type KeyMatch, matchKey } from './key-match.js';
import { comparesAlike, type Order } from './order.js';
import { type Direction, RangeReader } from './range-reader.js';
import { COST, type Source } from './source.js';

interface Sorting {
  sortedTerms: number;
  direction: Direction;
}

const SPLIT_OPERATORS = ['word', 'soundsLike', 'contains'];
const MOST_RIVALS = 8;

/** The useful ways to read a key: none, if it neither narrows the rows nor sorts them. */
export function keySources(index: KeyIndex, tests: Comparison[], order: Order): Source[] {
  if (index.isComputed) {
    return [];
  }
  // A key can look up only one word or part of a text, and the rarest is the one to take.
  const multi = index.codec.segments.find(({ isMulti }) => isMulti);
  const rivals = tests.filter(
    ({ column, operator }) =>
      column.name === multi?.column.name && SPLIT_OPERATORS.includes(operator),
  );
  if (rivals.length < 2) {
    return sourcesPreferringFirst(index, tests, order);
  }
  return rivals
    .slice(0, MOST_RIVALS)
    .flatMap((rival) =>
      sourcesPreferringFirst(index, [rival, ...tests.filter((test) => test !== rival)], order),
    );
}

function sourcesPreferringFirst(index: KeyIndex, tests: Comparison[], order: Order): Source[] {
  const { codec } = index;
  // Reading past a limit gives the true order, at the price of sorting what is alike up to it.
  const canReadWhole = codec.hasLimit && codec.segments.every(({ isMulti }) => !isMulti);
  const forms: Form[] = canReadWhole ? ['stored', 'whole'] : ['stored'];
  const sources: Source[] = [];
  let storedTerms = 0;
  for (const form of forms) {
    const match = matchKey(codec.segments, tests, form);
    const sorting = sortingOf(codec, match, order, form);
    const helps =
      sorting.sortedTerms > storedTerms || (form === 'stored' && match.narrowed.length > 0);
    storedTerms = sorting.sortedTerms;
    if (helps && hasEveryMatch(codec, match, tests)) {
      sources.push(sourceOf(index, match, sorting, form));
    }
  }
  return sources;
}

/** False if a required segment may have left out a row that matches. */
function hasEveryMatch(
  { segments }: KeyCodec,
  { narrowed }: KeyMatch,
  tests: Comparison[],
): boolean {
  return segments.every(({ schema, column }, index) => {
    const hasValue =
      !column.nullable || tests.some((test) => test.column.name === column.name && test.needsValue);
    const mayLackTerms = schema.on === 'eachword' || schema.on === 'metaphone';
    return !schema.required || (mayLackTerms ? index < narrowed.length : hasValue);
  });
}

function sortsBy(segment: Segment, term: Segment, form: Form): boolean {
  const { on, limit, missingHigh } = segment.schema;
  return (
    on === undefined &&
    (limit === undefined || form === 'whole') &&
    segment.column.name === term.column.name &&
    comparesAlike(segment, term) &&
    (missingHigh === term.schema.missingHigh || !segment.canBeMissing)
  );
}

function sortingOf(codec: KeyCodec, { narrowed }: KeyMatch, order: Order, form: Form): Sorting {
  const varying = codec.segments.filter((_segment, index) => narrowed[index] !== 'one');
  const isReversed = (index: number): boolean =>
    (varying[index]?.schema.descending ?? false) !== order[index].schema.descending;
  const direction = isReversed(0) ? 'backward' : 'forward';
  const matched = order.findIndex(
    (term, index) =>
      !varying[index] ||
      !sortsBy(varying[index], term, form) ||
      isReversed(index) !== isReversed(0),
  );
  if (matched < varying.length) {
    return { sortedTerms: matched, direction };
  }
  // Every segment is accounted for, so all that remains is the order of the ties.
  const hasTies = !codec.isUnique || codec.segments.some(({ canBeMissing }) => canBeMissing);
  const isIdNext = matched === order.length - 1;
  if (!hasTies || (isIdNext && isReversed(matched) === isReversed(0))) {
    return { sortedTerms: order.length, direction };
  }
  if (isIdNext && direction === 'backward' && !codec.isUnique) {
    return { sortedTerms: order.length, direction: 'mirror' };
  }
  return { sortedTerms: matched, direction };
}

function sourceOf(index: KeyIndex, match: KeyMatch, sorting: Sorting, form: Form): Source {
  const { ranges, settles, narrowed } = match;
  const { sortedTerms, direction } = sorting;
  const isWhole = form === 'whole';
  const reader = new RangeReader(new KeyOrdering(index), ranges, { direction, isWhole });
  const candidates = reader.positions().count;
  const repeats = index.codec.segments.some(({ isMulti }, at) => isMulti && narrowed[at] !== 'one');
  const entryCost = isWhole || direction === 'mirror' ? COST.fetch : COST.entry;
  return {
    description: { source: 'key', key: index.schema.name, candidates },
    cost: ranges.length * COST.seek + candidates * entryCost,
    rowCost: COST.fetch,
    settles,
    sortedTerms,
    repeats,
    seeks: ranges.length,
    candidates: () => reader.candidates(),
    positions: repeats ? undefined : () => reader.positions(),
  };
}
