import { seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { addAll, indexOn, open } from './helpers.js';
import { madeUpElement, queryMaker } from './made-up.js';

const ROUNDS = Number(process.env.KIT_FUZZ_ROUNDS ?? 20);
const RULES = (
  'caseinsensitive minspaces nospaces nodashes ignoreleadingspaces ignoretrailingspaces ' +
  'sortdescending sortmissinghigh'
).split(' ');

function madeUpIndex(random, name) {
  const target = random.pick(['a', 'b', 'c', 'n', 'n', 'x', 'y']);
  const textual = target === 'n' ? [] : ['substring', 'substring', 'eachword', 'metaphone'];
  const first = {
    kind: 'xy'.includes(target) ? 'attribute' : 'element',
    name: target,
    key: 1,
    on: random.pick(['value', 'value', 'presence', ...textual]),
    limit: random.pick([1, 3, 48]),
    rules: RULES.filter(() => random.chance(0.25)),
  };
  const second = { kind: 'element', name: 'c', key: 2, required: random.chance(0.5) };
  const own = random.chance(0.3) ? [first, second] : [first];
  const components = random.chance(0.3) ? [{ kind: 'element', name: 'b', components: own }] : own;
  return { kind: 'index', name, components };
}

test('a query gives the same documents with any indexes as with none', () => {
  let narrowed = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = seeded(seed);
    const documents = Array.from({ length: 25 }, () => madeUpElement(random, 2));
    const [plain, indexed] = [open(), open()];
    for (const db of [plain, indexed]) {
      db.define({ kind: 'element', name: 'n', type: 'integer' });
      addAll(db, documents);
    }
    for (const name of 'abcdefgh') {
      indexed.define(madeUpIndex(random, name));
    }
    const make = queryMaker(random, 0.9);
    for (let round = 0; round < 150; round++) {
      const xpath = random.chance(0.7) ? make.search() : make.nodes();
      const query = indexed.query(xpath);
      expect(query.ids(), `seed ${seed}: ${xpath}`).toEqual(plain.query(xpath).ids());
      narrowed += Math.sign(query.explain().indexes.length);
    }
  }
  expect(narrowed).toBeGreaterThan(ROUNDS * 25);
});

test.each([
  ['/disc[title = "Title 7"]', ['title value'], 1],
  ['/disc[$title = title]/track', ['title value'], 1],
  ['//title[starts-with(., "Title 1")]', ['title value'], 11],
  ['//track[contains(., "ng 42")]', ['track substring'], 1],
  ['//track[contains(text(), "ng 42")]', ['track substring'], 1],
  ['/disc[@year >= 1948]', ['@year value'], 2],
  ['/disc[@year > 1900 and title = "Title 7"]', ['title value'], 1],
  ['/disc[@year = 1903 or title = "Title 7"]', ['@year value', 'title value'], 2],
  ['//rare', ['rare presence'], 1],
  ['//never', [], 0],
  ['/disc[not(title = "Title 7")]', [], 50],
  ['/disc[title = "Title 7" or track]', [], 50],
])('%s uses %j and reads %i documents', (xpath, indexes, candidates) => {
  const db = open();
  db.define({ kind: 'attribute', name: 'year', type: 'integer' });
  indexOn(db, 'title');
  indexOn(db, '@year');
  indexOn(db, 'track', { on: 'substring' });
  indexOn(db, 'rare', { on: 'presence' });
  const discs = Array.from({ length: 50 }, (_none, at) => {
    const content = `<title>Title ${at}</title><track>Song ${at}</track>${at ? '' : '<rare/>'}`;
    return `<disc year="${1900 + at}">${content}</disc>`;
  });
  addAll(db, discs);
  const plan = db.query(xpath, { parameters: { title: 'Title 7' } }).explain();
  expect(plan).toEqual({ indexes, candidates, scanned: candidates === 50 ? ['Data'] : [] });
});

test('each collection has its own plan', () => {
  const db = open();
  db.define({ kind: 'collection', name: 'other' });
  indexOn(db, 'a');
  for (const collection of ['other', 'Data']) {
    addAll(db, ['<a>1</a>', '<a>2</a>'], { collection });
  }
  const query = db.query('/a[. = "2"]');
  expect(query.explain()).toEqual({ indexes: ['a value'], scanned: ['other'], candidates: 3 });
  expect(query.ids()).toEqual([2, 4]);
  expect(db.query('/a', { collection: 'other' }).ids()).toEqual([1, 2]);
});
