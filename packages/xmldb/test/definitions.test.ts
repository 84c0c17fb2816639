import { coded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { definitionToXml, parseDefinition } from '../src/index.js';
import { errorOf, indexOn, newPath, open, xflaim } from './helpers.js';

const SECRET = { password: 'open sesame', workFactor: 1 };
const component = (attributes, content) => xflaim('ElementComponent', attributes, content);
const index = (components, attributes) => xflaim('Index', { name: 'i', ...attributes }, components);
const keyed = (attributes) => component({ name: 'a', KeyComponent: 1, ...attributes });

const SIX = [
  [
    xflaim('element', { name: 'age', targetNameSpace: 'urn:p', type: 'integer', DictNumber: 7 }),
    {
      kind: 'element',
      name: 'age',
      namespace: 'urn:p',
      number: 7,
      type: 'integer',
      state: 'active',
      uniqueSubElements: false,
    },
  ],
  [
    xflaim('attribute', { name: 'color', DictNumber: 0 }),
    { kind: 'attribute', name: 'color', number: 1, type: 'string', state: 'active' },
  ],
  [xflaim('Prefix', { name: 'alpha' }), { kind: 'prefix', name: 'alpha', number: 1 }],
  [
    xflaim('EncDef', { name: 'strong', type: 'aes' }),
    { kind: 'encryption', name: 'strong', number: 1, type: 'aes', keySize: 256 },
  ],
  [
    xflaim('Collection', { name: 'Sales', EncId: 1 }),
    { kind: 'collection', name: 'Sales', number: 1, encryption: 'strong' },
  ],
  [
    index(
      component(
        { DictNumber: 7, DataComponent: 1, IndexOn: 'substring' },
        xflaim('AttributeComponent', {
          name: 'color',
          KeyComponent: 1,
          IndexOn: 'substring',
          CompareRules: 'nodashes caseinsensitive',
        }),
      ),
      { CollectionName: 'Sales', Language: 'DE', IndexOptions: 'abspos' },
    ),
    {
      kind: 'index',
      name: 'i',
      number: 1,
      collection: 'Sales',
      collectionNumber: 1,
      language: 'DE',
      absolutePosition: true,
      components: [
        {
          kind: 'element',
          name: 'age',
          namespace: 'urn:p',
          number: 7,
          data: 1,
          components: [
            {
              kind: 'attribute',
              name: 'color',
              number: 1,
              key: 1,
              on: 'substring',
              required: false,
              limit: 48,
              rules: ['caseinsensitive', 'nodashes'],
            },
          ],
        },
      ],
    },
  ],
];

test('all six kinds are stored, and read back as objects and as XML', () => {
  const path = newPath();
  const first = open(path, SECRET);
  expect(SIX.map(([xml]) => first.define(xml))).toEqual(SIX.map(([, defined]) => defined));
  first.close();

  const db = open(path, SECRET);
  for (const [xml, defined] of SIX) {
    const { kind, name, namespace, number } = defined;
    expect(db.definition(kind, number)).toEqual(defined);
    expect(db.definition(kind, { name, namespace })).toEqual(defined);
    expect(parseDefinition(definitionToXml(defined))).toEqual(defined);
    expect(db.define(Buffer.from(`\ufeff${xml}`, 'utf16le'))).toEqual(defined);
  }
  expect(db.definition('element', 'age')).toBeUndefined();
  const copy = open(':memory:', SECRET);
  expect(db.definitions().map((definition) => copy.define(definition))).toEqual(db.definitions());
});

test.each([
  ...['yes', 'true', 'on', '1', 'enable', 'YES', ' True '].map((word) => [word, true]),
  ...['no', 'false', 'off', '0', 'disable', 'Off'].map((word) => [word, false]),
])('%j is %s', (word, flag) => {
  const element = parseDefinition(xflaim('element', { name: 'a', UniqueSubElements: word }));
  expect(element.uniqueSubElements).toBe(flag);
  expect(parseDefinition(index(keyed({ Required: word }))).components[0].required).toBe(flag);
});

test.each([
  ['name', xflaim('element', {})],
  ['name', xflaim('element', { name: 'p:a' })],
  ['name', xflaim('Collection', { name: '' })],
  ['name', xflaim('Prefix', { name: 'xml' })],
  ['name', index(component({ KeyComponent: 1 }))],
  ['DictNumber', xflaim('element', { name: 'a', DictNumber: -1 })],
  ['DictNumber', xflaim('element', { name: 'a', DictNumber: 2 ** 32 })],
  ['DictNumber', xflaim('element', { name: 'n', DictNumber: 9 })],
  ['DictNumber', index(component({ DictNumber: 9, KeyComponent: 1 }))],
  ['DictNumber', index(keyed({ DictNumber: 1 }))],
  ['type', xflaim('element', { name: 'a', type: 'float' })],
  ['type', xflaim('attribute', { name: 'a', type: 'nodata' })],
  ['type', xflaim('EncDef', { name: 'e' })],
  ['type', xflaim('EncDef', { name: 'e', type: 'rot13' })],
  ['State', xflaim('element', { name: 'a', State: 'gone' })],
  ['State', xflaim('element', { name: 'n', type: 'integer', State: 'purge' })],
  ['UniqueSubElements', xflaim('element', { name: 'a', UniqueSubElements: 'maybe' })],
  ['UniqueSubElements', xflaim('attribute', { name: 'a', UniqueSubElements: 'yes' })],
  ['keySize', xflaim('EncDef', { name: 'e', type: 'aes', keySize: 168 })],
  ['keySize', xflaim('EncDef', { name: 'e', type: 'des3', keySize: 128 })],
  ['EncId', xflaim('Collection', { name: 'c', EncId: 4 })],
  ['CollectionName', index(keyed(), { CollectionName: 'none' })],
  ['CollectionNumber', index(keyed(), { CollectionNumber: 9 })],
  ['CollectionNumber', index(keyed(), { CollectionName: 'Data', CollectionNumber: 1 })],
  ['Language', index(keyed(), { Language: 'not a language' })],
  ['IndexOptions', index(keyed(), { IndexOptions: 'fast' })],
  ['KeyComponent', index('')],
  ['KeyComponent', index(component({ name: 'a', DataComponent: 1 }))],
  ['KeyComponent', index(keyed({ KeyComponent: 0 }))],
  ['KeyComponent', index(keyed({ KeyComponent: 2 }))],
  ['KeyComponent', index(keyed() + keyed())],
  ['KeyComponent', index(keyed() + component({ name: 'b' }))],
  ['DataComponent', index(keyed({ DataComponent: 0 }))],
  ['DataComponent', index(keyed({ DataComponent: 2 }))],
  ['IndexOn', index(keyed({ IndexOn: 'soundex' }))],
  ...['substring', 'eachword', 'metaphone'].map((IndexOn) => [
    'IndexOn',
    index(keyed({ name: 'n', IndexOn })),
  ]),
  ['Required', index(keyed({ Required: 'perhaps' }))],
  ['Limit', index(keyed({ Limit: 0 }))],
  ['CompareRules', index(keyed({ CompareRules: 'minspaces loose' }))],
  ['Colour', xflaim('Prefix', { name: 'p', Colour: 'red' })],
])('a fault in %s is named: %#', (attribute, xml) => {
  const db = open();
  db.define({ kind: 'element', name: 'n', type: 'integer' });
  db.define({ kind: 'collection', name: 'Sales' });
  const before = db.definitions();
  const error = errorOf(() => db.define(xml));
  expect(error).toEqual(coded('INVALID_DEFINITION', `xflaim:${attribute}`));
  expect(error.attribute).toBe(attribute);
  expect(db.definitions()).toEqual(before);
});

test.each([
  ['<element name="a"/>', 'in the namespace'],
  [xflaim('element', { name: 'a' }, 'text'), 'cannot hold text'],
  [
    index(xflaim('AttributeComponent', { name: 'a', KeyComponent: 1 }, keyed())),
    'cannot hold elements',
  ],
  [{ kind: 'table', name: 'a' }, 'whose kind is one of'],
  [{ kind: 'prefix', name: 'a', type: 'string' }, 'cannot have "type"'],
  [{ kind: 'index', name: 'a', components: [null] }, 'each component'],
  [
    { kind: 'index', name: 'a', components: [{ kind: 'element', name: 'a', components: null }] },
    'an array',
  ],
  [null, 'got null'],
])('what is no definition is refused: %#', (given, message) => {
  expect(() => open().define(given)).toThrow(coded('INVALID_DEFINITION', message));
});

test('a number is the lowest free one of its kind, or the chosen one', () => {
  const db = open();
  const define = (name, number) => db.define({ kind: 'prefix', name, number }).number;
  expect([define('a', 2), define('b'), define('c', 0), define('a')]).toEqual([2, 1, 3, 2]);
  expect(() => define('d', 2)).toThrow(coded('ALREADY_EXISTS', 'which prefix "a" has'));
});

describe('names met in a document', () => {
  const xml = '<p:a xmlns:p="urn:p" x="1"/>';

  test('are defined on the way, and a real definition can follow', () => {
    const db = open();
    db.add(xml);
    expect(db.definitions().map(({ name }) => name)).toEqual(['a', 'x', 'p', 'Data']);
    const typed = { kind: 'attribute', name: 'x', type: 'integer' };
    expect(db.define(typed).type).toBe('integer');
    expect(() => db.define({ ...typed, type: 'binary' })).toThrow(coded('ALREADY_EXISTS', 'type'));
  });

  test('are no longer provisional once a definition confirms them', () => {
    const db = open();
    db.add(xml);
    db.define({ kind: 'attribute', name: 'x' });
    const typed = { kind: 'attribute', name: 'x', type: 'integer' };
    expect(() => db.define(typed)).toThrow(coded('ALREADY_EXISTS'));
  });

  test('can be forbidden', () => {
    const db = open(':memory:', { defineNames: false });
    const needed = [
      [{ kind: 'prefix', name: 'p' }, 'the prefix p'],
      [{ kind: 'element', name: 'a', namespace: 'urn:p' }, 'the element a in urn:p'],
      [{ kind: 'attribute', name: 'x' }, 'the attribute x'],
    ];
    for (const [definition, message] of needed) {
      expect(() => db.add(xml)).toThrow(coded('UNDEFINED_NAME', `line 1, column 28: ${message}`));
      db.define(definition);
    }
    expect(db.add(xml)).toBe(1);
    expect(db.add('<b/>', { defineNames: true })).toBe(2);
    expect(() => indexOn(db, 'c')).toThrow(coded('UNDEFINED_NAME', '"c"'));
  });
});

test.each([
  [
    { type: 'integer' },
    ['7', ' -007\n', '+1', '', '18446744073709551615'],
    ['1.5', 'x', '1 2', '18446744073709551616'],
  ],
  [{ type: 'binary' }, ['00fF', '0x01 0x02', ''], ['abc', 'zz']],
  [{ type: 'nodata' }, ['', '\n <b>text</b>\n'], ['text', '<![CDATA[text]]>']],
  [
    { uniqueSubElements: true },
    ['<b/> <c/>', '<b/><b xmlns="urn:b"/>', '<b><c/><c/></b>'],
    ['<b/><c/><b/>', 'text', '<!--comment-->'],
  ],
])('%j holds documents to it', (fields, good, bad) => {
  const db = open();
  db.define({ kind: 'element', name: 'a', ...fields });
  for (const content of good) {
    expect(db.get(db.add(`<a>${content}</a>`))).toBe(content ? `<a>${content}</a>` : '<a/>');
  }
  for (const content of bad) {
    const xml = `<new>\n<a>${content}</a></new>`;
    expect(() => db.add(xml)).toThrow(coded('INVALID_DOCUMENT', 'line 2, column 3: the element a'));
  }
  expect(db.definition('element', 'new')).toBeUndefined();
});

describe('replacing a definition', () => {
  const replace = { replace: true };

  test('a new name shows in documents, indexes and queries', () => {
    const db = open();
    const id = db.add('<p:r xmlns:p="urn:p"><a>1</a></p:r>');
    const { number } = db.definition('element', 'a');
    indexOn(db, 'a');
    db.define({ kind: 'element', name: 'b', number }, replace);
    db.define({ kind: 'prefix', name: 'q', number: 1 }, replace);
    db.define({ ...db.definition('index', 1), name: 'renamed' }, replace);
    expect(db.get(id)).toBe('<q:r xmlns:q="urn:p"><b>1</b></q:r>');
    expect(db.query('//b[. = "1"]').explain()).toMatchObject({
      indexes: ['renamed'],
      candidates: 1,
    });
  });

  test('a new type must suit the documents, and reorders the indexes', () => {
    const db = open();
    const keys = indexOn(db, 'a');
    const [, , wrong] = ['10', '9', 'x'].map((text) => db.add(`<a>${text}</a>`));
    const integer = { kind: 'element', name: 'a', type: 'integer' };
    expect(() => db.define(integer)).toThrow(coded('IN_USE', 'does not suit document 3'));
    db.delete(wrong);
    db.define(integer);
    expect(Array.from(keys.keys(), ({ values }) => values)).toEqual([[9], [10]]);
  });

  test('what is fixed stays', () => {
    const db = open();
    db.define({ kind: 'encryption', name: 'e', type: 'aes' });
    db.define({ kind: 'element', name: 'a' });
    const changes = [
      ['type', { kind: 'encryption', name: 'e', type: 'des3' }],
      ['DictNumber', { kind: 'element', name: 'a', number: 5 }],
      ['targetNameSpace', { kind: 'element', name: 'a', number: 1, namespace: 'urn:a' }],
      ['State', { kind: 'element', name: 'a', state: 'purge' }],
      ['name', { kind: 'collection', name: 'Mine', number: 65_534 }],
    ];
    for (const [attribute, definition] of changes) {
      expect(errorOf(() => db.define(definition, replace)).attribute).toBe(attribute);
    }
  });
});

test('a definition can be removed once nothing uses it', () => {
  const db = open(':memory:', SECRET);
  db.define({ kind: 'encryption', name: 'e', type: 'aes' });
  db.define({ kind: 'collection', name: 'c', encryption: 'e' });
  indexOn(db, 'a', {}, { name: 'i', collection: 'c' });
  const id = db.add('<a xmlns:p="urn:p"/>', { collection: 'c' });
  const refuses = (kind, name, reason) =>
    expect(() => db.undefine(kind, name)).toThrow(coded('IN_USE', reason));
  refuses('element', 'a', 'its State is active');
  refuses('prefix', 'p', 'a document declares it');
  refuses('encryption', 'e', 'a collection names it');
  refuses('collection', 'c', 'it holds documents');
  refuses('collection', 'Data', 'it is the default');
  db.delete(id);
  refuses('collection', 'c', 'it has an index');
  const order = Object.entries({ index: 'i', collection: 'c', encryption: 'e', prefix: 'p' });
  expect(order.map(([kind, name]) => db.undefine(kind, name))).toEqual([true, true, true, true]);
  expect(db.undefine('index', 'i')).toBe(false);
  expect(db.check().problems).toEqual([]);
});
