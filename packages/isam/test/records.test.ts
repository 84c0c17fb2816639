import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { coded, runNode, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { open, people, person, tempPath } from './support/databases.js';

test('the record number can have another name, which frees id for a column', () => {
  const table = open().table({ name: 't', idColumn: 'nr', columns: { id: 'text' } });
  expect([table.add({ id: 'a' }), table.add({ nr: 7, id: 'b' })]).toEqual([1, 7]);
  expect([...table.query({ where: { nr: { gt: 1 }, id: 'b' } })]).toEqual([{ nr: 7, id: 'b' }]);
  expect(() => table.update(7, { nr: 8 })).toThrow(coded('INVALID_ARGUMENT', 'cannot change'));
});

test('reserved record numbers are never given out, even after a reopen', () => {
  const path = tempPath();
  const db = open(path);
  expect([db.table(people).reserveId(), db.table(people).reserveId(10)]).toEqual([1, 2]);
  db.close();
  const table = open(path).table(people);
  expect([table.add(person(1)), table.add({ id: 5, ...person(2) })]).toEqual([12, 5]);
  expect(() => table.reserveId(Number.MAX_SAFE_INTEGER)).toThrow(coded('LIMIT_REACHED'));
  expect(() => table.reserveId(0)).toThrow(coded('INVALID_ARGUMENT'));
});

test('the lowest unused number in a range is the one that counting up finds', () => {
  const random = seeded(1);
  const table = open().table({ name: 't', columns: { a: 'boolean' } });
  const used = new Set(
    Array.from({ length: 3000 }, (_, index) => index + 1).filter(() => random.chance(0.99)),
  );
  table.addMany([...used, Number.MAX_SAFE_INTEGER].map((id) => ({ id, a: true })));
  for (let from = 1; from < 3100; from += 7) {
    const to = from + random.below(200);
    const range = Array.from({ length: to - from + 1 }, (_, offset) => from + offset);
    expect(table.findUnusedId({ from, to })).toBe(range.find((id) => !used.has(id)));
  }
  expect(table.findUnusedId({ from: Number.MAX_SAFE_INTEGER })).toBeUndefined();
});

test('a key can be suspended and built on a table that has the highest record number', () => {
  const table = open().table(people);
  table.add({ id: Number.MAX_SAFE_INTEGER, ...person(1) });
  table.key('byAge').suspend();
  expect(table.key('byAge').status().done).toBe(1);
  table.key('byAge').build();
  expect(table.key('byAge').count()).toBe(1);
});

test('replace takes a whole row, where update takes a part', () => {
  const table = open().table(people);
  const id = table.add({ ...person(1), zip: '1' });
  expect(() => table.replace(id, { age: 2 })).toThrow(coded('INVALID_VALUE', 'missing'));
  expect(() => table.replace(9, person(2))).toThrow(coded('ROW_NOT_FOUND'));
  table.replace(id, person(2));
  expect([table.get(id), table.key('byZip').get(['1'])]).toEqual([
    { id, ...person(2), zip: null },
    undefined,
  ]);
});

describe('a blob', () => {
  const files = {
    name: 'files',
    columns: { name: 'text', content: { type: 'blob', nullable: true } },
    keys: { byName: { segments: ['name'], unique: true } },
  };
  const CHUNK = 64_384;
  const BYTES = seeded(1).bytes(3 * 2 ** 20 + 5);
  const hashOf = (bytes) => createHash('sha1').update(bytes).digest('hex');

  test.each([0, 1, CHUNK - 1, CHUNK, CHUNK + 1, 2 ** 20, BYTES.length])(
    'of %d bytes comes back whole and in parts',
    async (size) => {
      const bytes = BYTES.subarray(0, size);
      const table = open(tempPath(), { cacheSize: 0 }).table(files);
      table.add({ name: 'whole', content: bytes });
      table.add({
        name: 'pieces',
        content: [bytes.subarray(0, 7), new Uint8Array(), bytes.subarray(7)],
      });
      table.add({ name: 'copy', content: table.get(1).content });
      await table.writeBlob(table.add({ name: 'stream' }), 'content', Readable.from([bytes]));
      table.delete(1);
      for (const { content } of table.scan()) {
        const range = { start: size >> 1, end: size + 10 };
        const target = new Uint8Array(10);
        const count = content.read(target, Math.max(size - 4, 0));
        const parts = [
          content.bytes(),
          await buffer(content.stream(range)),
          target.subarray(0, count),
        ];
        expect([content.size, ...parts.map(hashOf)]).toEqual([
          size,
          ...[bytes, bytes.subarray(range.start), bytes.subarray(-4)].map(hashOf),
        ]);
      }
    },
  );

  test('is not written again when the rest of its row changes, and its pages are reused', () => {
    const db = open(tempPath());
    const table = db.table(files);
    table.add({ name: 'a', content: BYTES });
    const { pagesWritten } = db.statistics();
    table.update(1, { name: 'b' });
    table.replace(1, { ...table.get(1), name: 'c' });
    expect(db.statistics().pagesWritten - pagesWritten).toBeLessThan(10);
    for (let round = 0; round < 6; round++) {
      table.update(1, { content: BYTES });
    }
    expect(db.statistics().bytes).toBeLessThan(2.2 * BYTES.length);
  });

  test('that was replaced is never mixed with its successor, and lasts in a snapshot', () => {
    const db = open();
    const table = db.table(files);
    table.add({ name: 'a', content: BYTES });
    using snapshot = db.snapshot();
    const chunks = table.get(1).content.chunks();
    chunks.next();
    table.update(1, { content: new Uint8Array(BYTES.length) });
    expect(() => chunks.next()).toThrow(coded('BLOB_NOT_FOUND'));
    expect(hashOf(snapshot.table(files).get(1).content.bytes())).toBe(hashOf(BYTES));
  });

  test('whose source fails, or whose row is refused, leaves nothing behind', async () => {
    const path = tempPath();
    const db = open(path);
    const table = db.table(files);
    table.add({ name: 'a', content: Uint8Array.of(1) });
    async function* failing() {
      yield BYTES;
      throw new Error('the download broke');
    }
    await expect(table.writeBlob(1, 'content', failing())).rejects.toThrow('the download broke');
    await expect(table.writeBlob(1, 'content', Readable.from(['text']))).rejects.toThrow(
      coded('INVALID_VALUE', 'Uint8Array'),
    );
    await expect(table.writeBlob(1, 'name', BYTES)).rejects.toThrow(
      coded('INVALID_ARGUMENT', 'blob column'),
    );
    await expect(table.writeBlob(9, 'content', BYTES)).rejects.toThrow(coded('ROW_NOT_FOUND'));
    expect(() => table.add({ name: 'b', content: failing() })).toThrow(
      coded('INVALID_VALUE', 'stageBlob'),
    );
    db.transaction(() =>
      expect(() => table.add({ name: 'a', content: BYTES })).toThrow(coded('DUPLICATE_KEY')),
    );
    expect([table.get(1).content.bytes(), db.statistics().tables[0].blobBytes]).toEqual([
      Uint8Array.of(1),
      4096,
    ]);
    expect(readdirSync(dirname(path))).toEqual(['app.kit', 'app.kit-log']);
  });

  test('that is staged joins a transaction with its row', async () => {
    const db = open(tempPath());
    const table = db.table(files);
    const staged = await db.stageBlob(Readable.toWeb(Readable.from([BYTES])));
    db.transaction(() => table.add({ name: 'a', content: staged }));
    staged.close();
    expect([staged.size, hashOf(table.get(1).content.bytes())]).toEqual([
      BYTES.length,
      hashOf(BYTES),
    ]);
    expect(() => table.add({ name: 'b', content: staged })).toThrow(coded('CLOSED'));
  });

  test('of 300 MB, more than a row can hold, streams in and out in a fraction of that memory', () => {
    const { stdout, stderr } = runNode([
      join(import.meta.dirname, 'programs/large-blob.js'),
      tempPath(),
    ]);
    expect(stderr).toBe('');
    const { size, written, read, growth } = JSON.parse(stdout);
    expect([size, read]).toEqual([300e6, written]);
    expect(growth).toBeLessThan(150e6);
  });
});
