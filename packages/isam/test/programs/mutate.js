// Forges pages of a file under good checksums, and then uses every feature on it. Any error but an
// IsamError ends the program. It prints how many uses were answered and refused, and its memory.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { IsamError, openDatabase, salvageDatabase } from '@kit/isam';
import { archive, fill } from '../fixtures/archive.js';

const [folder, rounds] = process.argv.slice(2);
const PAGE = 4096;
const path = join(folder, 'mutant.kit');

let state = 1;
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}
const pick = (items) => items[below(items.length)];

function original() {
  const db = openDatabase(path);
  fill(db);
  const rows = Array.from({ length: 150 }, (_, year) => ({
    title: `${year % 40} le ${year}`,
    year,
  }));
  db.table(archive).addMany(rows);
  db.compact();
  db.close();
  return readFileSync(path);
}

const MUTATIONS = [
  (page) => page.writeUInt8(below(256), pick([below(80), 4047 - below(200), below(4048)])),
  (page) =>
    page.fill(
      pick([0, 0x7f, 0x80, 0xff]),
      ...[below(4040)].flatMap((at) => [at, at + 1 + below(8)]),
    ),
  (page) => page.copyWithin(below(4000), ...[below(4000)].flatMap((at) => [at, at + below(48)])),
  // Another page's content under this one's identity, which makes links that cross and loop.
  (page, other) => [other.copy(page, 0, 0, 8), other.copy(page, 16, 16)],
];

const eachKey = (use) => (table) =>
  Object.keys(archive.keys).map((name) => attempt(() => use(table.key(name))));

const READS = [
  (table) => Array.from(table.scan(), ({ scan }) => scan?.bytes()),
  eachKey((key) => [[...key.entries({ reverse: true })], key.at(key.count() >> 1)]),
  eachKey((key) => {
    for (const cursor = key.cursor(); cursor.next(); ) {
      if (below(20) === 0) {
        cursor.restore(cursor.save());
      }
    }
  }),
  (table) => [...table.query({ where: { title: { contains: 'le 1' } }, orderBy: 'year' })],
  (table) => [
    ...table.query({ orderBy: { column: 'title', language: 'sv', descending: true }, limit: 20 }),
  ],
  (table, db) => [table.findUnusedId(), db.statistics(), db.check()],
  (_table, db) => [...db.dump()],
];

const WRITES = [
  (table, db) => db.transaction(() => Array.from(table.scan(), ({ nr }) => table.delete(nr))),
  (table) => [table.add({ title: 'a long title' }), table.update(4, { scan: Uint8Array.of(1) })],
  (table) => [table.key('paused').build(), table.dropKey('parts')],
  (_table, db) => db.compact(),
];

const counts = { answered: 0, refused: 0 };

function attempt(use) {
  try {
    use();
    counts.answered++;
  } catch (error) {
    if (!(error instanceof IsamError)) {
      throw error;
    }
    counts.refused++;
  }
}

const atStart = process.memoryUsage.rss();
const intact = original();
const pageOf = (file, number) => file.subarray(number * PAGE, (number + 1) * PAGE);
const pages = Array.from({ length: intact.length / PAGE }, (_, number) => number);
// Most pages are chains of plain bytes, where little can go wrong.
const nodes = pages.filter((number) => intact[number * PAGE] === 1);

for (let round = 0; round < Number(rounds); round++) {
  const file = Buffer.from(intact);
  const number = pick(pick([pages, nodes, nodes]));
  const page = pageOf(file, number);
  for (let left = 1 + below(3); left > 0; left--) {
    pick(MUTATIONS)(page, pageOf(intact, pick(nodes)));
  }
  page.writeUInt32LE(crc32(page.subarray(0, -4)), PAGE - 4);
  rmSync(`${path}-log`, { force: true });
  writeFileSync(path, file);
  if (round % 20 === 0) {
    attempt(() => salvageDatabase(path, join(folder, 'salvaged.kit'), { overwrite: true }));
  }
  attempt(() => {
    const readOnly = round % 4 > 0;
    const db = openDatabase(path, { readOnly, cacheSize: 2 ** 20 });
    try {
      const table = db.table(archive);
      for (const use of [pick(READS), pick(READS), pick(readOnly ? READS : WRITES)]) {
        attempt(() => use(table, db));
      }
    } finally {
      db.close();
    }
  });
}
console.log(JSON.stringify({ ...counts, growth: process.resourceUsage().maxRSS * 1024 - atStart }));
