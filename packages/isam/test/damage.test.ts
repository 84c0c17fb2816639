import { deepStrictEqual } from 'node:assert';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { coded, runNode, seeded, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { IsamError } from '../src/index.js';
import { ROWS, specimens } from './fixtures/specimens.js';
import { CLEAN, open, people, person, tempPath } from './support/databases.js';
import { Disk } from './support/disk.js';
import { FormatReader } from './support/format-reader.js';

const PAGE = 4096;
const INTACT = readFileSync(join(import.meta.dirname, 'fixtures/v1.kit'));
const reader = new FormatReader(INTACT);

const pageOf = (file, number) => file.subarray(number * PAGE, (number + 1) * PAGE);

/** A copy of the fixture in which the given pages are changed and their checksums made good. */
function forged(numbers, change) {
  const file = Buffer.from(INTACT);
  for (const page of numbers.map((number) => pageOf(file, number))) {
    change(page);
    page.writeUInt32LE(crc32(page.subarray(0, -4)), PAGE - 4);
  }
  return file;
}

function readAll(file) {
  using db = new Disk(file).open();
  const table = db.table(specimens);
  const byKey = Object.keys(specimens.keys).map((key) => [...table.key(key).range()]);
  return [[...table.scan()], ...byKey];
}

function problemsIn(file) {
  using db = new Disk(file).open();
  return db.check().problems.join('\n');
}

test('a flipped bit anywhere gives the right rows or CORRUPT', () => {
  const expected = readAll(INTACT);
  deepStrictEqual(expected[0], ROWS);
  const random = seeded(1);
  const outcomes = { right: 0, corrupt: 0 };
  for (let at = 0; at < INTACT.length; at += at % PAGE < 80 ? 1 : 1 + random.below(100)) {
    const file = Buffer.from(INTACT);
    file[at] ^= 1 << random.below(8);
    try {
      deepStrictEqual(readAll(file), expected);
      outcomes.right++;
    } catch (error) {
      expect(error, `byte ${at}`).toEqual(coded('CORRUPT'));
      outcomes.corrupt++;
    }
  }
  expect(Math.min(outcomes.right, outcomes.corrupt)).toBeGreaterThan(100);
});

test.each([
  ['plain', {}, 1],
  ['encrypted', { password: 'secret', workFactor: 1 }, 13],
])('in a small %s file too, byte after byte', (_name, options, stride) => {
  const disk = new Disk();
  const row = { text: 'x'.repeat(4100) };
  const definition = {
    name: 't',
    columns: { text: 'text' },
    keys: { k: { segments: [{ column: 'text', on: 'presence' }] } },
  };
  {
    using db = disk.open(options);
    db.transaction(() => db.table(definition).add(row));
    db.compact();
  }
  const file = Buffer.from(disk.data.seen.view());
  const outcomes = { right: 0, CORRUPT: 0 };
  for (let at = 0; at < file.length; at += stride) {
    const change = 1 + (at % 255);
    file[at] ^= change;
    try {
      using db = new Disk(file).open(options);
      deepStrictEqual(db.table('t').key('k').at(0), { id: 1, ...row });
      outcomes.right++;
    } catch (error) {
      outcomes[error.code]++;
    }
    file[at] ^= change;
  }
  expect(Object.keys(outcomes)).toEqual(['right', 'CORRUPT']);
  expect(outcomes.CORRUPT * stride).toBeGreaterThan(5.9 * PAGE);
});

test('a mutated file never makes a read, a write or a salvage hang, run out of memory or crash', () => {
  const program = join(import.meta.dirname, 'programs/mutate.js');
  const { stdout, stderr } = runNode(['--max-old-space-size=128', program, tempDir(), '1000'], {
    timeout: 170_000,
  });
  expect(stderr).toBe('');
  const { answered, refused, growth } = JSON.parse(stdout);
  expect(Math.min(answered, refused)).toBeGreaterThan(1000);
  expect(growth).toBeLessThan(300e6);
});

test('a file cut short is refused at once', () => {
  for (const length of [8, 100, PAGE, 2 * PAGE, INTACT.length - PAGE, INTACT.length - 1]) {
    expect(() => new Disk(INTACT.subarray(0, length)).open()).toThrow(coded('CORRUPT'));
  }
});

test.each([
  ['version', 8],
  ['feature', 16],
])('a newer %s is refused by name', (_name, at) => {
  const file = forged([0, 1], (header) => header.writeUInt32LE(3, at));
  expect(() => new Disk(file).open()).toThrow(coded('UNSUPPORTED_FORMAT', 'newer @kit/isam'));
});

test('an intact page from another state of the file is not believed', () => {
  const disk = new Disk(INTACT);
  for (const count of [1, 2, 3]) {
    using db = disk.open();
    db.transaction(() => ROWS.map(({ id }) => db.table(specimens).update(id, { count })));
  }
  const later = Buffer.from(disk.data.seen.view());
  const reused = new FormatReader(later).treePages.filter(
    (page) => reader.treePages.includes(page) && !pageOf(later, page).equals(pageOf(INTACT, page)),
  );
  expect(reused.length).toBeGreaterThan(0);
  for (const page of reused) {
    const mixed = Buffer.from(later);
    pageOf(mixed, page).set(pageOf(INTACT, page));
    expect(() => readAll(mixed)).toThrow(coded('CORRUPT', 'another state'));
  }
});

test('forged bytes under a good checksum give an answer or a coded error', () => {
  const random = seeded(2);
  let errors = 0;
  for (let round = 0; round < 3000; round++) {
    const file = forged([random.pick(reader.reached)], (page) => {
      for (let count = 1 + random.below(3); count > 0; count--) {
        page[random.pick([random.below(40), 4047 - random.below(60), random.below(4048)])] =
          random.below(256);
      }
    });
    try {
      problemsIn(file);
      readAll(file);
    } catch (error) {
      expect(error, `round ${round}`).toBeInstanceOf(IsamError);
      errors++;
    }
  }
  expect(errors).toBeGreaterThan(500);
});

describe('check() finds', () => {
  const pageWith = (text) => reader.treePages.filter((page) => pageOf(INTACT, page).includes(text));
  const rowLeaf = pageWith('{"id":1,').slice(0, 1);
  const branch = reader.treePages.filter((page) => INTACT[page * PAGE + 1] > 0).slice(0, 1);
  const mapPage = [INTACT.readUInt32LE(64)];
  const firstCell = (page) => page.readUInt16LE(16);

  test.each([
    ['keys out of order', rowLeaf, (page) => page.subarray(16, 20).swap32().swap16()],
    ['miscounts its used space', rowLeaf, (page) => page[6]++],
    ['cells that overlap', rowLeaf, (page) => page.copyWithin(18, 16, 18)],
    ['are counted', branch, (page) => page[firstCell(page) + 2 + 8]++],
    [
      'key specimens.byName lacks row 2',
      rowLeaf,
      (page) => page.write('R', page.indexOf('renamed')),
    ],
    ['not JSON', rowLeaf, (page) => page.write('[', page.indexOf('{"id":1,'))],
    ['both used and free', mapPage, (page) => page.fill(0, 24, 26)],
    ['page 0 is neither used nor free', mapPage, (page) => page[24]++],
  ])('%s', (problem, pages, change) => {
    expect(problemsIn(forged(pages, change))).toContain(problem);
  });

  test.each([
    ['fails its checksum', (file) => file.indexOf('Last1')],
    ['header 1', () => PAGE + 100],
  ])('damage behind the cache of an open database: %s', (problem, offsetIn) => {
    const path = tempPath();
    const db = open(path);
    db.transaction(() => db.table(people).add(person(1)));
    expect(db.check()).toEqual(CLEAN);
    const file = readFileSync(path);
    file[offsetIn(file)] ^= 1;
    writeFileSync(path, file);
    expect(db.check()).toEqual({ ok: false, problems: [expect.stringContaining(problem)] });
    db.close();
  });
});
