// A workload whose whole state after commit n follows from n, for tests that kill or fail it.
export const entries = {
  name: 'entries',
  columns: { commit: 'integer', label: 'text', body: 'text' },
  keys: { byLabel: { segments: ['label'], unique: true } },
};

export const progress = { name: 'progress', columns: { commit: 'integer' } };

const KEPT_COMMITS = 25;
const ROWS_PER_COMMIT = 4;

function rowsOf(commit) {
  // Every 20th commit is larger than the cache and than a log record can be.
  const longest = commit % 20 === 0 ? 1_100_000 : (commit * 977) % 9000;
  return Array.from({ length: ROWS_PER_COMMIT }, (_, part) => ({
    id: commit * ROWS_PER_COMMIT + part,
    commit,
    label: `${(commit * 7919) % 1000}/${commit}/${part}`,
    body: ''.padEnd(part === 0 ? longest : 30, `${commit};`),
  }));
}

export function lastCommit(db) {
  return db.table(progress).get(1)?.commit ?? 0;
}

export function createTables(db) {
  db.transaction(() => [db.table(entries), db.table(progress)]);
}

export function commitNext(db) {
  const commit = lastCommit(db) + 1;
  db.transaction(() => {
    const table = db.table(entries);
    for (const row of rowsOf(commit)) {
      table.add(row);
      table.delete(row.id - KEPT_COMMITS * ROWS_PER_COMMIT);
    }
    if (commit === 1) {
      db.table(progress).add({ commit });
    } else {
      db.table(progress).update(1, { commit });
    }
  });
  return commit;
}

export function rowsAfter(commit) {
  const first = Math.max(1, commit - KEPT_COMMITS + 1);
  return Array.from({ length: commit - first + 1 }, (_, index) => rowsOf(first + index)).flat();
}
