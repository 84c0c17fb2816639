import {
  aBoolean,
  aFunction,
  anInteger,
  anIntegerBetween,
  anObject,
  aString,
  describeValue,
  oneOf,
  type Rule,
} from '@kit/internal';
import { type ColumnSchema, hasOrder } from '../codec/column.js';
import type { KeySchema } from '../codec/key.js';
import type { IndexOn, SegmentSchema } from '../codec/segment.js';
import { columnSchemas } from './column-definition.js';
import {
  checkFields,
  compact,
  invalid,
  standardComparison,
  TEXT_RULES,
} from './definition-rules.js';
import type { ComputedKeyDefinition, KeyDefinition, SegmentOptions } from './definition-types.js';

const MAX_SEGMENTS = 32;
const MAX_LIMIT = 1280;
const DEFAULT_LIMITS: Partial<Record<IndexOn, number>> = { substring: 48, eachword: 128 };

const aColumnList: Rule = {
  expected: `an array of 1 to ${MAX_SEGMENTS} columns`,
  accepts: (value) => Array.isArray(value) && value.length > 0 && value.length <= MAX_SEGMENTS,
};

const KEY_RULES = {
  segments: aColumnList,
  unique: aBoolean,
  data: aColumnList,
  columns: anObject,
  compute: aFunction,
  version: anInteger(0),
  recompute: aBoolean,
};

const SEGMENT_RULES = {
  column: aString,
  on: oneOf(['value', 'substring', 'eachword', 'metaphone', 'presence']),
  descending: aBoolean,
  missingHigh: aBoolean,
  required: aBoolean,
  limit: anIntegerBetween(1, MAX_LIMIT),
  ...TEXT_RULES,
};

export function keySchema(
  table: string,
  name: string,
  key: KeyDefinition & Partial<ComputedKeyDefinition>,
  tableColumns: ColumnSchema[],
): KeySchema {
  const subject = `key ${table}.${name}`;
  const isComputed = [key?.compute, key?.version, key?.recompute].some((set) => set !== undefined);
  checkFields(subject, key, KEY_RULES, isComputed ? ['segments', 'columns'] : ['segments']);
  const columns = key.columns && columnSchemas('key', `${table}.${name}`, key.columns);
  const named = (wanted: unknown): ColumnSchema => {
    const column = (columns ?? tableColumns).find((candidate) => candidate.name === wanted);
    if (!column) {
      throw invalid(
        subject,
        `${columns ? 'it' : 'the table'} has no column ${describeValue(wanted)}`,
      );
    }
    return column;
  };
  const segments = Array.from(key.segments, (segment) => {
    const options = typeof segment === 'string' ? { column: segment } : segment;
    checkFields(`a segment of ${subject}`, options, SEGMENT_RULES, ['column']);
    const problem = segmentProblem(options, named(options.column));
    if (problem) {
      throw invalid(subject, problem);
    }
    return segmentSchema(options);
  });
  const carried = Array.from(new Set(key.data), named);
  const blob = [...carried, ...(columns ?? [])].find(({ type }) => type === 'blob');
  if (blob) {
    throw invalid(subject, `a key cannot hold the blob ${blob.name}`);
  }
  if (key.unique && segments.some(({ on }) => on === 'substring')) {
    throw invalid(subject, 'a key on substrings cannot be unique');
  }
  return compact({
    name,
    unique: key.unique ?? false,
    segments,
    data: key.data && carried.map((column) => column.name),
    columns,
    version: key.version || undefined,
    recompute: key.recompute || undefined,
  });
}

function segmentProblem(segment: SegmentOptions, column: ColumnSchema): string | undefined {
  const { on = 'value', limit, language, rules = [] } = segment;
  const { name, type } = column;
  const isCompared = language !== undefined || rules.length > 0;
  if (on === 'presence') {
    return isCompared || limit ? 'a presence takes no rules, language or limit' : undefined;
  }
  if (!hasOrder(column)) {
    return `${name} is a ${type} column, which has no order`;
  }
  if (type !== 'text' && (on !== 'value' || isCompared)) {
    return `${name} is a ${type} column, and ${isCompared ? 'rules and languages' : `${on} segments`} need text`;
  }
  if (language !== undefined && (on === 'substring' || on === 'metaphone')) {
    return `a ${on} segment takes no language`;
  }
  if (limit && (on === 'metaphone' || (type !== 'text' && type !== 'binary'))) {
    return `only text and bytes can have a limit, and the ${on} of ${name} is neither`;
  }
  return undefined;
}

function segmentSchema(segment: SegmentOptions): SegmentSchema {
  const { column, on = 'value', descending = false, limit = DEFAULT_LIMITS[on] } = segment;
  return compact({
    column,
    descending,
    on: on === 'value' ? undefined : on,
    missingHigh: segment.missingHigh || undefined,
    required: segment.required || undefined,
    limit,
    ...standardComparison(segment),
  });
}
