import { createHash } from 'node:crypto';
import { coded, corpusCases, hasCorpus } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { defineTable } from '../src/index.js';
import { foldCase } from '../src/text/fold.js';
import { wordsOf } from '../src/text/words.js';
import { CLEAN, idsOf, open, tempPath } from './support/databases.js';

function keyOver(texts, segment, key = {}) {
  const table = open().table({
    name: 't',
    columns: { text: { type: 'text', nullable: true } },
    keys: { k: { segments: [{ column: 'text', ...segment }], ...key } },
  });
  table.addMany(texts.map((text) => ({ text })));
  return table.key('k');
}

function termsIn(key) {
  const terms = [];
  for (const cursor = key.cursor(); cursor.next(); ) {
    terms.push(cursor.values[0]);
  }
  return terms;
}

test.each([
  [['caseinsensitive'], 'Straße ΟΔΟΣ', 'strasse οδοσ'],
  [['whitespaceasspace'], 'a\tb\r\n\u00a0', 'a b   '],
  [['minspaces'], '  a   b\t ', 'a b\t'],
  [['nospaces'], ' a b ', 'ab'],
  [['ignoreleadingspaces'], '  a ', 'a '],
  [['ignoretrailingspaces'], ' a  ', ' a'],
  [['nodashes'], 'a-b\u2013c', 'abc'],
  [['nounderscore'], 'a_b', 'a b'],
  [['minspaces', 'nodashes', 'nounderscore', 'whitespaceasspace'], '_a -\t_b_', 'a b'],
])('under %j, %j is %j', (rules, text, normal) => {
  const key = keyOver([text], { rules }, { unique: true });
  expect(termsIn(key)).toEqual([normal]);
  expect([key.get([text]).text, key.get([normal]).text]).toEqual([text, text]);
  expect(() => keyOver([text, normal], { rules }, { unique: true })).toThrow(
    coded('DUPLICATE_KEY'),
  );
});

test.each([
  ['eachword', "it's a B2, a café", ['B2', 'a', 'café', 'it', 's']],
  ['eachword', '東京 tower', ['tower', '京', '東']],
  ['eachword', '?!', [null]],
  ['substring', 'ab😀', ['ab😀', 'b😀', '😀']],
  ['metaphone', 'Smith  Smyth Knight', ['NT', 'SM0']],
  ['presence', '', [true]],
  ['presence', null, [false]],
])('the %s entries of %j are %j', (on, text, terms) => {
  expect(termsIn(keyOver([text], { on }))).toEqual(terms);
});

test('a key on sounds or substrings is searched with ordinary text', () => {
  const names = ['Smith', 'Schmidt', 'Jo Smyth', 'banana'];
  const sounds = keyOver(names, { on: 'metaphone' });
  expect(idsOf(sounds.range({ eq: ['smithe'] }))).toEqual([1, 3]);
  expect(() => sounds.get(['Jo Smith'])).toThrow(coded('INVALID_ARGUMENT', 'soundsLike'));
  const parts = keyOver(names, { on: 'substring' });
  expect(idsOf(parts.range({ prefix: ['an'] }))).toEqual([4, 4]);
  expect(idsOf(parts.range({ prefix: ['mi'], distinct: true }))).toEqual([2, 1]);
});

test.runIf(hasCorpus)("each word has the sound that FLAIM's own code gives it", () => {
  const packed = (sound) =>
    Number.parseInt(
      [...sound.padEnd(4, '0')]
        .map((letter) => '0AFHJKLMNPRSTX'.indexOf(letter).toString(16))
        .join(''),
      16,
    );
  // FLAIM gives digits the sound of "the". Here a word with no sound has no entry.
  const cases = corpusCases('xmldb/metaphone.json').filter(({ text }) => text !== '123');
  expect(cases.length).toBeGreaterThan(290);
  const key = keyOver(
    cases.map(({ text }) => text),
    { on: 'metaphone', required: true },
  );
  const found = cases.map(() => new Set());
  for (const cursor = key.cursor(); cursor.next(); ) {
    found[cursor.id - 1].add(packed(cursor.values[0]));
  }
  expect(found).toEqual(cases.map(({ primary }) => new Set(primary)));
});

describe('what stored keys depend on', () => {
  const characters = Array.from({ length: 0x110000 }, (_, code) => String.fromCodePoint(code));

  test('is frozen', () => {
    const hash = createHash('sha256');
    for (const character of characters) {
      hash.update(`${foldCase(character)} ${wordsOf(character.repeat(2)).length},`);
    }
    expect(hash.digest('hex').slice(0, 16)).toBe('95d7fd13d3dca355');
  });

  test('agrees with the runtime on Latin, Greek and Cyrillic', () => {
    const old = characters.slice(0, 0x500);
    const isWord = (character) => /[\p{L}\p{M}\p{Nd}]/u.test(character);
    expect(old.filter((character) => wordsOf(character).length > 0)).toEqual(old.filter(isWord));
    const disagreeing = old.filter(
      (character) => foldCase(character) !== foldCase(character.toUpperCase()),
    );
    expect(disagreeing).toEqual(['ı']);
  });

  test('never lets folding move the ends of a word, so a folded key can serve an exact search', () => {
    const folding = characters.filter((character) => foldCase(character) !== character);
    const isOneWord = (text) => wordsOf(`a${text}a`).length === 1;
    expect(
      folding.filter((character) => isOneWord(character) !== isOneWord(foldCase(character))),
    ).toEqual([]);
  });
});

test('a limit lets a key take values of any length, and keeps their order and uniqueness', () => {
  const long = (end) => `${'x'.repeat(50_000)}${end}`;
  expect(() => keyOver([long('a')], {})).toThrow(coded('KEY_TOO_LONG', 'A segment with a limit'));
  const key = keyOver(
    [long('c'), long('a'), 'y', long('b'), 'xxxx'],
    { limit: 4 },
    { unique: true },
  );
  expect(idsOf(key.range())).toEqual([5, 2, 4, 1, 3]);
  expect([key.get([long('b')]).id, key.get([long('d')])]).toEqual([4, undefined]);
  expect(key.count({ gt: [long('a')] })).toBe(3);
  expect(() => keyOver([long('a'), long('a')], { limit: 4 }, { unique: true })).toThrow(
    coded('DUPLICATE_KEY'),
  );
});

test('a row that would have over a million entries is refused', () => {
  expect(() => keyOver(['x'.repeat(1_000_001)], { on: 'substring' })).toThrow(
    coded('LIMIT_REACHED', '1000000 entries'),
  );
});

test.each([
  [{ column: 'count', on: 'eachword' }, 'need text'],
  [{ column: 'count', rules: ['nospaces'] }, 'need text'],
  [{ column: 'count', limit: 2 }, 'only text and bytes can have a limit'],
  [{ column: 'text', rules: ['shouting'] }, 'rules must be'],
  [{ column: 'text', language: 'not a tag' }, 'a language tag'],
  [{ column: 'text', on: 'substring', language: 'sv' }, 'takes no language'],
  [{ column: 'text', on: 'presence', limit: 1 }, 'a presence takes no'],
  [{ column: 'file' }, 'has no order'],
])('the segment %j is refused', (segment, message) => {
  const columns = { text: 'text', count: 'integer', file: 'blob' };
  expect(() => defineTable({ name: 't', columns, keys: { k: { segments: [segment] } } })).toThrow(
    coded('INVALID_DEFINITION', message),
  );
});

describe('a computed key', () => {
  const tagged = (compute, more = {}) => ({
    name: 'posts',
    columns: { doc: 'json' },
    keys: {
      byTag: {
        columns: { tag: 'text', at: 'integer' },
        segments: ['tag'],
        data: ['at'],
        compute,
        ...more,
      },
    },
  });
  const tagsOf = ({ doc }) => doc.map((tag, at) => ({ tag, at }));

  function stored() {
    const path = tempPath();
    const db = open(path);
    db.table(tagged(tagsOf)).addMany([{ doc: ['b', 'a'] }, { doc: [] }, { doc: ['a', 'c', 'a'] }]);
    db.close();
    return open(path);
  }

  test('has any number of entries a row, with data, and follows changes', () => {
    const table = stored().table(tagged(tagsOf));
    const entries = () => Array.from(table.key('byTag').entries(), ({ id, data }) => [id, data.at]);
    expect(entries()).toEqual([
      [1, 1],
      [3, 0],
      [1, 0],
      [3, 1],
    ]);
    table.update(1, { doc: ['c'] });
    table.delete(3);
    expect(entries()).toEqual([[1, 0]]);
  });

  test('without its function can be read, checked and deleted from, but not added to', () => {
    const db = stored();
    const table = db.table('posts');
    expect(idsOf(table.key('byTag').range({ eq: ['a'] }))).toEqual([1, 3]);
    expect(() => table.add({ doc: [] })).toThrow(coded('COMPUTE_MISSING', 'posts.byTag'));
    table.delete(1);
    expect([table.key('byTag').count(), db.check()]).toEqual([2, CLEAN]);
  });

  test('whose function has changed is found by check, and mended by a new version', () => {
    const db = stored();
    const shouted = (row) => tagsOf(row).map(({ tag, at }) => ({ tag: tag.toUpperCase(), at }));
    db.table(tagged(shouted));
    expect(db.check().problems[0]).toContain('give it a new version');
    expect(
      db
        .table(tagged(shouted, { version: 1 }), { migrate: true })
        .key('byTag')
        .count({ eq: ['A'] }),
    ).toBe(2);
  });

  test.each([
    [() => undefined, coded('INVALID_VALUE', 'array or other iterable')],
    [() => [{ tag: 1, at: 0 }], coded('INVALID_VALUE', 'posts.byTag.tag')],
    [() => JSON.parse('{'), SyntaxError],
    [(_row, table) => [table.count()], coded('BUSY', 'computing a key')],
  ])('refuses the row when its function fails: %#', (compute, error) => {
    const db = open();
    const table = db.table(tagged((row) => compute(row, table)));
    db.transaction(() => expect(() => table.add({ doc: 1 })).toThrow(error));
    expect(table.count()).toBe(0);
  });
});
