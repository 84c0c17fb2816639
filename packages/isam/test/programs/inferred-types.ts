// Compiled, not run, against the built package. An unmet @ts-expect-error is an error too.
import {
  defineTable,
  type JsonValue,
  openDatabase,
  predicate,
  type Row,
  type StoredBlob,
  type Table,
  type TableDefinition,
} from '@kit/isam';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

const all = defineTable({
  name: 'all',
  columns: {
    name: { type: 'text', length: 20 },
    age: 'integer',
    big: { type: 'bigint', nullable: true },
    ratio: { type: 'float', nullable: true },
    done: { type: 'boolean', nullable: true },
    bytes: { type: 'binary', nullable: true },
    when: { type: 'date', nullable: true },
    extra: { type: 'json', nullable: true },
  },
  keys: { byName: { segments: ['name', { column: 'big', descending: true }], unique: true } },
});

export const rowIsInferred: Same<
  Row<typeof all>,
  {
    id: number;
    name: string;
    age: number;
    big: bigint | null;
    ratio: number | null;
    done: boolean | null;
    bytes: Uint8Array | null;
    when: Date | null;
    extra: JsonValue;
  }
> = true;

const db = openDatabase(':memory:');
const table: Table<typeof all> = db.table(all);
export const id: number = db.transaction(() => table.add({ name: 'a', age: 1, extra: { a: [1] } }));
table.add({ id: 5, name: 'b', age: 2, when: null });
table.update(id, { age: 2 });

const key = table.key('byName');
key.get(['a', null]);
key.count({ gte: ['a'], lt: ['b', 1n] });
export const ages: number[] = Array.from(key.range({ eq: ['a'], reverse: true }), (row) => row.age);

const inline = db.table({ name: 'inline', columns: { a: 'text' } });
export const text: string | undefined = inline.get(1)?.a;

// @ts-expect-error: a required column is missing
table.add({ name: 'a' });
// @ts-expect-error: wrong type
table.add({ name: 'a', age: '1' });
// @ts-expect-error: not nullable
table.update(id, { age: null });
// @ts-expect-error: no such column
table.update(id, { height: 1 });
// @ts-expect-error: no such key
table.key('byAge');
// @ts-expect-error: the table has no keys
db.table(defineTable({ name: 't', columns: { a: 'text' } })).key('a');
// @ts-expect-error: the second segment is a bigint
key.get(['a', 1]);
// @ts-expect-error: the key has two segments
key.count({ eq: ['a', 1n, 2] });
// @ts-expect-error: a key on a column that does not exist
defineTable({ name: 't', columns: { a: 'text' }, keys: { k: { segments: ['b'] } } });
// @ts-expect-error: a key on a json column
defineTable({ name: 't', columns: { a: 'json' }, keys: { k: { segments: ['a'] } } });

const posts = defineTable({
  name: 'posts',
  idColumn: 'nr',
  columns: { title: 'text', stars: 'integer', file: { type: 'blob', nullable: true } },
  keys: {
    words: { segments: [{ column: 'title', on: 'eachword' }], data: ['stars'] },
    attached: { segments: [{ column: 'file', on: 'presence' }] },
    sizes: {
      columns: { size: 'integer' },
      segments: ['size'],
      compute: (row) => [{ size: row.title.length + row.nr }],
    },
  },
});
const postTable = db.table(posts);
export const post: Same<
  Row<typeof posts>,
  { nr: number; title: string; stars: number; file: StoredBlob | null }
> = true;
postTable.add({ title: 'a', stars: 1, file: new Uint8Array() });
postTable.key('attached').count({ eq: [true] });
postTable.key('sizes').get([3]);
export const stars: number | undefined = postTable.key('words').cursor().data?.stars;

const popular = postTable.query({
  where: { stars: { gte: 4 } },
  orderBy: [{ column: 'nr', descending: true }],
});
export const titles: string[] = Array.from(popular, (row) => row.title);
postTable.query({
  where: {
    title: { contains: 'a', rules: ['caseinsensitive'] },
    file: { ne: null },
    or: [popular, (row) => row.stars > 1, predicate({ test: (row) => row.title === '' })],
  },
});
table.query({
  where: { age: { in: popular }, when: { lt: new Date() }, done: null },
  orderBy: 'name',
});

const wider = postTable
  .addColumn('seen', 'boolean', { fill: (row) => row.stars > 0 })
  .addKey('bySeen', { segments: ['seen'] });
export const seen: boolean | undefined = wider.key('bySeen').get([true])?.seen;
db.table(posts, { migrate: (old) => ({ title: String(old.name), stars: 0 }) });
db.table('posts').query({ where: { anything: 1 }, orderBy: 'anything' });
export const untyped: unknown = db.snapshot().table('posts').key('any').get(['a'])?.title;

export function firstId<Definition extends TableDefinition>(
  some: Table<Definition>,
): number | undefined {
  return some.cursor().id;
}

// @ts-expect-error: the record number is named nr
postTable.get(1)?.id;
// @ts-expect-error: a presence is true or false
postTable.key('attached').get(['yes']);
// @ts-expect-error: the key does not carry the title
postTable.key('words').cursor().data?.title;
// @ts-expect-error: no such column
postTable.query({ where: { height: 1 } });
// @ts-expect-error: a number contains nothing
postTable.query({ where: { stars: { contains: '1' } } });
// @ts-expect-error: wrong type
postTable.query({ where: { title: { gt: 1 } } });
// @ts-expect-error: a blob has no order
postTable.query({ orderBy: 'file' });
// @ts-expect-error: not a blob
postTable.writeBlob(1, 'title', []);
// @ts-expect-error: the key was dropped
wider.dropKey('words').key('words');
// @ts-expect-error: the new rows need stars
db.table(posts, { migrate: () => ({ title: '' }) });
