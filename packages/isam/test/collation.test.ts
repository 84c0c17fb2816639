import { existsSync, readFileSync } from 'node:fs';
import { coded, runNode, script, seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { open, tempPath } from './support/databases.js';

/** Debian's wamerican, wngerman, wfrench, wspanish and wswedish. */
const WORD_LISTS = [
  ['en', 'american-english', 'utf8'],
  ['de', 'ngerman', 'utf8'],
  ['fr', 'french', 'utf8'],
  ['es', 'spanish', 'utf8'],
  ['sv', 'swedish', 'latin1'],
].map(([language, name, encoding]) => [language, `/usr/share/dict/${name}`, encoding]);

const wordsIn = (language, rules) => ({
  name: 'words',
  columns: { word: 'text' },
  keys: { sorted: { segments: [{ column: 'word', language, rules }], data: ['word'] } },
});

const sortedIn = (table) => Array.from(table.key('sorted').entries(), ({ data }) => data.word);

/** The neighbours that the collator would put the other way round, or not in order of arrival. */
function misordered(words, language, rules) {
  const db = open();
  const table = db.table(wordsIn(language, rules));
  table.addMany(words.map((word) => ({ word })));
  const entries = [...table.key('sorted').entries()];
  db.close();
  expect(entries.length).toBe(words.length);
  const { compare } = new Intl.Collator(language, { sensitivity: rules ? 'accent' : 'variant' });
  const isBefore = (a, b) => (compare(a.data.word, b.data.word) || a.id - b.id) < 0;
  return entries
    .filter((entry, index) => index > 0 && !isBefore(entries[index - 1], entry))
    .slice(0, 5);
}

for (const [language, file, encoding] of WORD_LISTS) {
  test.runIf(existsSync(file))(
    `a key in ${language} sorts all of ${file} as Intl.Collator does`,
    () => {
      const words = readFileSync(file, encoding).split('\n').reverse();
      expect(words.length).toBeGreaterThan(80_000);
      expect(misordered(words, language)).toEqual([]);
    },
  );
}

test.each(['en', 'de', 'fr', 'es', 'sv', 'cs', 'pl', 'tr', 'ru', 'el'])(
  'random text in %s agrees too, with and without case',
  (language) => {
    const random = seeded(1);
    const pieces = [
      ..."aAåÅäÄæbcCčçeéÉèêhiIıİlłñÑnoöøœsSßšuüvwzžяЯёеαάΣς 1-'.",
      'ch',
      'e\u0301',
      'ﬁ',
    ];
    const words = Array.from({ length: 6000 }, () =>
      Array.from({ length: random.below(5) }, () => random.pick(pieces)).join(''),
    );
    expect(misordered(words, language)).toEqual([]);
    expect(misordered(words, language, ['caseinsensitive'])).toEqual([]);
  },
);

test('a prefix in a language matches whole letters, whatever their accents and case', () => {
  const table = open().table(wordsIn('sv'));
  table.addMany(['Abel', 'åka', 'ábo', 'Åbo', 'zon'].map((word) => ({ word })));
  const startingWith = (prefix) =>
    Array.from(table.key('sorted').range({ prefix: [prefix] }), ({ word }) => word);
  expect([startingWith('a'), startingWith('å')]).toEqual([
    ['Abel', 'ábo'],
    ['Åbo', 'åka'],
  ]);
});

test('a language that the runtime lacks is refused, not sorted as some other', () => {
  expect(() => open().table(wordsIn('qaa'))).toThrow(coded('UNSUPPORTED_LANGUAGE', 'qaa'));
});

test('a runtime that sorts a language differently keeps the order that the database has', () => {
  const path = tempPath();
  const db = open(path);
  db.table(wordsIn('sv')).addMany([{ word: 'zon' }, { word: 'öl' }]);
  db.close();
  const upgraded = `
    const { Collator } = Intl;
    Intl.Collator = class extends Collator { constructor(_tag, options) { super('de', options); } };
    const { openDatabase } = await import('@kit/isam');
    const sortedIn = (db) => {
      const table = db.table(${JSON.stringify(wordsIn('sv'))});
      table.addMany([{ word: 'ära' }, { word: 'bok' }]);
      return [...table.query({ orderBy: { column: 'word', language: 'sv' } })].map(({ word }) => word);
    };
    const db = openDatabase(process.argv[1]);
    console.log(JSON.stringify([sortedIn(db), sortedIn(openDatabase(':memory:')), db.check().ok]));
    db.close();`;
  const { stdout, stderr } = runNode(script(upgraded, path), { cwd: import.meta.dirname });
  expect(stderr).toBe('');
  const swedish = ['bok', 'zon', 'ära', 'öl'];
  expect(JSON.parse(stdout)).toEqual([swedish, ['ära', 'bok'], true]);
  expect(sortedIn(open(path).table('words'))).toEqual(swedish);
});
