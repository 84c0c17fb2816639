import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { coded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import * as v2 from './fixtures/archive.js';
import * as v1 from './fixtures/specimens.js';
import { open, people, person } from './support/databases.js';

const FIXTURE = () =>
  readFileSync(join(import.meta.dirname, 'fixtures/dump-v1.jsonl'), 'utf8')
    .trimEnd()
    .split('\n');

test('the dump of version 1 loads whole, and is what a dump of the same tables gives', () => {
  const db = open();
  expect(db.load(FIXTURE())).toEqual({ tables: 2, rows: v1.ROWS.length + v2.ROWS.length });
  expect([...db.dump()]).toEqual(FIXTURE());
  deepStrictEqual(
    [[...db.table(v1.specimens).scan()], v2.rowsIn(db.table(v2.archive))],
    [v1.ROWS, v2.ROWS],
  );
  const table = db.table(v2.archive);
  expect([
    table.key('decades').count(),
    table.key('paused').status().state,
    table.add({ title: '' }),
  ]).toEqual([5, 'suspended', v2.NEXT_ID]);
});

test('every awkward value survives a dump that goes through UTF-8', () => {
  const values = {
    float: [-0, Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 5e-324, 0.1 + 0.2],
    bigint: [2n ** 63n, -(2n ** 512n) + 1n],
    integer: [Number.MIN_SAFE_INTEGER],
    text: ['', '\0\r\n\u2028\ufeff', '\ud800', '\udc00\ud800', 'NaN'],
    date: [new Date(8.64e15), new Date(-8.64e15), new Date(-1)],
    binary: [new Uint8Array(), Uint8Array.of(0, 255)],
    json: [null, { size: 1, row: [] }, JSON.parse('{"__proto__":1}'), '\ud800'],
  };
  const [from, to] = [open(), open()];
  for (const [type, list] of Object.entries(values)) {
    const table = from.table({
      name: type,
      columns: { constructor: type, 2: { type, nullable: true } },
    });
    table.addMany(list.map((value) => ({ constructor: value })));
  }
  to.load(Array.from(from.dump(), (line) => Buffer.from(line).toString()));
  for (const [type, list] of Object.entries(values)) {
    deepStrictEqual(
      Array.from(to.table(type).scan(), (row) => row.constructor),
      list,
    );
  }
});

test('blobs keep to their columns, even if a tool has sorted the entries of every object', () => {
  const [from, to] = [open(), open()];
  const table = from.table({ name: 't', columns: { b: 'blob', a: 'blob' } });
  table.addColumn('1', { type: 'blob', nullable: true });
  table.add({ b: Uint8Array.of(1), a: Uint8Array.of(2), 1: Uint8Array.of(3) });
  const sorted = (_name, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  to.load(Array.from(from.dump(), (line) => JSON.stringify(JSON.parse(line), sorted)));
  const row = to.table('t').get(1);
  expect([row.b, row.a, row[1]].map((blob) => blob.bytes()[0])).toEqual([1, 2, 3]);
});

test('a dump is of one commit, and gives its snapshot back when its loop is left', () => {
  const db = open();
  db.table(people).addMany([1, 2].map(person));
  const lines = [];
  for (const line of db.dump()) {
    lines.push(line);
    db.table(people).add(person(10 + lines.length));
  }
  const [heading] = db.dump();
  db.compact();
  expect([JSON.parse(heading), open().load(lines)]).toEqual([
    { format: 'kit-isam-dump', version: 1 },
    { tables: 1, rows: 2 },
  ]);
});

const HEADING = '{"format":"kit-isam-dump","version":1}';
const END = '{"end":{}}';
const tableOf = (type) => JSON.stringify({ table: { name: 't', columns: { a: type }, keys: {} } });
const withRow = (type, ...lines) => [HEADING, tableOf(type), ...lines, END];

test.each([
  '2020-03-01 00:00:00Z',
  '2020-03-01T05:30:00.000000+05:30',
  '2020-02-29T19:00:00.0-0500',
])('the date %s loads as the moment that it names', (a) => {
  const db = open();
  db.load(withRow('date', JSON.stringify({ row: { a } })));
  expect(db.table('t').get(1).a).toEqual(new Date(Date.UTC(2020, 2, 1)));
});

test.each([
  ...['2020-03-01T00:00:00', '2020-02-30T00:00:00Z', '2020-03-01T00:00:00.0001Z'].map((a) => [
    withRow('date', JSON.stringify({ row: { a } })),
    'INVALID_DUMP',
    't.a must be',
  ]),
  [['{"format":"kit-isam-dump","version":"1"}'], 'INVALID_DUMP', 'version must be a number'],
  [[], 'INVALID_DUMP', 'not a dump'],
  [['{"a":1}'], 'INVALID_DUMP', 'not a dump'],
  [['{"format":"kit-isam-dump","version":2}'], 'UNSUPPORTED_FORMAT', 'newer'],
  [[HEADING, tableOf('text'), '{"row":{"a":""}}'], 'INVALID_DUMP', 'cut short: after line 3'],
  [
    [HEADING, tableOf('text'), '{"end":{"rows":1}}'],
    'INVALID_DUMP',
    'counts 1 rows, and there are 0',
  ],
  [[HEADING, END, END], 'INVALID_DUMP', 'line 3 of the dump: it comes after the end'],
  [[HEADING, '{"row":{}}', END], 'INVALID_DUMP', 'line 2'],
  [withRow('text', '', '{"row":{"a":"'), 'INVALID_DUMP', 'line 4 of the dump: it is not JSON'],
  [withRow('words'), 'INVALID_DUMP', 'line 2 of the dump: column t.a'],
  [withRow('text', '{"row":{"a":1}}'), 'INVALID_DUMP', 'line 3 of the dump: t.a must be a string'],
  [
    withRow('text', '{"row":{"id":1,"a":""}}', '{"row":{"id":1,"a":""}}'),
    'DUPLICATE_ID',
    'a row 1',
  ],
  [withRow('integer', '{"row":{"a":9007199254740993}}'), 'INVALID_DUMP', 't.a must be an integer'],
  [withRow('bigint', '{"row":{"a":"0x10"}}'), 'INVALID_DUMP', 't.a must be a bigint'],
  [withRow('binary', '{"row":{"a":"AQ*="}}'), 'INVALID_DUMP', 't.a must be'],
  [withRow('date', '{"row":{"a":"1/2/2020"}}'), 'INVALID_DUMP', 't.a must be'],
  [withRow('blob', '{"row":{"a":{"size":2}}}', '{"chunk":"AQ=="}'), 'INVALID_DUMP', '1 more bytes'],
  [
    withRow('blob', '{"row":{"a":{"size":1}}}', '{"chunk":"AQI="}'),
    'INVALID_DUMP',
    'at most the 1 bytes',
  ],
  [withRow('text', tableOf('text')), 'ALREADY_EXISTS', 'a table t'],
])('bad dump %# is refused with its line, and loads nothing', (lines, code, message) => {
  const db = open();
  expect(() => db.load(lines)).toThrow(coded(code, message));
  expect(db.tableNames()).toEqual([]);
});
