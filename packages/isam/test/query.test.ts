import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { coded, isLinux, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { predicate } from '../src/index.js';
import { idsOf, open, people, person } from './support/databases.js';

const staff = {
  name: 'staff',
  columns: {
    name: 'text',
    age: { type: 'integer', nullable: true },
    team: 'integer',
    extra: { type: 'json', nullable: true },
  },
  keys: {
    byAge: { segments: ['age'] },
    byTeam: { segments: ['team', 'age'] },
    words: { segments: [{ column: 'name', on: 'eachword', rules: ['caseinsensitive'] }] },
    parts: { segments: [{ column: 'name', on: 'substring' }] },
    sounds: { segments: [{ column: 'name', on: 'metaphone' }] },
  },
};

function few() {
  const table = open().table(staff);
  table.addMany([
    { name: 'Al Ng', age: 40, team: 1 },
    { name: 'Bo Smith', age: 17, team: 2, extra: { a: 1 } },
    { name: 'Cy Chang', age: null, team: 1 },
    { name: 'Di Smyth-Ng', age: 40, team: 3 },
  ]);
  return table;
}

function many() {
  const table = open().table(staff);
  const name = (index) => (index === 77 ? 'Pat Quixote' : `Pat ${index % 10}`);
  table.addMany(
    Array.from({ length: 2000 }, (_, index) => ({
      name: name(index),
      age: index % 100,
      team: index % 4,
    })),
  );
  return table;
}

test.each([
  [{}, [1, 2, 3, 4]],
  [{ age: 40, team: { lt: 3 } }, [1]],
  [{ age: { gte: 18, lt: undefined } }, [1, 4]],
  [{ age: { ne: 40 } }, [2]],
  [{ not: { age: { gte: 18 } } }, [2]],
  [{ not: { age: { gte: 18, ifMissing: false } } }, [2, 3]],
  [{ or: [{ age: 40 }, { not: { age: 40 } }] }, [1, 2, 4]],
  [{ not: { age: 40, team: 2 } }, [1, 2, 3, 4]],
  [{ age: null }, [3]],
  [{ age: { in: new Set([17, null]) } }, [2, 3]],
  [{ not: { age: { in: [] } } }, [1, 2, 3, 4]],
  [{ or: [] }, []],
  [{ extra: { ne: null } }, [2]],
  [{ id: { gt: 2 } }, [3, 4]],
  [{ name: { prefix: 'Bo' } }, [2]],
  [{ name: { contains: 'ng' } }, [3]],
  [{ name: { contains: 'ng', rules: ['caseinsensitive'] } }, [1, 3, 4]],
  [{ name: { word: 'Ng Di' } }, [4]],
  [{ name: { word: '?' } }, []],
  [{ name: { soundsLike: 'smithe' } }, [2]],
  [{ not: ({ age }) => (age === null ? undefined : age > 18) }, [2]],
])('where %o gives %j', (where, ids) => {
  expect(idsOf(few().query({ where }))).toEqual(ids);
});

test.each([
  [{ orderBy: 'age' }, [3, 2, 1, 4]],
  [{ orderBy: { column: 'age', descending: true } }, [1, 4, 2, 3]],
  [
    {
      orderBy: [
        { column: 'age', missingHigh: true },
        { column: 'name', descending: true },
      ],
    },
    [2, 4, 1, 3],
  ],
  [{ orderBy: { column: 'id', descending: true }, offset: 1, limit: 2 }, [3, 2]],
  [{ limit: 0 }, []],
  [{ offset: 9 }, []],
])('%j gives %j', (options, ids) => {
  const query = few().query(options);
  expect([idsOf(query), query.count(), query.first()?.id]).toEqual([ids, ids.length, ids[0]]);
});

const cyclic = {};
cyclic.not = cyclic;
const doubled = Array.from({ length: 40 }).reduce((where) => ({ or: [where, where] }), {});

test.each([
  [{ where: { height: 1 } }, 'UNKNOWN_COLUMN', 'height'],
  [{ where: { age: '40' } }, 'INVALID_VALUE', 'staff.age'],
  [{ where: { age: undefined } }, 'INVALID_QUERY', 'needs a value'],
  [{ where: { age: { in: undefined } } }, 'INVALID_QUERY', 'must be a list'],
  [{ where: { age: { gt: null } } }, 'INVALID_QUERY', 'needs a value'],
  [{ where: { age: { over: 1 } } }, 'INVALID_QUERY', 'unknown option "over"'],
  [{ where: { age: { contains: '4' } } }, 'INVALID_QUERY', 'does not suit staff.age'],
  [{ where: { age: { eq: 1, language: 'sv' } } }, 'INVALID_QUERY', 'need text'],
  [{ where: { name: { in: 'Al' } } }, 'INVALID_QUERY', 'must be a list'],
  [{ where: { name: /Al/ } }, 'INVALID_VALUE', 'RegExp'],
  [{ where: { name: { contains: 'a', language: 'sv' } } }, 'INVALID_QUERY', 'takes no language'],
  [{ where: { extra: 1 } }, 'INVALID_QUERY', 'only with null'],
  [{ where: { or: { age: 1 } } }, 'INVALID_QUERY', 'must be an array'],
  [{ where: new Map() }, 'INVALID_QUERY', 'Map'],
  [{ where: null }, 'INVALID_QUERY', 'null'],
  [{ where: cyclic }, 'INVALID_QUERY', 'at most 100 deep'],
  [{ where: doubled }, 'INVALID_QUERY', 'at most 100000 conditions'],
  [{ orderBy: 'extra' }, 'INVALID_QUERY', 'has no order'],
  [{ orderBy: { name: 'asc' } }, 'INVALID_QUERY', 'unknown option "name"'],
  [{ limit: -1 }, 'INVALID_ARGUMENT', 'limit'],
  [{ age: 40 }, 'INVALID_ARGUMENT', 'unknown option "age"'],
])('bad query %# is refused at the call', (options, code, message) => {
  expect(() => few().query(options)).toThrow(coded(code, message));
});

test('a column named like a logical word is a column', () => {
  const table = open().table({ name: 't', columns: { not: 'integer', or: 'text' } });
  table.addMany([
    { not: 1, or: 'a' },
    { not: 2, or: 'a' },
  ]);
  expect(idsOf(table.query({ where: { and: [{ not: 2, or: 'a' }] } }))).toEqual([2]);
});

test.each([
  [{}, { source: 'scan', candidates: 2000, recheck: false, sort: 'none' }],
  [{ where: { age: 7 } }, { source: 'key', key: 'byAge', candidates: 20, recheck: false }],
  [{ where: { age: { gte: 1 } } }, { source: 'scan', recheck: true }],
  [{ where: { age: { gte: 98 } } }, { key: 'byAge', candidates: 40, sort: 'all' }],
  [{ where: { team: 3, age: { lt: 20 } } }, { key: 'byTeam', candidates: 100, recheck: false }],
  [{ where: { id: { in: [5, 6] }, team: 1 } }, { source: 'id', candidates: 2, recheck: true }],
  [{ where: { name: { word: 'Pat Quixote' } } }, { key: 'words', candidates: 1 }],
  [{ where: { name: { contains: 'xot' } } }, { key: 'parts', candidates: 1, recheck: false }],
  [{ where: { name: { soundsLike: 'Kwiksoat' } } }, { key: 'sounds' }],
  [
    { where: { or: [{ age: 1 }, { id: 9 }] } },
    { source: 'union', branches: [{ key: 'byAge' }, { source: 'id' }] },
  ],
  [
    { orderBy: { column: 'age', descending: true }, limit: 5 },
    { key: 'byAge', sort: 'none' },
  ],
  [
    { where: { team: 2 }, orderBy: ['age', 'name'], limit: 5 },
    { key: 'byTeam', sort: 'runs' },
  ],
  [{ orderBy: 'name' }, { source: 'scan', sort: 'all' }],
])('the plan for %j is %j', (options, plan) => {
  expect(many().query(options).explain()).toMatchObject(plan);
});

test('a query plans afresh, as the rows and keys change', () => {
  const table = many();
  const query = table.query({ where: { age: 7 } });
  table.key('byAge').suspend();
  expect([query.explain().source, query.count()]).toEqual(['scan', 20]);
  table.add({ name: '', age: 7, team: 0 });
  table.key('byAge').build();
  expect([query.explain().key, query.count()]).toEqual(['byAge', 21]);
});

describe('a predicate', () => {
  function counting(options, passes) {
    const tested = [];
    return {
      tested,
      where: predicate({ ...options, test: ({ id }) => tested.push(id) > 0 && passes(id) }),
    };
  }

  test('is tested after cheaper conditions', () => {
    const dear = counting({ testCost: 50 }, () => true);
    const where = { and: [dear.where, ({ id }) => id <= 2] };
    expect([many().query({ where }).count(), dear.tested]).toEqual([2, [1, 2]]);
  });

  test.each([
    [3, 'predicate', 3],
    [1e6, 'scan', 2000],
  ])('whose source costs %d is served by a %s', (cost, source, tests) => {
    const { where, tested } = counting(
      { source: () => ({ cost, ids: () => [9, 4, 9, 5] }) },
      (id) => id === 4 || id === 9,
    );
    const query = many().query({ where });
    expect([query.explain().source, idsOf(query), tested.length]).toEqual([source, [4, 9], tests]);
  });

  test('with positions gives counts, pages and jumps without a test or a listing', () => {
    const requests = [];
    const { where, tested } = counting(
      {
        source: (request) => {
          requests.push(request.negated);
          const at = (position) => 2 * position + (request.negated ? 1 : 2);
          return { cost: 1000, count: 1000, at, ids: () => expect.unreachable() };
        },
      },
      (id) => id % 2 === 0,
    );
    const table = many();
    const cursor = table.query({ where }).cursor();
    expect([
      table.query({ where }).count(),
      cursor.moveTo(700),
      cursor.id,
      cursor.position,
    ]).toEqual([1000, true, 1402, 700]);
    expect(idsOf(table.query({ where: { not: where }, offset: 900, limit: 2 }))).toEqual([
      1801, 1803,
    ]);
    expect([tested, requests.at(0), requests.at(-1)]).toEqual([[], false, true]);
  });

  test.each([
    [async () => true, 'INVALID_QUERY', 'an instance of Promise'],
    [() => 1, 'INVALID_QUERY', 'got 1'],
    [
      predicate({ test: () => true, source: () => ({ ids: () => [] }) }),
      'INVALID_ARGUMENT',
      'cost',
    ],
    [
      predicate({ test: () => true, source: () => ({ cost: 0, ids: () => ['1'] }) }),
      'INVALID_ARGUMENT',
      'an integer',
    ],
  ])('that breaks its contract is refused: %#', (where, code, message) => {
    expect(() => [...many().query({ where })]).toThrow(coded(code, message));
  });
});

test('a query can be a condition, or a list of record numbers, in another', () => {
  const db = open();
  const table = db.table(people);
  table.addMany([10, 20, 30, 40].map(person));
  const eldest = table.query({ orderBy: { column: 'age', descending: true }, limit: 2 });
  const young = table.query({ where: { age: { lt: 35 } } });
  expect(idsOf(table.query({ where: { and: [eldest, young] } }))).toEqual([3]);
  expect(idsOf(table.query({ where: { not: eldest } }))).toEqual([1, 2]);

  const pets = db.table({ name: 'pets', columns: { owner: 'integer' } });
  pets.addMany([{ owner: 1 }, { owner: 4 }]);
  const owned = pets.query({ where: { owner: { in: young } } });
  expect(idsOf(owned)).toEqual([1]);
  table.update(4, { age: 1 });
  expect(idsOf(owned)).toEqual([1, 2]);
  expect(() => pets.query({ where: young })).toThrow(
    coded('INVALID_QUERY', '{ column: { in: query } }'),
  );
});

test('a list of 100,000 values is one condition', () => {
  const ages = Array.from({ length: 100_000 }, (_, index) => index + 99);
  expect(
    many()
      .query({ where: { age: { in: ages } } })
      .count(),
  ).toBe(20);
});

describe('a sort that outgrows its memory', () => {
  const COUNT = 30_000;
  const rows = Array.from({ length: COUNT }, (_, index) => ({
    text: `${(index * 7919) % COUNT}`.padStart(60, '0'),
  }));

  function sorting(tempDir) {
    const table = open(':memory:', { sortMemory: 2 ** 18, tempDir }).table({
      name: 't',
      columns: { text: 'text' },
    });
    table.addMany(rows);
    return table.query({ orderBy: 'text' });
  }

  test('goes through the temporary folder, and leaves nothing there', () => {
    const folder = tempDir();
    expect(Array.from(sorting(folder), ({ text }) => Number(text))).toEqual([...rows.keys()]);
    expect(readdirSync(folder)).toEqual([]);
    const missing = sorting(join(folder, 'missing'));
    expect(() => [...missing]).toThrow(coded('FILE_NOT_FOUND', 'missing'));
    expect(Number(missing.first().text)).toBe(0);
  });

  test.runIf(isLinux)('holds no file open while its loop runs, or after it is abandoned', () => {
    const query = sorting(tempDir());
    const before = readdirSync('/proc/self/fd').length;
    query[Symbol.iterator]().next();
    expect(readdirSync('/proc/self/fd').length).toBe(before);
  });
});
