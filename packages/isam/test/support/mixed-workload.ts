// Every kind of change, as steps that are each atomic, in sessions between which the file closes.
import { createHash } from 'node:crypto';
import { openDatabase } from '../../src/index.js';

export const FIRST_PASSWORD = 'first';
export const SECOND_PASSWORD = 'second';

const notes = {
  name: 'notes',
  columns: { title: 'text', rank: 'integer', file: { type: 'blob', nullable: true } },
  keys: {
    byTitle: { segments: [{ column: 'title', limit: 6 }], unique: true },
    words: { segments: [{ column: 'title', on: 'eachword' }], data: ['rank'] },
    digits: {
      columns: { digit: 'text' },
      segments: ['digit'],
      compute: ({ rank }) => [...`${rank}`].map((digit) => ({ digit })),
    },
  },
};

const note = (number) => ({ title: `note ${number}`, rank: (number * 37) % 101 });
const numbers = (first, count) => Array.from({ length: count }, (_, index) => first + index);
const fileOf = (size) => new Uint8Array(size).map((_, index) => index % 251);
const table = (db) => db.table('notes');

function nestedWithRollback(db) {
  db.begin();
  try {
    table(db).update(1, { title: 'kept' });
    db.begin();
    table(db).add({ ...note(900), file: fileOf(150_000) });
    db.rollback();
    table(db).delete(2);
    db.commit();
  } finally {
    while (db.inTransaction) {
      db.rollback();
    }
  }
}

function deleteUnderSnapshot(db) {
  using snapshot = db.snapshot();
  db.transaction(() => {
    for (const { id } of snapshot.table('notes').query({ where: { rank: { gt: 30 } } })) {
      table(db).delete(id);
    }
  });
}

function changePassword(db, isEncrypted) {
  if (isEncrypted) {
    db.changePassword(SECOND_PASSWORD, { workFactor: 1 });
  }
}

const adding = (first, count) =>
  numbers(first, count).map((number) => (db) => table(db).add(note(number)));

export const SESSIONS = [
  [
    (db) => db.table(notes),
    (db) => table(db).addMany(numbers(1, 210).map(note)),
    ...adding(300, 12),
    (db) => table(db).update(5, { file: fileOf(70_000) }),
    nestedWithRollback,
  ],
  [
    deleteUnderSnapshot,
    (db) => table(db).reserveId(10),
    (db) => table(db).key('words').suspend(),
    ...adding(400, 8),
    (db) => table(db).key('words').build(),
    (db) => table(db).addKey('byRank', { segments: ['rank'] }),
    (db) => table(db).addColumn('extra', { type: 'date', nullable: true }),
  ],
  [
    (db) => db.table({ name: 'scratch', columns: { file: 'blob' } }),
    (db) => db.table('scratch').add({ file: fileOf(200_000) }),
    (db) => table(db).addColumn('flag', 'boolean', { fill: ({ rank }) => rank < 9 }),
    (db) => db.dropTable('scratch'),
    (db) => table(db).dropKey('byTitle'),
  ],
  [
    (db) => table(db).update(3, { file: fileOf(9000) }),
    (db) => db.compact(),
    (db) => table(db).update(3, { file: null }),
    changePassword,
    ...numbers(1, 4).map((rank) => (db) => table(db).update(3, { rank })),
  ],
];

export const STEPS = SESSIONS.flat();
export const PASSWORD_STEP = STEPS.indexOf(changePassword);

/** Gives the table its computed key's function, whatever else its definition has become. */
export function teach(db) {
  const stored = db.describe('notes');
  if (stored) {
    db.table({ ...stored, keys: { ...stored.keys, digits: notes.keys.digits } });
  }
}

export function fingerprint(db) {
  return createHash('sha1')
    .update([...db.dump()].join('\n'))
    .digest('hex');
}

/** The state after each number of steps, from a run in memory that no fault can reach. */
export function expectedStates() {
  using db = openDatabase(':memory:');
  return [() => {}, ...STEPS].map((step) => {
    step(db, false);
    return fingerprint(db);
  });
}
