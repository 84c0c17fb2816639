// Reads what a `where` says about one column.
import { isUint8Array } from 'node:util/types';
import { aBoolean, describeValue, optionsProblem, type Rule } from '@kit/internal';
import { isIterable } from '../arguments.js';
import { type Column, hasOrder } from '../codec/column.js';
import { Segment } from '../codec/segment.js';
import { standardComparison, TEXT_RULES } from '../table/definition-rules.js';
import type { TextComparison } from '../table/definition-types.js';
import type { LiveTable } from '../table/live-table.js';
import { soundsOf, wordsOf } from '../text/words.js';
import { Comparison, type Operator } from './comparison.js';
import { combined, type Filter, hasEntries, invalidQuery } from './condition.js';

/** If `given` is a query, gives what lists its record numbers. */
export type SubqueryReader = (given: unknown) => (() => number[]) | undefined;

interface SegmentChoices extends TextComparison {
  descending?: boolean;
  missingHigh?: boolean;
}

const anyValue: Rule = { expected: 'a value', accepts: () => true };
const TEXT_OPERATORS = ['contains', 'word', 'soundsLike'] as const;
const OPERATORS = [
  'eq',
  'ne',
  'in',
  'gt',
  'gte',
  'lt',
  'lte',
  'prefix',
  ...TEXT_OPERATORS,
] as const;
const RULES = {
  ...Object.fromEntries(OPERATORS.map((operator) => [operator, anyValue])),
  ...TEXT_RULES,
  ifMissing: aBoolean,
};

/** A segment that belongs to no key, to compare or sort a column's values as a key would. */
export function looseSegment(table: LiveTable, column: Column, choices: SegmentChoices): Segment {
  const { rules, language } = standardComparison(choices);
  if ((rules || language) && column.type !== 'text') {
    throw invalidQuery(
      `rules and languages need text, and ${column.label} is of type ${column.type}`,
    );
  }
  const { descending = false, missingHigh } = choices;
  const schema = {
    column: column.name,
    descending,
    missingHigh: missingHigh || undefined,
    rules,
    language,
  };
  return new Segment(column, schema, (tag) => table.home.catalog.collation(tag));
}

export function columnFilter(
  table: LiveTable,
  column: Column,
  given: unknown,
  subquery: SubqueryReader,
): Filter {
  const operators = hasEntries(given) ? given : { eq: given };
  const problem = optionsProblem(operators, RULES);
  if (problem) {
    throw invalidQuery(`the condition on ${column.label}: ${problem}`);
  }
  const segment = looseSegment(table, column, operators as TextComparison);
  const reader = new OperatorReader(segment, operators.ifMissing as boolean | undefined, subquery);
  // A bound may be left `undefined`. For these, that would silently select every row.
  const isGiven = (name: string): boolean =>
    name === 'eq' || name === 'in' ? name in operators : operators[name] !== undefined;
  const filters = OPERATORS.filter(isGiven).map((name) => reader.read(name, operators[name]));
  return combined('and', filters);
}

/** Nothing is in an empty list, not even a value that is unknown. */
function missingIn(terms: unknown[], ifMissing: boolean | undefined): boolean | undefined {
  return ifMissing ?? (terms.length === 0 ? false : undefined);
}

class OperatorReader {
  readonly #segment: Segment;
  readonly #ifMissing: boolean | undefined;
  readonly #subquery: SubqueryReader;

  constructor(segment: Segment, ifMissing: boolean | undefined, subquery: SubqueryReader) {
    this.#segment = segment;
    this.#ifMissing = ifMissing;
    this.#subquery = subquery;
  }

  read(name: (typeof OPERATORS)[number], given: unknown): Filter {
    switch (name) {
      case 'eq':
        return this.#oneOf([given]);
      case 'ne': {
        const equal = this.#oneOf(
          [given],
          this.#ifMissing === undefined ? undefined : !this.#ifMissing,
        );
        return (negated) => equal(!negated);
      }
      case 'in':
        return this.#member(given);
      case 'word':
        return this.#each(name, wordsOf(this.#termOf(name, given) as string));
      case 'soundsLike':
        return this.#each(name, soundsOf(this.#termOf(name, given) as string));
      default:
        return this.#test(name, [this.#termOf(name, given)]);
    }
  }

  #test(operator: Operator, terms: unknown[], ifMissing = this.#ifMissing): Filter {
    return (negated) =>
      new Comparison({ segment: this.#segment, operator, terms, ifMissing }, negated);
  }

  /** A text with no words matches nothing, as a search for "?" should. */
  #each(operator: Operator, terms: string[]): Filter {
    const filters = Array.from(new Set(terms), (term) => this.#test(operator, [term]));
    return filters.length > 0 ? combined('and', filters) : this.#test(operator, []);
  }

  #member(given: unknown): Filter {
    const { label, type } = this.#segment.column;
    const ids = this.#subquery(given);
    if (ids && type !== 'integer') {
      throw invalidQuery(`a query gives record numbers, and ${label} is of type ${type}`);
    }
    if (ids) {
      return (negated) => {
        const terms = ids();
        const ifMissing = missingIn(terms, this.#ifMissing);
        const segment = this.#segment;
        return new Comparison(
          { segment, operator: 'eq', terms, ifMissing, isVariable: true },
          negated,
        );
      };
    }
    if (!isIterable(given) || isUint8Array(given)) {
      throw invalidQuery(
        `in, for ${label}, must be a list or a query, got ${describeValue(given)}`,
      );
    }
    return this.#oneOf([...given]);
  }

  #oneOf(values: unknown[], ifMissing = this.#ifMissing): Filter {
    const terms = values
      .filter((value) => value !== null)
      .map((value) => this.#termOf('eq', value));
    const equal = this.#test('eq', terms, missingIn(terms, ifMissing));
    if (!values.includes(null)) {
      return equal;
    }
    const missing = this.#test('missing', [], true);
    return terms.length > 0 ? combined('or', [missing, equal]) : missing;
  }

  #termOf(operator: Operator, given: unknown): unknown {
    const { column, schema } = this.#segment;
    const { label, type } = column;
    const needsText = TEXT_OPERATORS.some((name) => name === operator);
    if (!hasOrder(column)) {
      throw invalidQuery(
        `${label} is of type ${type}, so it compares only with null; use a function`,
      );
    }
    if (needsText ? type !== 'text' : operator === 'prefix' && !this.#segment.hasStarts) {
      throw invalidQuery(`${operator} does not suit ${label}, which is of type ${type}`);
    }
    if (schema.language && (operator === 'contains' || operator === 'soundsLike')) {
      throw invalidQuery(`${operator}, for ${label}, takes no language`);
    }
    if (given === null || given === undefined) {
      throw invalidQuery(`${operator}, for ${label}, needs a value, got ${given}`);
    }
    const prepared = column.prepareToFind(given);
    return this.#segment.termOf(isUint8Array(prepared) ? new Uint8Array(prepared) : prepared);
  }
}
