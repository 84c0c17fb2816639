// Compiled, not run, against the built package. An unmet @ts-expect-error is an error too.
import { defineTable, type JsonValue, openDatabase, type Row, type Table } from '@kit/isam';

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
