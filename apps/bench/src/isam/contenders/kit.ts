import { defineTable, openDatabase } from '@kit/isam';
import type { Contender, Person } from '../contender.js';

const people = defineTable({
  name: 'people',
  columns: { last: 'text', first: 'text', city: 'text', age: 'integer' },
  keys: { byName: { segments: ['last', 'first'] } },
});

export function openKit(path: string, cacheSize: number, password?: string): Contender {
  const db = openDatabase(path, { cacheSize, password, workFactor: password ? 10 : undefined });
  const table = db.table(people);
  const byName = table.key('byName');
  return {
    add: (rows) =>
      db.transaction(() => {
        for (const row of rows) {
          table.add(row);
        }
      }),
    reading: (work) => work(),
    get: (id) => table.get(id) as Person,
    scan(visit) {
      for (const row of table.scan()) {
        visit(row);
      }
    },
    range(last, limit, visit) {
      let left = limit;
      for (const row of byName.range({ gte: [last] })) {
        visit(row);
        if (--left === 0) {
          break;
        }
      }
    },
    countBetween: (low, high) => byName.count({ gte: [low], lt: [high] }),
    at: (position) => byName.at(position) as Person,
    load: (rows) => table.addMany(rows),
    search: (age, part, limit) =>
      table.query({
        where: { age: { gte: age }, city: { contains: part } },
        orderBy: 'first',
        limit,
      }),
    close: () => db.close(),
  };
}
