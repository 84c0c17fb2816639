import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { definitionToXml, parseDefinition } from '../src/index.js';
import { addAll, errorOf, newPath, open, xflaim } from './helpers.js';

// An index of substrings is two keys of the store, which must change state together.
const PARTS = {
  kind: 'index',
  name: 'parts',
  components: [{ kind: 'element', name: 'title', key: 1, on: 'substring' }],
};
const XPATH = '//title[contains(., "night")]';

const titles = (count, word = 'day') =>
  Array.from({ length: count }, (_, number) => `<title>${word} ${number}</title>`);

test('a suspended index refuses every read, and queries do without it', () => {
  const db = open();
  db.define(PARTS);
  const index = db.index('parts');
  const [first] = addAll(db, ['<title>night</title>', ...titles(9)]);
  const cursor = index.cursor();
  const loop = index.entries();
  loop.next();
  expect(db.query(XPATH).explain().indexes).toEqual(['parts']);

  index.suspend();
  const later = db.add('<title>midnight</title>');
  expect(index.status()).toEqual({ state: 'suspended', done: 10, total: 11 });
  for (const read of [
    () => index.find('night'),
    () => index.range(),
    () => index.count(),
    () => index.entries(),
    () => index.cursor(),
    () => cursor.first(),
    () => loop.next(),
  ]) {
    expect(errorOf(read)).toMatchObject({
      code: 'KEY_OFFLINE',
      message: 'index "parts" is suspended: call resume() or build()',
    });
  }
  expect(db.query(XPATH).explain()).toMatchObject({ indexes: [], scanned: ['Data'] });
  expect(db.query(XPATH).ids()).toEqual([first, later]);

  index.build();
  expect(index.status()).toEqual({ state: 'online', done: 11, total: 11 });
  expect(index.find('night')).toEqual([first, later]);
  expect(cursor.first()).toBe(true);
});

test('a build in the background moves forward, and goes on after a reopen', async () => {
  const path = newPath();
  let db = open(path, { password: 'p', workFactor: 1 });
  db.define({ kind: 'encryption', name: 'aes', type: 'aes' });
  db.define({ kind: 'collection', name: 'Private', encryption: 'aes' });
  const ids = addAll(db, [...titles(3000), '<title>night</title>'], { collection: 'Private' });
  db.define({ ...PARTS, collection: 'Private' }, { build: 'background' });
  expect(db.index('parts').status()).toEqual({ state: 'building', done: 0, total: 3001 });
  while (db.index('parts').status().done === 0) {
    await sleep(0);
  }
  const stopped = db.index('parts').status();
  expect(errorOf(() => db.index('parts').count()).message).toMatch(/still being built/);
  db.close();

  db = open(path, { password: 'p' });
  expect(db.index('parts').status()).toEqual(stopped);
  await db.index('parts').whenOnline();
  expect(db.index('parts').find('night')).toEqual([ids.at(-1)]);
  expect(db.check()).toEqual({ ok: true, problems: [] });
});

test('it stays suspended through a large load, a change of type and a reopen', async () => {
  const path = newPath();
  let db = open(path);
  const years = [{ kind: 'element', name: 'year', key: 1 }];
  db.define({ kind: 'index', name: 'years', components: years }, { build: 'suspended' });
  db.define(PARTS);
  addAll(db, [...titles(100), '<year>10</year>', '<year>9</year>']);
  db.define({ kind: 'element', name: 'year', type: 'integer' });
  db.close();

  db = open(path);
  expect(db.index('parts').status().state).toBe('online');
  await expect(db.index('years').whenOnline()).rejects.toMatchObject({
    name: 'XmlDbError',
    code: 'KEY_OFFLINE',
    message: expect.stringContaining('index "years" is suspended'),
  });
  db.index('years').resume();
  await db.index('years').whenOnline();
  expect(Array.from(db.index('years').entries(), ({ values }) => values[0])).toEqual([9, 10]);
});

test('an online index stays so through a change of type in the middle of a load', () => {
  const db = open();
  db.define({
    kind: 'index',
    name: 'years',
    components: [{ kind: 'element', name: 'year', key: 1 }],
  });
  db.transaction(() => {
    addAll(db, Array(40).fill('<year>10</year>'));
    db.define({ kind: 'element', name: 'year', type: 'integer' });
    db.add('<year>9</year>');
  });
  expect(db.index('years').range({ lt: 10 })).toEqual([41]);
  expect(db.check().problems).toEqual([]);
});

test.each([
  ['online', 'online'],
  ['offline', 'building'],
  ['Suspended', 'suspended'],
])('a definition document with the State %s gives an index that is %s', (word, state) => {
  const component = xflaim('ElementComponent', { name: 'title', KeyComponent: 1 });
  const xml = xflaim('Index', { name: 'titles', State: word }, component);
  const db = open();
  addAll(db, titles(3));
  expect(db.define(xml)).not.toHaveProperty('state');
  expect(db.index('titles').status().state).toBe(state);
  expect(definitionToXml(parseDefinition(xml))).toContain(`State="${word.toLowerCase()}"`);

  // A program defines its indexes at every start.
  db.index('titles').build();
  db.define(xml);
  expect(db.index('titles').count()).toBe(3);
});

test('a wrong state or build is refused', () => {
  const db = open();
  expect(errorOf(() => db.define({ ...PARTS, state: 'purge' })).attribute).toBe('State');
  expect(errorOf(() => db.define(PARTS, { build: 'later' })).code).toBe('INVALID_ARGUMENT');
  expect(db.definitions('index')).toEqual([]);
});

test('a document with too many keys stops a build, which goes on once it is gone', async () => {
  const db = open();
  const pairs = ['a', 'b'].map((name, at) => ({ kind: 'element', name, key: at + 1 }));
  const [, huge] = addAll(db, ['<r><a>1</a></r>', `<r>${'<a>1</a><b>2</b>'.repeat(800)}</r>`]);
  db.define({ kind: 'index', name: 'pairs', components: pairs }, { build: 'background' });
  const index = db.index('pairs');
  const error = { name: 'XmlDbError', code: 'LIMIT_REACHED' };
  await expect(index.whenOnline()).rejects.toMatchObject(error);
  expect(index.status()).toMatchObject({ state: 'suspended', error });
  db.delete(huge);
  index.resume();
  await index.whenOnline();
  expect(index.count()).toBe(1);
});

test('a wait ends when it is aborted, or its index or database goes', async () => {
  const db = open();
  addAll(db, titles(5));
  const wait = (options) => {
    db.undefine('index', 'parts');
    db.define(PARTS, { build: 'background' });
    return expect(db.index('parts').whenOnline(options)).rejects;
  };
  await wait({ signal: AbortSignal.abort() }).toMatchObject({ name: 'AbortError' });
  const removed = wait();
  db.undefine('index', 'parts');
  await removed.toMatchObject({ name: 'XmlDbError', code: 'DEFINITION_NOT_FOUND' });
  const closed = wait();
  db.close();
  await closed.toMatchObject({ name: 'XmlDbError', code: 'CLOSED' });
});

test('in any order of changes and transactions, the state and the answers follow a model', () => {
  const names = 'add load delete suspend resume build redefine begin commit rollback'.split(' ');
  const steps = fc.array(fc.constantFrom(...names), { minLength: 10, maxLength: 30 });
  const property = fc.property(steps, (chosen) => {
    const db = open();
    db.define(PARTS);
    const index = db.index('parts');
    let model = { state: 'online', ids: [] };
    let limit = 20;
    const saved = [];
    const add = () => model.ids.push(db.add('<title>night</title>'));
    const actions = {
      add,
      // More than it takes for a transaction to put off its keys.
      load: () => db.transaction(() => Array.from({ length: 40 }, add)),
      delete: () => db.delete(model.ids.shift() ?? 1e6),
      suspend() {
        index.suspend();
        model.state = 'suspended';
      },
      resume() {
        index.resume();
        model.state = model.state === 'online' ? 'online' : 'building';
      },
      build() {
        index.build();
        model.state = 'online';
      },
      redefine() {
        const components = [{ ...PARTS.components[0], limit: ++limit }];
        db.define({ ...PARTS, components }, { replace: true, build: 'suspended' });
        model.state = 'suspended';
      },
      begin() {
        db.begin();
        saved.push(structuredClone(model));
      },
      commit: () => saved.pop() && db.commit(),
      rollback() {
        if (saved.length > 0) {
          db.rollback();
          model = saved.pop();
        }
      },
    };
    for (const name of [...chosen, ...chosen.map(() => 'commit')]) {
      actions[name]();
    }
    expect(index.status().state).toBe(model.state);
    expect(db.query(XPATH).ids()).toEqual(model.ids);
    index.build();
    expect(index.find('night')).toEqual(model.ids);
    expect(db.check().problems).toEqual([]);
  });
  fc.assert(property, { seed: 27, numRuns: 100 });
});
