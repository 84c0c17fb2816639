import { join } from 'node:path';
import { coded } from '@kit/internal/testing';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { defineTable } from '../src/index.js';
import { open, people, person, tempPath } from './support/databases.js';

const withKey = (key) => ({ keys: { k: key } });

test.each([
  [{ name: '' }, 'name must be a string of 1 to 255 characters'],
  [{ columns: undefined }, 'columns is missing'],
  [{ columns: {} }, 'it has no columns'],
  [{ columns: { a: 'string' } }, 'column t.a: type must be one of "integer"'],
  [{ columns: { a: 'toString' } }, 'type must be one of'],
  [{ columns: { a: { type: 'text', nulable: true } } }, 'unknown option "nulable"'],
  [{ columns: { a: { type: 'integer', length: 4 } } }, 'only text and binary'],
  [{ columns: { id: 'integer' } }, 'the record number'],
  [{ columns: { ['__proto__']: 'text' } }, 'belongs to JavaScript'],
  [withKey({ segments: [] }), 'key t.k: segments must be an array of 1 to 32'],
  [withKey({ segments: ['b'] }), 'no column "b"'],
  [withKey({ segments: ['data'] }), 'json column'],
  [withKey({ segments: [{ column: 'a', desc: true }] }), 'unknown option "desc"'],
])('refuses %j', (flaw, message) => {
  const definition = { name: 't', columns: { a: 'text', data: 'json' }, ...flaw };
  expect(() => defineTable(definition)).toThrow(coded('INVALID_DEFINITION', message));
  expect(() => open().table(definition)).toThrow(coded('INVALID_DEFINITION', message));
});

function reopenedPeople() {
  const path = tempPath();
  const db = open(path);
  db.table(people).add(person(1));
  db.close();
  return open(path);
}

test.each([
  [{ columns: { ...people.columns, age: 'float' } }, 'column age was {"type":"integer"'],
  [{ columns: { ...people.columns, city: 'text' } }, 'column city was absent'],
  [{ keys: { ...people.keys, byAge: { segments: ['age'] } } }, 'key byAge'],
  [{ keys: {} }, 'is now absent'],
])('a definition that differs from the stored one is an error: row %#', (change, message) => {
  const db = reopenedPeople();
  expect(() => db.table({ ...people, ...change })).toThrow(coded('SCHEMA_MISMATCH', message));
  expect(db.table(people).count()).toBe(1);
});

test('the same definition in another order or spelling opens the table', () => {
  const reversed = (parts) => Object.fromEntries(Object.entries(parts).reverse());
  const columns = reversed({ ...people.columns, age: { type: 'integer', nullable: false } });
  const table = reopenedPeople().table({ name: 'people', columns, keys: reversed(people.keys) });
  expect(table.key('byAge').get([1])).toEqual({ id: 1, ...person(1), zip: null });
});

test('tables keep apart', () => {
  const db = open();
  db.table(people).add(person(1));
  expect(db.table({ ...people, name: 'others' }).add(person(1))).toBe(1);
  expect(db.table(people).count()).toBe(1);
});

test('row and key types are inferred from a definition', () => {
  const program = ts.createProgram([join(import.meta.dirname, 'programs/inferred-types.ts')], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: ['node'],
    skipLibCheck: true,
  });
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file.getLineAndCharacterOfPosition(start).line + 1;
    return `${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
  expect(errors).toEqual([]);
});
