import fs from 'node:fs';
import { expect, test } from 'vitest';
import { DEFINITIONS, DOCUMENTS, SECRET } from './fixtures/specimen.js';
import { newPath, open, valuesOf } from './helpers.js';

test('a database of format version 1 opens whole, and can be changed', () => {
  const path = newPath();
  fs.copyFileSync(new URL('fixtures/v1.kit', import.meta.url), path);
  const db = open(path, SECRET);
  for (const { kind, name, namespace, ...fields } of DEFINITIONS) {
    expect(db.definition(kind, { name, namespace })).toMatchObject(fields);
  }
  expect(Array.from(db.documents(), ({ collection, xml }) => [collection, xml])).toEqual(DOCUMENTS);
  // This works every key out again, so it fails if a release would make different ones.
  expect(db.check()).toEqual({ ok: true, problems: [] });
  expect(valuesOf(db.index('titles').entries())).toEqual(['Änge', 'Blue', 'zon']);
  expect(valuesOf(db.index('words').entries())).toEqual(['Blue', 'Skies', 'zon', 'Ängel']);
  expect(db.index('parts').find('E SK')).toEqual([1]);
  expect(db.index('sounds').find('Smyth')).toEqual([4]);
  expect(Array.from(db.index('years').entries(), ({ data }) => data[0])).toEqual([
    'zon',
    'Blue  Skies',
  ]);

  for (const { id } of db.documents()) {
    db.delete(id);
  }
  expect(db.definitions('index').map(({ name }) => db.index(name).count())).toEqual(
    Array(6).fill(0),
  );
});
