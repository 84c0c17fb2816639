// Which entries of a key can belong to matching rows.
import { isDeepStrictEqual } from 'node:util';
import { narrow, type Relation, startingWith } from '../codec/bounds.js';
import type { Form, Segment } from '../codec/segment.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { foldCase } from '../text/fold.js';
import type { KeyRange } from '../tree/range.js';
import { type Comparison, isRelation, type Operator } from './comparison.js';
import { comparesAlike, isPlain } from './order.js';

export interface KeyMatch {
  ranges: KeyRange[];
  /** The tests that every entry in the ranges passes. */
  settles: Comparison[];
  /** For each segment that the ranges narrow: to one term, or to several. */
  narrowed: ('one' | 'several')[];
}

/** A test, with its terms as a segment has them. */
interface Fit {
  test: Comparison;
  terms: unknown[];
  /** False if the segment lets other values through as well. */
  isExact: boolean;
}

/** Lists on several segments multiply. Past this, the later ones are left to the recheck. */
const MOST_COMBINATIONS = 1000;

const POINT_OPERATORS: Record<string, Operator | undefined> = {
  value: 'eq',
  eachword: 'word',
  metaphone: 'soundsLike',
};

const TURNED: Record<string, Relation> = { gt: 'lt', gte: 'lte', lt: 'gt', lte: 'gte' };

/** Leading segments that have a list of terms, and then at most one that has a range. */
export function matchKey(segments: readonly Segment[], tests: Comparison[], form: Form): KeyMatch {
  const match: KeyMatch = { ranges: [], settles: [], narrowed: [] };
  let prefixes = [new ByteWriter()];
  for (const segment of segments) {
    const own = tests.filter(({ column }) => column.name === segment.column.name);
    const [list] = listsFor(segment, own).sort((a, b) => a.terms.length - b.terms.length);
    const count = list ? prefixes.length * list.terms.length : 0;
    if (!list || count > Math.max(MOST_COMBINATIONS, prefixes.length, list.terms.length)) {
      return withRange(match, prefixes, segment, rangeFits(segment, own), form);
    }
    const points = pointsOf(segment, list.terms, form);
    prefixes = prefixes.flatMap((prefix) => points.map((point) => prefix.clone().appendAll(point)));
    match.narrowed.push(points.length > 1 ? 'several' : 'one');
    if (list.isExact) {
      match.settles.push(list.test);
    }
  }
  match.ranges = prefixes.map(startingWith);
  return match;
}

/** The bytes of each different term, in order. */
function pointsOf(segment: Segment, terms: unknown[], form: Form): Buffer[] {
  const point = new ByteWriter();
  const points = terms.map((term) => {
    segment.write(point.reset(), term, form);
    return point.toLatin1();
  });
  return [...new Set(points)].sort().map((text) => Buffer.from(text, 'latin1'));
}

function listsFor(segment: Segment, tests: Comparison[]): Fit[] {
  const { on = 'value' } = segment.schema;
  const { nullable } = segment.column;
  return tests.flatMap((test) => {
    const isMissing = test.operator === 'missing';
    if (on === 'presence') {
      const isDecided = nullable && (isMissing || test.needsValue);
      return isDecided ? [{ test, terms: [test.needsValue], isExact: isMissing }] : [];
    }
    if (isMissing) {
      return on === 'value' && nullable && !test.isNegated
        ? [{ test, terms: [null], isExact: true }]
        : [];
    }
    return test.operator === POINT_OPERATORS[on] ? fit(segment, test) : [];
  });
}

function rangeFits(segment: Segment, tests: Comparison[]): Fit[] {
  const { on = 'value' } = segment.schema;
  const fits = tests.flatMap((test) => {
    const { operator } = test;
    if (on === 'value' && operator === 'missing') {
      return test.isNegated && segment.canBeMissing ? [{ test, terms: [], isExact: true }] : [];
    }
    if (on === 'value') {
      return isRelation(operator) || operator === 'prefix' ? fit(segment, test) : [];
    }
    return on === 'substring' && operator === 'contains' ? fit(segment, test) : [];
  });
  // Two parts of one text lie in different entries, so their ranges cannot be combined.
  return on === 'substring' ? fits.slice(0, 1) : fits;
}

/** A segment that ignores more than a test does can still find its rows, among others. */
function fit(segment: Segment, test: Comparison): Fit[] {
  const { operator, terms } = test;
  if (test.isNegated || !test.needsValue) {
    return [];
  }
  if (comparesAlike(segment, test.segment)) {
    return [{ test, terms, isExact: true }];
  }
  if (operator === 'eq' && isPlain(test.segment)) {
    return [{ test, terms: terms.map((term) => segment.termOf(term)), isExact: false }];
  }
  if (
    !isRelation(operator) &&
    operator !== 'soundsLike' &&
    addsOnlyFolding(segment, test.segment)
  ) {
    return [{ test, terms: (terms as string[]).map(foldCase), isExact: false }];
  }
  return [];
}

function addsOnlyFolding({ schema }: Segment, { schema: tested }: Segment): boolean {
  const withFolding = [...(tested.rules ?? []), 'caseinsensitive'];
  return !schema.language && !tested.language && isDeepStrictEqual(schema.rules, withFolding);
}

function withRange(
  match: KeyMatch,
  prefixes: ByteWriter[],
  segment: Segment,
  fits: Fit[],
  form: Form,
): KeyMatch {
  if (fits.length === 0) {
    return { ...match, ranges: prefixes.map(startingWith) };
  }
  const present = new ByteWriter();
  segment.writePresent(present);
  const bounds = fits.map((found) => boundOf(segment, found, form));
  const ranges = prefixes.map((prefix) => {
    const range = startingWith(prefix.clone().appendAll(present.view()));
    for (const { relation, bytes } of bounds) {
      narrow(range, relation, prefix.clone().appendAll(bytes.view()));
    }
    return range;
  });
  const settled = fits.filter(({ isExact }, index) => isExact && !bounds[index].isCut);
  return {
    ranges,
    settles: [...match.settles, ...settled.map(({ test }) => test)],
    narrowed: [...match.narrowed, 'several'],
  };
}

function boundOf(
  segment: Segment,
  { test: { operator }, terms: [term] }: Fit,
  form: Form,
): { relation: Relation; bytes: ByteWriter; isCut: boolean } {
  const bytes = new ByteWriter();
  if (!isRelation(operator)) {
    const isCut = operator !== 'missing' && !segment.writeStart(bytes, term, form);
    return { relation: 'eq', bytes, isCut };
  }
  const relation = segment.schema.descending ? TURNED[operator] : operator;
  const cutAt = segment.write(bytes, term, form);
  if (cutAt === 0) {
    return { relation, bytes, isCut: false };
  }
  // Any value that is alike up to the cut may lie on either side of the bound.
  bytes.length = cutAt;
  return { relation: relation.startsWith('g') ? 'gte' : 'lte', bytes, isCut: true };
}
