import { coded, seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { normalizer } from '../src/index.js';
import { CLEAN, idsOf, open, tempPath } from './support/databases.js';

test('a large batch is merged with the entries that its keys have', () => {
  const random = seeded(1);
  const db = open(tempPath(), { cacheSize: 0 });
  const table = db.table({
    name: 't',
    columns: { code: 'integer', note: 'text' },
    keys: { byCode: { segments: ['code'], unique: true, data: ['note'] } },
  });
  const rows = (count, offset) =>
    Array.from({ length: count }, (_none, at) => ({
      code: at * 3 + offset,
      note: 'x'.repeat(random.pick([0, 9, 90, 5000])),
    }));
  const [old, added] = [rows(1500, 1), rows(1200, 300)];
  table.addMany(old);
  expect(() => table.addMany([...added, old[700]])).toThrow(coded('DUPLICATE_KEY', 'row 701'));
  table.addMany(added);

  const expected = [...old, ...added].sort((a, b) => a.code - b.code).map(({ note }) => note);
  expect(Array.from(table.key('byCode').entries(), ({ data }) => data.note)).toEqual(expected);
  expect(db.check()).toEqual(CLEAN);
});

test('a key with recompute keeps no list, and so needs its function to lose a row', () => {
  const path = tempPath();
  const byTag = {
    columns: { tag: 'text' },
    segments: ['tag'],
    compute: ({ tags }) => tags.split(',').map((tag) => ({ tag })),
    recompute: true,
  };
  const first = open(path);
  const table = first.table({ name: 't', columns: { tags: 'text' }, keys: { byTag } });
  table.addMany([{ tags: 'a,b,a' }, { tags: 'b' }, { tags: 'c' }]);
  table.update(2, { tags: 'a' });
  table.delete(3);
  expect(idsOf(table.key('byTag').range())).toEqual([1, 2, 1]);
  expect(first.check()).toEqual(CLEAN);
  first.close();

  const db = open(path);
  expect(() => db.table('t').delete(1)).toThrow(coded('COMPUTE_MISSING'));
  expect([db.table('t').key('byTag').count(), db.check()]).toEqual([3, CLEAN]);
});

test('normalizer applies the rules of a key', () => {
  expect(normalizer(['minspaces', 'caseinsensitive', 'nounderscore'])('_A__ß')).toBe('a ss');
});
