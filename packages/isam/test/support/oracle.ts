// What keys and queries should give, worked out from the README with plain arrays, regular
// expressions and Intl.Collator. It shares no code with the engine.
import { doubleMetaphone } from 'double-metaphone';
import { compareValues } from './model.js';

const asSegment = (segment) => (typeof segment === 'string' ? { column: segment } : segment);
const collators = new Map();

function collator(language, sensitivity) {
  const name = `${language} ${sensitivity}`;
  collators.set(name, collators.get(name) ?? new Intl.Collator(language, { sensitivity }));
  return collators.get(name);
}

function normal(value, { rules = [], language }) {
  if (typeof value !== 'string') {
    return value;
  }
  const steps = {
    nodashes: (text) => text.replaceAll('-', ''),
    minspaces: (text) => text.split(' ').filter(Boolean).join(' '),
    caseinsensitive: (text) => (language ? text : text.toUpperCase().toLowerCase()),
  };
  const used = Object.keys(steps).filter((rule) => rules.includes(rule));
  return used.reduce((text, rule) => steps[rule](text), value);
}

/** For values that are under the compare rules already. */
function compareTerms(a, b, { rules = [], language, missingHigh }) {
  if (a === null || b === null) {
    return compareValues(a, b) * (missingHigh ? -1 : 1);
  }
  const sensitivity = rules.includes('caseinsensitive') ? 'accent' : 'variant';
  return language ? collator(language, sensitivity).compare(a, b) : compareValues(a, b);
}

export function compareTuples(segments, a, b) {
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    const segment = asSegment(segments[index]);
    const order = compareTerms(a[index], b[index], segment);
    if (order !== 0) {
      return segment.descending ? -order : order;
    }
  }
  return 0;
}

const wordsOf = (text) => text.match(/[\p{L}\p{M}\p{Nd}]+/gu) ?? [];

function soundsOf(text) {
  const plain = text
    .normalize('NFD')
    .replace(/[^ -~ß]/g, '')
    .toUpperCase();
  const words = plain.split(' ').filter(Boolean);
  return words.map((word) => doubleMetaphone(word)[0].slice(0, 4)).filter(Boolean);
}

const unitsOf = (value) => (typeof value === 'string' ? [...value] : Array.from(value));

function suffixesOf(text) {
  const characters = unitsOf(text);
  return text === '' ? [''] : characters.map((_, start) => characters.slice(start).join(''));
}

function startsWith(value, start, { language }) {
  const units = unitsOf(value);
  if (!language) {
    return unitsOf(start).every((unit, index) => units[index] === unit);
  }
  const { compare } = collator(language, 'base');
  return compare(value, start) >= 0 && compare(value, `${start}\uffff`) < 0;
}

function termsOf(row, segment) {
  const value = normal(row[segment.column], segment);
  if (value === null && segment.required) {
    return [];
  }
  if (segment.on === 'presence') {
    return [value !== null];
  }
  const split = { substring: suffixesOf, eachword: wordsOf, metaphone: soundsOf }[segment.on];
  if (value === null || !split) {
    return [value];
  }
  const terms = split(value);
  const isFirst = (term, at) =>
    terms.findIndex((other) => !compareTerms(term, other, segment)) === at;
  return terms.length > 0 || segment.required ? terms.filter(isFirst) : [null];
}

/** Each entry of a key, as `{ id, terms }`, in order. */
export function entriesOf(rows, { segments }) {
  const entries = rows.flatMap((row) => {
    const tuples = segments
      .map((segment) => termsOf(row, asSegment(segment)))
      .reduce(
        (heads, terms) => heads.flatMap((head) => terms.map((term) => [...head, term])),
        [[]],
      );
    return tuples.map((terms) => ({ id: row.id, terms }));
  });
  return entries.sort((a, b) => compareTuples(segments, a.terms, b.terms) || a.id - b.id);
}

const not = (truth) => (truth === null ? null : !truth);

function all(truths) {
  if (truths.includes(false)) {
    return false;
  }
  return truths.includes(null) ? null : true;
}

const any = (truths) => not(all(truths.map(not)));

function operatorTruth(operator, given, value, options) {
  const missing = options.ifMissing ?? null;
  if (operator === 'in') {
    const values = given.filter((item) => item !== null);
    if (value === null) {
      return given.includes(null) || (values.length === 0 ? (missing ?? false) : missing);
    }
    return values.some((item) => operatorTruth('eq', item, value, options));
  }
  if (given === null) {
    return (value === null) === (operator === 'eq');
  }
  if (value === null) {
    return missing;
  }
  const [term, wanted] = [normal(value, options), normal(given, options)];
  const order = () => compareTerms(term, wanted, options);
  const hasAll = (split) =>
    split(wanted).length > 0 &&
    split(wanted).every((part) => split(term).some((own) => !compareTerms(own, part, options)));
  const tests = {
    eq: () => order() === 0,
    ne: () => order() !== 0,
    gt: () => order() > 0,
    gte: () => order() >= 0,
    lt: () => order() < 0,
    lte: () => order() <= 0,
    prefix: () => startsWith(term, wanted, options),
    contains: () => suffixesOf(term).some((suffix) => startsWith(suffix, wanted, {})),
    word: () => hasAll(wordsOf),
    soundsLike: () => hasAll(soundsOf),
  };
  return tests[operator]();
}

/** Kleene's logic, with `null` for unknown. A function is a test of the row. */
export function truthOf(where, row) {
  if (typeof where === 'function') {
    return where(row) ?? null;
  }
  return all(
    Object.entries(where).map(([name, given]) => {
      if (name === 'not') {
        return not(truthOf(given, row));
      }
      if (name === 'and' || name === 'or') {
        return (name === 'and' ? all : any)(given.map((part) => truthOf(part, row)));
      }
      const { rules, language, ifMissing, ...operators } =
        given?.constructor === Object ? given : { eq: given };
      const truthOfOne = ([operator, value]) =>
        operatorTruth(operator, value, row[name], { rules, language, ifMissing });
      return all(Object.entries(operators).map(truthOfOne));
    }),
  );
}

export function answerOf(rows, { where = {}, orderBy = [], offset = 0, limit = rows.length }) {
  const tupleOf = (row) => orderBy.map(asSegment).map((term) => normal(row[term.column], term));
  return rows
    .filter((row) => truthOf(where, row) === true)
    .sort((a, b) => compareTuples(orderBy, tupleOf(a), tupleOf(b)) || a.id - b.id)
    .slice(offset, offset + limit);
}
