// Streams a large blob in, reopens, streams it out, and prints both hashes and its peak memory.
import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { openDatabase } from '@kit/isam';

const files = { name: 'files', columns: { content: { type: 'blob', nullable: true } } };
const open = () => openDatabase(process.argv[2], { cacheSize: 8 * 2 ** 20 });
const written = createHash('sha1');
const read = createHash('sha1');

async function* pieces() {
  for (let number = 0; number < 3000; number++) {
    const piece = Buffer.alloc(100_000, `${number},`);
    written.update(piece);
    yield piece;
  }
}

const atStart = process.memoryUsage.rss();
let db = open();
await db.table(files).writeBlob(db.table(files).add({}), 'content', pieces());
db.close();

db = open();
const { content } = db.table(files).get(1);
await pipeline(content.stream(), read);
db.close();

const growth = process.resourceUsage().maxRSS * 1024 - atStart;
const hashes = { written: written.digest('hex'), read: read.digest('hex') };
console.log(JSON.stringify({ size: content.size, ...hashes, growth }));
