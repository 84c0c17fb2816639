import { CabinetError } from '../errors.js';
import type { IndexSearch } from '../index/file-index.js';
import { LONGEST_TEXT, MODES, SORTS } from '../search/search.js';

const MOST_ROWS = 500;

function refusal(name: string, expected: string): CabinetError {
  return new CabinetError('BAD_REQUEST', `${name} must be ${expected}`);
}

export function integer(query: URLSearchParams, name: string): number | undefined {
  const text = query.get(name);
  if (text !== null && !/^-?\d{1,16}$/.test(text)) {
    throw refusal(name, 'a whole number');
  }
  return text === null ? undefined : Number(text);
}

function choice<Choice extends string>(
  query: URLSearchParams,
  name: string,
  choices: readonly Choice[],
): Choice {
  const chosen = choices.find((one) => one === (query.get(name) ?? choices[0]));
  if (chosen === undefined) {
    throw refusal(name, `one of ${choices.join(', ')}`);
  }
  return chosen;
}

export function windowOf(query: URLSearchParams): { offset: number; limit: number } {
  const offset = integer(query, 'offset') ?? 0;
  const limit = integer(query, 'limit') ?? 100;
  if (offset < 0) {
    throw refusal('offset', 'at least 0');
  }
  if (limit < 0 || limit > MOST_ROWS) {
    throw refusal('limit', `from 0 to ${MOST_ROWS}`);
  }
  return { offset, limit };
}

export function searchOf(query: URLSearchParams): IndexSearch {
  const text = query.get('text') ?? '';
  if (text.length > LONGEST_TEXT) {
    throw refusal('text', `at most ${LONGEST_TEXT} characters`);
  }
  return {
    text,
    mode: choice(query, 'mode', MODES),
    sort: choice(query, 'sort', SORTS),
    descending: choice(query, 'order', ['ascending', 'descending']) === 'descending',
    type: query.get('type') ?? undefined,
    minSize: integer(query, 'minSize'),
    maxSize: integer(query, 'maxSize'),
    after: integer(query, 'after'),
    before: integer(query, 'before'),
    folder: integer(query, 'folder'),
    copiesOf: integer(query, 'copiesOf'),
  };
}
