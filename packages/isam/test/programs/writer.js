// Commits for ever, and prints the number of each commit once it has returned.
import { writeSync } from 'node:fs';
import { openDatabase } from '@kit/isam';
import { commitNext } from './ledger.js';

writeSync(1, '0\n');
for (;;) {
  const db = openDatabase(process.argv[2], { cacheSize: 0 });
  for (let count = 0; count < 45; count++) {
    writeSync(1, `${commitNext(db)}\n`);
  }
  db.close();
}
