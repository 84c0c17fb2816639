import { coded, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { addAll, indexOn, open, valuesOf } from './helpers.js';

/** An index on documents of one element each, whose ids count from 1. */
function indexed(texts, component = {}, { type, ...index } = {}) {
  const db = open();
  db.define({ kind: 'element', name: 'a', type });
  const keys = indexOn(db, 'a', component, index);
  addAll(
    db,
    texts.map((text) => `<a>${text}</a>`),
  );
  return { db, index: keys };
}

describe('find', () => {
  test.each([
    [{}, ['Blue', 'blue', 'blue sky', ''], { blue: [2], Blue: [1], blu: [], '': [4] }],
    [{ rules: ['caseinsensitive', 'minspaces'] }, ['Straße  1', 'x'], { ' STRASSE 1': [1] }],
    [{ limit: 3 }, ['abcdefghijk1', 'abcdefghijk2', 'abc'], { abcdefghijk2: [2], abc: [3] }],
    [
      { on: 'substring' },
      ['Night', 'a night', 'café', ''],
      { night: [2], t: [1, 2], cafe: [], '': [1, 2, 3, 4] },
    ],
    [{ on: 'substring', limit: 2 }, ['abcdef', 'abcxef', '😀😀😀😀'], { bcde: [1], '😀😀😀': [3] }],
    [
      { on: 'eachword' },
      ['blue sky', 'sky-blue', 'blues', '日本語', '...'],
      { blue: [1, 2], 'sky, blue': [1, 2], 本: [4], '?': [] },
    ],
    [
      { on: 'metaphone' },
      ['John Smith', 'Jon Smyth', 'Smithers'],
      { smith: [1, 2], 'Smythe Jon': [1, 2], 123: [] },
    ],
  ])('%j', (component, texts, answers) => {
    const { index } = indexed(texts, component);
    const found = Object.keys(answers).map((text) => [text, index.find(text)]);
    expect(Object.fromEntries(found)).toEqual(answers);
  });

  test('a substring is found wherever includes() finds it, whatever the limit', () => {
    const random = seeded(3);
    const letters = ['a', 'A', 'b', ' ', 'é', 'e', '\u0301', 'ß', 'İ', '日', '😀', 'ﬃ'];
    const text = (most) =>
      Array.from({ length: 1 + random.below(most) }, () => random.pick(letters)).join('');
    const texts = Array.from({ length: 150 }, () => text(12));
    for (const limit of [1, 2, 48]) {
      const { index } = indexed(texts, { on: 'substring', limit });
      for (let round = 0; round < 100; round++) {
        const part = text(4);
        const expected = texts.flatMap((one, at) => (one.includes(part) ? at + 1 : []));
        expect(index.find(part), part).toEqual(expected);
      }
    }
  });

  test('integers, bytes and presence', () => {
    const integers = indexed(['007', '-1', '18446744073709551615'], {}, { type: 'integer' }).index;
    expect([7, '7', 7n, 2n ** 64n - 1n].map((value) => integers.find(value))).toEqual([
      [1],
      [1],
      [1],
      [3],
    ]);
    expect(valuesOf(integers.keys())).toEqual([-1, 7, 2n ** 64n - 1n]);
    const bytes = indexed(['01ff', '0102 03'], { limit: 2 }, { type: 'binary' }).index;
    expect(bytes.find(Uint8Array.of(1, 2, 3))).toEqual([2]);
    expect(bytes.range({ prefix: Uint8Array.of(1) })).toEqual([1, 2]);
    expect(valuesOf(bytes.keys())).toEqual([Uint8Array.of(1, 2), Uint8Array.of(1, 255)]);
    expect(indexed([''], { on: 'presence' }).index.find(true)).toEqual([1]);
  });

  test('a value of the wrong type is refused', () => {
    const { index } = indexed([], {}, { type: 'integer' });
    const calls = [
      () => index.find(1.5),
      () => index.find([1, 2]),
      () => index.find([]),
      () => index.find(),
      () => index.range({ prefix: 1 }),
      () => index.count({ from: 1 }),
      () => index.entries({ gt: 'x' }),
    ];
    for (const call of calls) {
      expect(call).toThrow(coded('INVALID_ARGUMENT'));
    }
  });
});

test('bounds select keys, and a prefix takes any case and accents', () => {
  const { index } = indexed(['b', 'Éa', 'a', 'ea', 'f', 'b']);
  expect(index.range({ gt: 'a', lte: 'ea' })).toEqual([1, 4, 6]);
  expect(index.range({ prefix: 'e' })).toEqual([2, 4]);
  expect([index.count(), index.count({ eq: 'b' }), index.count({ prefix: '' })]).toEqual([6, 2, 6]);
  expect(valuesOf(index.entries({ gte: 'b', lt: 'f', reverse: true }))).toEqual([
    'Éa',
    'ea',
    'b',
    'b',
  ]);
});

test.each([
  ['sv', 'sv'],
  ['DK', 'da'],
  ['DE', 'de'],
])('the language %s sorts as Intl.Collator(%j) does', (language, tag) => {
  const words = ['zon', 'äpple', 'Åsa', 'aal', 'öga', 'Apa', 'ost', 'æble'];
  const { index } = indexed(words, { rules: ['caseinsensitive'] }, { language });
  expect(valuesOf(index.entries())).toEqual(words.toSorted(new Intl.Collator(tag).compare));
  expect(index.find('åSA')).toEqual([3]);
});

test('a compound key has leading parts, and carries data', () => {
  const db = open();
  db.define({ kind: 'attribute', name: 'n', type: 'integer' });
  const number = { kind: 'attribute', name: 'n', key: 2, data: 2, rules: ['sortdescending'] };
  const components = [
    { kind: 'element', name: 'title', key: 1, on: 'substring' },
    { kind: 'element', name: 'track', data: 1, components: [number] },
  ];
  const index = db.index(db.define({ kind: 'index', name: 'i', components }).number);
  db.add('<d><title>ab</title><track n="1">One</track><track n="2">Two</track></d>');
  db.add('<d><title>ab</title><track>None</track></d>');
  expect([...index.entries({ eq: 'ab' })]).toEqual([
    { id: 1, values: ['ab', 2], truncated: false, data: ['Two', 2] },
    { id: 1, values: ['ab', 1], truncated: false, data: ['One', 1] },
    { id: 2, values: ['ab', null], truncated: false, data: ['None', null] },
  ]);
  const searches = [['b'], ['b', 2], ['b', 3], ['a', null]];
  expect(searches.map((values) => index.find(values))).toEqual([[1, 2], [1], [], [2]]);
});

test('a cursor moves by steps, values and positions, and outlasts changes', () => {
  const { db, index } = indexed(['d', 'b', 'f']);
  const cursor = index.cursor();
  const after = (isOnKey) => isOnKey && `${cursor.position} ${cursor.key.values}`;
  expect(cursor.key).toBeUndefined();
  expect(after(cursor.next())).toBe('0 b');
  expect(after(cursor.findGreater('b'))).toBe('1 d');
  expect(after(cursor.findGreaterOrEqual('e'))).toBe('2 f');
  expect(after(cursor.findLess('f'))).toBe('1 d');
  expect(after(cursor.findLessOrEqual('f'))).toBe('2 f');
  expect(after(cursor.next())).toBe(false);
  expect(after(cursor.findEqual('c'))).toBe(false);
  expect(after(cursor.moveTo(1))).toBe('1 d');
  db.replace(1, '<other/>');
  db.add('<a>a</a>');
  expect(cursor.key).toBeUndefined();
  expect(after(cursor.previous())).toBe('1 b');
  expect([after(cursor.first()), after(cursor.last())]).toEqual(['0 a', '2 f']);
  db.undefine('index', 1);
  expect(() => cursor.next()).toThrow(coded('DEFINITION_NOT_FOUND', 'while it was read'));
  expect(() => index.count()).toThrow(coded('DEFINITION_NOT_FOUND'));
});

test('an index covers its own collection alone', () => {
  const db = open();
  db.define({ kind: 'collection', name: 'other' });
  const index = indexOn(db, 'a', {}, { collection: 'other' });
  db.add('<a>x</a>');
  expect([db.add('<a>x</a>', { collection: 'other' })]).toEqual(index.find('x'));
});

test('indexes follow any mix of changes, long transactions and rollbacks', () => {
  const random = seeded(4);
  const db = open();
  const word = () => random.pick(['red', 'green', 'blue', 'redder']);
  let model = new Map();
  const saved = [];
  const whole = indexOn(db, 'a');
  const add = () => {
    const text = word();
    model.set(db.add(`<a>${text}</a>`), text);
  };
  const someId = () => random.pick([...model.keys()]);
  const actions = [
    add,
    () => db.transaction(() => Array.from({ length: 40 }, add)),
    () => {
      const [id, text] = [someId(), word()];
      db.replace(id, `<a>${text}</a>`);
      model.set(id, text);
    },
    () => {
      const id = someId();
      db.delete(id);
      model.delete(id);
    },
    () => {
      db.begin();
      saved.push(new Map(model));
    },
    () => saved.pop() && db.commit(),
    () => {
      if (saved.length > 0) {
        db.rollback();
        model = saved.pop();
      }
    },
    () => db.undefine('index', 'a substring') || indexOn(db, 'a', { on: 'substring' }),
    () => {
      const having = (test) => [...model].filter(([, text]) => test(text)).map(([id]) => id);
      expect(whole.find('red')).toEqual(having((text) => text === 'red'));
      expect(db.query('/a[contains(., "ed")]').ids()).toEqual(
        having((text) => text.includes('ed')),
      );
    },
  ];
  actions[1]();
  for (let round = 0; round < 400; round++) {
    random.pick(actions)();
  }
  while (saved.pop()) {
    db.commit();
  }
  expect(whole.count()).toBe(model.size);
  expect(db.check().problems).toEqual([]);
});

test('a rollback brings back the index that was replaced', () => {
  const { db, index } = indexed(['one two']);
  const definition = db.definition('index', 1);
  db.begin();
  definition.components[0].on = 'eachword';
  db.define(definition, { replace: true });
  expect(index.find('two')).toEqual([1]);
  db.rollback();
  db.add('<a>three four</a>');
  expect(valuesOf(index.entries())).toEqual(['one two', 'three four']);
});

test('a document that would multiply into too many keys is refused by itself', () => {
  const db = open();
  const components = ['a', 'b', 'c'].map((name, at) => ({ kind: 'element', name, key: at + 1 }));
  const definition = { kind: 'index', name: 'product', components };
  const huge = `<r>${'<a>1</a><b>2</b><c>3</c>'.repeat(1000)}</r>`;
  const id = db.add(huge);
  expect(() => db.define(definition)).toThrow(coded('LIMIT_REACHED', 'at most 500,000 keys'));
  db.delete(id);
  db.define(definition);
  indexOn(db, 's', { on: 'substring' });
  db.transaction(() => {
    addAll(db, Array(40).fill('<a/>'));
    expect(() => db.add(huge)).toThrow(coded('LIMIT_REACHED', 'index "product"'));
    expect(() => db.add(`<s>${'x'.repeat(600_000)}</s>`)).toThrow(coded('LIMIT_REACHED'));
  });
  expect(db.count()).toBe(40);
});

test('long values fit in the widest key', () => {
  const db = open();
  const kinds = ['value', 'eachword', 'substring', 'metaphone'];
  const components = Array.from({ length: 16 }, (_none, at) => {
    return {
      kind: 'attribute',
      name: `x${at}`,
      key: at + 1,
      on: kinds[at] ?? 'value',
      limit: 5000,
    };
  });
  const attributes = components.map(
    ({ name }) => `${name}="${'Ǟ𐐀ﬃ'.repeat(name === 'x2' ? 10 : 90)}"`,
  );
  db.add(`<a ${attributes.join(' ')}/>`);
  for (const language of [undefined, 'sv']) {
    const { number } = db.define({ kind: 'index', name: `in ${language}`, language, components });
    expect(db.index(number).find('Ǟ𐐀ﬃ'.repeat(90))).toEqual([1]);
  }
});

test('the keys of a large document read as those of a small one', () => {
  const db = open();
  db.define({ kind: 'attribute', name: 'n', type: 'integer' });
  db.define({ kind: 'attribute', name: 'b', type: 'binary' });
  const parts = [['s', 'substring'], ['s', 'metaphone'], ['n'], ['b'], ['n', 'presence'], ['none']];
  const components = parts.map(([name, on], at) => ({
    kind: 'attribute',
    name,
    on,
    key: at + 1,
    limit: 2,
  }));
  const index = db.index(db.define({ kind: 'index', name: 'i', components }).name);
  const keysWith = (content) => {
    db.delete(1);
    const id = db.add(`<a s="Smith 😀😀" n="18446744073709551615" b="010203">${content}</a>`);
    return Array.from(index.entries(), (key) => ({ ...key, id: key.id - id }));
  };
  const small = keysWith('');
  expect(small[0].values).toEqual([' 😀', 'SM0', 2n ** 64n - 1n, Uint8Array.of(1, 2), 1, null]);
  expect(keysWith('x'.repeat(9999))).toEqual(small);
});
