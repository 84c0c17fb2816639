// Loads and reads a database many times its cache, and prints what it saw and its peak memory.
import { openDatabase } from '@kit/isam';

const [path, cacheText, countText, filler] = process.argv.slice(2);
const cacheSize = Number(cacheText);
const count = Number(countText);

const notes = {
  name: 'notes',
  columns: { title: 'text', body: 'text' },
  keys: { byTitle: { segments: ['title'], unique: true } },
};

const titleOf = (id) => (Math.imul(id, 0x9e3779b1) >>> 0).toString(36);
// V8 caches the strings that it makes from numbers, and enlarges its young generation for them.
const bodyOf = (id) => ''.padEnd(400, filler === 'numbers' ? `${id} ` : titleOf(id));
const scattered = (index) => 1 + ((index * 7919) % count);

const atStart = process.memoryUsage.rss();
let db = openDatabase(path, { cacheSize });
let table = db.table(notes);
db.transaction(() => {
  for (let index = 0; index < count; index++) {
    const id = scattered(index);
    table.add({ id, title: titleOf(id), body: bodyOf(id) });
  }
});

let scanned = 0;
for (const row of table.scan()) {
  scanned += row.body === bodyOf(row.id) ? 1 : 0;
}
let fetched = 0;
for (let id = 1; id <= count; id += 10) {
  fetched += table.key('byTitle').get([titleOf(id)]).id === id ? 1 : 0;
}
const { ok } = db.check();
db.close();

db = openDatabase(path, { cacheSize, readOnly: true });
table = db.table(notes);
let reread = 0;
for (const row of table.scan()) {
  reread += row.title === titleOf(row.id) ? 1 : 0;
}
db.close();

const peak = process.resourceUsage().maxRSS * 1024;
console.log(JSON.stringify({ scanned, fetched, ok, reread, atStart, peak }));
