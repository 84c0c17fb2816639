import { deepStrictEqual } from 'node:assert';
import { coded } from '@kit/internal/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineTable } from '../src/index.js';
import { idsOf, open, tempPath } from './support/databases.js';
import { Model } from './support/model.js';

const { MAX_SAFE_INTEGER, MIN_VALUE, POSITIVE_INFINITY } = Number;
const withNegatives = (values) => values.flatMap((value) => [value, -value]);
const AWKWARD_UNITS = [
  '\0',
  '\x01',
  '\x02',
  'a',
  '\x7f',
  'é',
  '\ud83d',
  '\ude00',
  '\ufeff',
  '\ufffd',
  '\uffff',
  '😀',
];

const SAMPLES = {
  integer: [
    fc.maxSafeInteger(),
    [0, ...withNegatives([1, 255, 256, 2 ** 31, 2 ** 32, MAX_SAFE_INTEGER])],
  ],
  bigint: [
    fc.bigInt(),
    [0n, ...withNegatives([1n, 256n, 2n ** 53n + 1n, 2n ** 63n, 2n ** 64n - 1n, 2n ** 512n - 1n])],
  ],
  float: [fc.double(), [Number.NaN, ...withNegatives([0, 0.1, MIN_VALUE, POSITIVE_INFINITY])]],
  boolean: [fc.boolean(), []],
  text: [
    fc.string({ unit: fc.constantFrom(...AWKWARD_UNITS), maxLength: 4 }),
    [
      '',
      'a',
      'a\0',
      'a\0b',
      'ab',
      'a'.repeat(200),
      `${'a'.repeat(200)}\0`,
      `${'é'.repeat(200)}\udc00`,
    ],
  ],
  binary: [
    fc
      .array(fc.constantFrom(0, 1, 2, 254, 255), { maxLength: 4 })
      .map((list) => Uint8Array.from(list)),
    [],
  ],
  date: [
    fc.date({ noInvalidDate: true }),
    [0, -1, 8.64e15, -8.64e15].map((time) => new Date(time)),
  ],
};

describe.each(Object.entries(SAMPLES))('%s', (type, [arbitrary, edges]) => {
  const definition = defineTable({
    name: 't',
    columns: { value: { type, nullable: true }, tie: 'integer' },
    keys: {
      up: { segments: ['value', 'tie'] },
      down: { segments: [{ column: 'value', descending: true }, 'tie'] },
    },
  });
  const values = [null, ...edges, ...fc.sample(arbitrary, { seed: 1, numRuns: 300 })];
  const rows = values.map((value, index) => ({ id: index + 1, value, tie: (index % 3) - 1 }));

  test('values come back exactly, and sort and count as JavaScript compares them', () => {
    const path = tempPath();
    const db = open(path);
    const model = new Model(definition);
    db.transaction(() => {
      for (const row of rows) {
        model.rows.set(db.table(definition).add(row), row);
      }
    });
    db.close();

    const table = open(path).table(definition);
    deepStrictEqual([...table.scan()], rows);
    for (const name of ['up', 'down']) {
      expect(idsOf(table.key(name).range())).toEqual(idsOf(model.range(name)));
      for (const value of values.slice(0, 30)) {
        for (const bound of ['eq', 'gt', 'gte', 'lt', 'lte']) {
          const bounds = { [bound]: [value] };
          expect(table.key(name).count(bounds)).toBe(model.range(name, bounds).length);
        }
      }
    }
  });
});

function tableOf(type) {
  return open().table(defineTable({ name: 't', columns: { value: type } }));
}

test('JSON values come back equal', () => {
  const table = tableOf('json');
  const samples = fc.sample(fc.json({ stringUnit: 'binary' }), { seed: 1, numRuns: 200 });
  for (const text of ['null', '"\\ud800"', '{"__proto__":1}', ...samples]) {
    deepStrictEqual(table.get(table.add({ value: JSON.parse(text) })).value, JSON.parse(text));
  }
});

const cycle = { list: [] };
cycle.list.push(cycle);

test.each([
  ['integer', 1n, 'got 1n'],
  ['bigint', 1, 'got 1'],
  ['bigint', 2n ** 512n, 'at most 512 bits'],
  ['float', '1', 'got "1"'],
  ['boolean', 0, 'got 0'],
  ['text', Buffer.from('a'), 'an instance of Buffer'],
  ['binary', [1], 'an array of 1'],
  ['date', new Date(Number.NaN), 'Invalid Date'],
  ['date', 0, 'a valid Date'],
  ['json', undefined, 'missing'],
  ['json', { a: [Number.NaN] }, 'got NaN'],
  ['json', { a: new Date(0) }, 'the Date 1970'],
  ['json', [new Map()], 'an instance of Map'],
  ['json', [undefined], 'got undefined'],
  ['json', { a: 1n }, 'got 1n'],
  ['json', cycle, 'a cycle'],
])('a %s column refuses what it could not give back: row %#', (type, value, message) => {
  expect(() => tableOf(type).add({ value })).toThrow(coded('INVALID_VALUE', message));
});

test('values of every size around a cell and a page come back whole', () => {
  const db = open(':memory:', { cacheSize: 0 });
  const table = db.table(defineTable({ name: 't', columns: { value: 'binary' } }));
  const pattern = new Uint8Array(3_000_000).map((_, index) => index % 251);
  const sizes = [...Array.from({ length: 8300 }, (_, size) => size), pattern.length];
  for (const size of sizes) {
    table.add({ value: pattern.subarray(0, size) });
  }
  deepStrictEqual(
    Array.from(table.scan(), (row) => row.value),
    sizes.map((size) => pattern.subarray(0, size)),
  );
});

test('bytes are copied on the way in and on the way out', () => {
  const table = tableOf('binary');
  const given = Buffer.from([9, 1, 2, 9]).subarray(1, 3);
  const id = table.add({ value: given });
  given.fill(0);
  table.get(id).value.fill(0);
  expect(table.get(id).value).toStrictEqual(Uint8Array.of(1, 2));
});
