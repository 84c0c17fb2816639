import fs from 'node:fs';
import { join } from 'node:path';
import { coded, script, startNode, tempDir } from '@kit/internal/testing';
import { openDatabase, salvageDatabase } from '@kit/isam';
import { describe, expect, test } from 'vitest';
import { addAll, errorOf, indexOn, newPath, open } from './helpers.js';

test('documents are added, replaced, deleted and listed by collection', () => {
  const db = open();
  db.define({ kind: 'collection', name: 'Sales' });
  expect([db.add('<a/>'), db.add('<b/>', { collection: 'Sales' }), db.add('<c/>')]).toEqual([
    1, 2, 3,
  ]);
  db.replace(2, '<d/>');
  expect([db.delete(3), db.delete(3), db.get(3), db.add('<e/>')]).toEqual([
    true,
    false,
    undefined,
    4,
  ]);
  expect([...db.documents({ collection: 1 })]).toEqual([
    { id: 2, collection: 'Sales', xml: '<d/>' },
  ]);
  expect([db.count(), db.count({ collection: 'Data' })]).toEqual([3, 2]);
  expect(() => db.replace(3, '<a/>')).toThrow(coded('DOCUMENT_NOT_FOUND'));
  expect(() => db.replace(1, '<a>')).toThrow(coded('MALFORMED_XML'));
  expect(() => db.add('<a/>', { collection: 'None' })).toThrow(
    coded('DEFINITION_NOT_FOUND', 'None'),
  );
  for (const { id, xml } of db.documents()) {
    db.replace(id, `<r>${xml}</r>`);
  }
  expect(db.get(1)).toBe('<r><a/></r>');
});

test('a bad argument is this package’s error', () => {
  const db = open();
  const calls = [
    () => open(':memory:', null),
    () => open(':memory:', { cache: 1 }),
    () => db.add(7),
    () => db.add('<a/>', { collections: 'a' }),
    () => db.get('1'),
    () => db.definition('table', 'a'),
    () => db.definition('element', null),
    () => db.index(),
    () => db.query(null),
    () => db.transaction(),
    () => db.backup('copy.kit', { password: 'another' }),
  ];
  expect(new Set(calls.map((call) => errorOf(call).code))).toEqual(new Set(['INVALID_ARGUMENT']));
});

describe('transactions', () => {
  test('a rollback takes back documents, definitions and keys, at any depth', () => {
    const db = open();
    const mine = new Error('mine');
    db.transaction(() => {
      db.add('<kept/>');
      const before = db.definitions();
      const failing = () => {
        indexOn(db, 'lost');
        addAll(db, Array(50).fill('<lost x="1"/>'));
        throw mine;
      };
      expect(() => db.transaction(failing)).toThrow(mine);
      expect([db.definitions(), db.inTransaction]).toEqual([before, true]);
    });
    expect([db.count(), db.get(db.add('<next/>')), db.inTransaction]).toEqual([
      1,
      '<next/>',
      false,
    ]);
  });

  test('misuse is refused, and commits nothing', () => {
    const db = open();
    const add = () => db.add('<a/>');
    expect(() => db.transaction(async () => add())).toThrow(coded('ASYNC_TRANSACTION'));
    expect(() => db.transaction(() => Promise.resolve(add()))).toThrow(coded('ASYNC_TRANSACTION'));
    expect(() => db.transaction(() => db.begin(add()))).toThrow(coded('TRANSACTION_OPEN'));
    expect(() => db.commit()).toThrow(coded('NO_TRANSACTION'));
    expect(() => db.rollback()).toThrow(coded('NO_TRANSACTION'));
    db.begin();
    expect(() => db.close()).toThrow(coded('TRANSACTION_OPEN'));
    db.rollback();
    expect(db.count()).toBe(0);
    db.close();
    for (const call of [add, () => db.definitions(), () => db.query('/')]) {
      expect(errorOf(call).code).toBe('CLOSED');
    }
  });

  test('a killed process leaves whole transactions, with their keys', async () => {
    const path = newPath();
    const first = open(path);
    indexOn(first, 'a', { on: 'substring' });
    first.close();
    const source = `
      import { openXmlDatabase } from '${new URL('../dist/index.js', import.meta.url)}';
      const db = openXmlDatabase(process.argv[1]);
      for (let round = 0; ; round++) {
        db.transaction(() => {
          for (let count = 0; count < 50; count++) db.add('<a x' + round + '="">night</a>');
        });
        if (round === 3) console.log('running');
      }`;
    await (await startNode(script(source, path))).kill();
    const db = open(path);
    expect(db.count()).toBeGreaterThanOrEqual(200);
    expect(db.count()).toBe(db.definitions('attribute').length * 50);
    expect(db.index(1).find('igh')).toHaveLength(db.count());
    expect(db.check().problems).toEqual([]);
  });
});

describe('files', () => {
  function filled(path = newPath()) {
    const db = open(path);
    indexOn(db, 'a', { on: 'substring' });
    db.add('<a>night</a>');
    return { db, path };
  }

  test('a backup, a compacted file and a reader all answer', () => {
    const { db, path } = filled();
    const copy = newPath();
    db.backup(copy);
    db.compact();
    db.close();
    for (const reader of [path, path, copy].map((one) => open(one, { readOnly: true }))) {
      expect(reader.index(1).find('igh')).toEqual([1]);
      expect(() => reader.add('<a/>')).toThrow(coded('READ_ONLY'));
    }
  });

  test('the indexes of a salvaged file are built when it is opened', () => {
    const { db, path } = filled();
    db.close();
    const saved = newPath();
    salvageDatabase(path, saved);
    expect(open(saved).index(1).find('igh')).toEqual([1]);
  });

  test('any other file is refused and left as it is', () => {
    const folder = tempDir({ 'disc.xml': '<disc/>' });
    const other = openDatabase(join(folder, 'other.kit'));
    other.table({ name: 'people', columns: { name: 'text' } });
    other.close();
    filled(join(folder, 'newer.kit')).db.close();
    const newer = openDatabase(join(folder, 'newer.kit'));
    newer.table('xmldb').update(1, { version: 2 });
    newer.close();
    const codes = {
      'disc.xml': 'NOT_A_DATABASE',
      'other.kit': 'NOT_A_DATABASE',
      'newer.kit': 'UNSUPPORTED_FORMAT',
    };
    for (const [name, code] of Object.entries(codes)) {
      const path = join(folder, name);
      const before = fs.readFileSync(path);
      expect(errorOf(() => open(path)).code).toBe(code);
      expect(fs.readFileSync(path).equals(before)).toBe(true);
    }
  });
});

describe('encryption', () => {
  const secret = { password: 'first', workFactor: 1 };
  const large = `<a>${'hidden '.repeat(200_000)}</a>`;

  function locked(cipher, path = newPath()) {
    const db = open(path, secret);
    db.define({ kind: 'encryption', name: 'e', ...cipher });
    db.define({ kind: 'collection', name: 'c', encryption: 'e' });
    indexOn(db, 'a', { on: 'eachword' }, { collection: 'c' });
    addAll(db, ['<a>hidden</a>', large], { collection: 'c' });
    return { db, path };
  }

  test.each([{ type: 'aes' }, { type: 'aes', keySize: 128 }, { type: 'des3' }])(
    'a collection under %j has a key of its own, within the file’s',
    (cipher) => {
      const { db, path } = locked(cipher);
      db.close();
      expect(fs.readFileSync(path).includes('hidden')).toBe(false);
      const store = openDatabase(path, secret);
      expect(Buffer.from(store.table('documents').get(1).content).includes('hidden')).toBe(false);
      store.close();
      expect(() => open(path)).toThrow(coded('PASSWORD_REQUIRED'));
      const again = open(path, secret);
      expect([again.get(2) === large, again.index(1).find('hidden')]).toEqual([true, [1, 2]]);
    },
  );

  test('a new password opens every collection, and a refused one changes nothing', () => {
    const { db, path } = locked({ type: 'aes' });
    expect(errorOf(() => db.changePassword('')).code).toBe('INVALID_ARGUMENT');
    db.changePassword('sécond', { workFactor: 1 });
    db.close();
    expect(() => open(path, secret)).toThrow(coded('WRONG_PASSWORD'));
    expect(open(path, { password: 'se\u0301cond' }).get(1)).toBe('<a>hidden</a>');
  });

  test('a collection cannot seem protected when it is not', () => {
    const db = open();
    db.define({ kind: 'encryption', name: 'e', type: 'aes' });
    const collection = { kind: 'collection', name: 'c', encryption: 'e' };
    expect(() => db.define(collection)).toThrow(coded('PASSWORD_REQUIRED'));
    expect(() => db.changePassword('x')).toThrow(coded('NOT_ENCRYPTED'));
    expect(db.definition('collection', 'c')).toBeUndefined();
  });
});
