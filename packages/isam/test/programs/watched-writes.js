// Uses every feature that writes a file, and searches each write that reaches Node's fs module.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, join } from 'node:path';

const [folder, password] = process.argv.slice(2);
const MARKER = 'ZQXJPLAINTEXT';
const written = new Set();
const leaks = new Set();
let activity = 'database';

const { writeSync } = fs;
fs.writeSync = (descriptor, bytes, ...rest) => {
  const name = basename(fs.readlinkSync(`/proc/self/fd/${descriptor}`));
  const kind = { 'app.kit': 'database', 'app.kit-log': 'log' }[name] ?? activity;
  written.add(kind);
  if (Buffer.from(bytes).includes(MARKER)) {
    leaks.add(kind);
  }
  return writeSync(descriptor, bytes, ...rest);
};
syncBuiltinESMExports();

const { openDatabase, salvageDatabase } = await import('@kit/isam');
const secret = password ? { password, workFactor: 1 } : {};
const path = join(folder, 'app.kit');
const db = openDatabase(path, { ...secret, cacheSize: 0, sortMemory: 2 ** 16 });
const table = db.table({
  name: MARKER,
  columns: { text: 'text', file: { type: 'blob', nullable: true } },
  keys: { [MARKER]: { segments: ['text'] } },
});
table.add({ text: MARKER });

activity = 'sort';
table.addMany(Array.from({ length: 20_000 }, (_, index) => ({ text: `${MARKER} ${index}` })));
table.addKey('again', { segments: [{ column: 'text', limit: 13 }] });
table.key('again').at(100);
Array.from(table.query({ orderBy: { column: 'text', rules: ['nospaces'] } }));

activity = 'staged blob';
await table.writeBlob(1, 'file', Buffer.alloc(3e6, MARKER));
db.compact();

activity = 'backup';
await db.backupAsync(join(folder, 'backup.kit'));
db.close();

activity = 'salvage';
salvageDatabase(path, join(folder, 'salvaged.kit'), secret);

fs.writeSync = writeSync;
syncBuiltinESMExports();
console.log(JSON.stringify({ written: [...written].sort(), leaks: [...leaks].sort() }));
