import { loadPeer } from '../../peers.js';
import type { Contender, Person } from '../contender.js';

type NameKey = [last: string, first: string, id: number];

interface Lmdb<Key, Value> {
  openDB<Key, Value>(options: object): Lmdb<Key, Value>;
  transactionSync(work: () => void): void;
  putSync(key: Key, value: Value): void;
  get(key: Key): Value;
  getRange(options: object): Iterable<{ value: Value }>;
  getKeys(options: object): Iterable<Key>;
  close(): void;
}

/** LMDB maps its file, so it has no cache to size. */
export function openLmdb(path: string): Contender {
  const { open } = loadPeer<{ open(options: object): Lmdb<never, never> }>('lmdb');
  const root = open({ path, noSubdir: true, overlappingSync: false });
  const people = root.openDB<number, Person>({
    name: 'people',
    keyEncoding: 'uint32',
    // No row has the id 0, so the shared field names can live there.
    sharedStructuresKey: 0,
  });
  const byName = root.openDB<NameKey, Buffer>({ name: 'byName', encoding: 'binary' });
  const nothing = Buffer.alloc(0);
  return {
    add: (rows) =>
      root.transactionSync(() => {
        for (const row of rows) {
          people.putSync(row.id, row);
          byName.putSync([row.last, row.first, row.id], nothing);
        }
      }),
    // Reads in one turn of the event loop already share a transaction.
    reading: (work) => work(),
    get: (id) => people.get(id),
    scan(visit) {
      for (const { value } of people.getRange({ start: 1 })) {
        visit(value);
      }
    },
    range(last, limit, visit) {
      for (const key of byName.getKeys({ start: [last], limit })) {
        visit(people.get(key[2]));
      }
    },
    close: () => root.close(),
  };
}
