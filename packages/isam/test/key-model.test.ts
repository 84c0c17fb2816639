import { deepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import { seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { CLEAN, idsOf, open } from './support/databases.js';
import { compareTuples, entriesOf } from './support/oracle.js';
import { churn, Samples } from './support/samples.js';

const RELATIONS = {
  eq: [(order) => order === 0, 'findEqual', 'findIndex'],
  gt: [(order) => order > 0, 'findGreater', 'findIndex'],
  gte: [(order) => order >= 0, 'findGreaterOrEqual', 'findIndex'],
  lt: [(order) => order < 0, 'findLess', 'findLastIndex'],
  lte: [(order) => order <= 0, 'findLessOrEqual', 'findLastIndex'],
};

/** A leading part of an entry. A search takes a word and not its sound, so it stops at a sound. */
function searchValues({ terms }, segments, random) {
  const sound = segments.findIndex(({ on }) => on === 'metaphone');
  return terms.slice(0, random.below(1 + (sound < 0 ? terms.length : sound)));
}

/** The rules change a suffix that starts with a space, so such a suffix cannot be searched for. */
const isSearchable = (values) => values.every((value) => value?.[0] !== ' ');

function checkKey(key, definition, rows, random) {
  const { segments, data = [] } = definition;
  const entries = entriesOf(rows, definition);
  const dataOf = (id) =>
    Object.fromEntries(data.map((name) => [name, rows.find((row) => row.id === id)[name]]));
  deepStrictEqual(
    [...key.entries()],
    entries.map(({ id }) => ({ id, data: dataOf(id) })),
  );
  const cursor = key.cursor();
  for (const entry of entries.length > 0 ? [random.pick(entries), random.pick(entries)] : []) {
    const position = entries.indexOf(entry);
    deepStrictEqual(
      [key.at(position).id, cursor.moveTo(position), cursor.id],
      [entry.id, true, entry.id],
    );
    deepStrictEqual(compareTuples(segments, cursor.values, entry.terms), 0);
    deepStrictEqual(
      [cursor.findRow(entry.id), cursor.position],
      [true, idsOf(entries).indexOf(entry.id)],
    );
    const values = searchValues(entry, segments, random);
    for (const [name, [holds, find, findIndex]] of isSearchable(values)
      ? Object.entries(RELATIONS)
      : []) {
      const isWithin = ({ terms }) => holds(compareTuples(segments, terms, values));
      const ids = idsOf(entries.filter(isWithin));
      const bounds = { [name]: values };
      deepStrictEqual([key.count(bounds), idsOf(key.range(bounds))], [ids.length, ids]);
      deepStrictEqual(idsOf(key.range({ ...bounds, reverse: true, distinct: true })), [
        ...new Set(ids.toReversed()),
      ]);
      deepStrictEqual(cursor[find](values) ? cursor.position : -1, entries[findIndex](isWithin));
      deepStrictEqual(name === 'eq' ? key.get(values).id : ids[0], ids[0]);
    }
  }
}

const BUILDS = {
  'kept up row by row': (db, definition) => db.table(definition),
  'added to a full table': (db, definition) => db.table(definition, { migrate: true }),
};

test.each(Object.keys(BUILDS))('random keys, %s, equal a sorted list of their entries', (build) => {
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed + build.length * 1000);
    const samples = new Samples(random);
    const definition = samples.definition(4);
    const db = open(':memory:', { cacheSize: 2 ** 20 });
    const rows = new Map();
    churn(
      db.table(build.startsWith('added') ? { ...definition, keys: {} } : definition),
      rows,
      samples,
      30,
    );
    const table = BUILDS[build](db, definition);
    for (const changes of [0, 15]) {
      const now = churn(table, rows, samples, changes);
      for (const [name, key] of Object.entries(definition.keys)) {
        try {
          checkKey(table.key(name), key, now, random);
        } catch (cause) {
          throw new Error(`seed ${seed}: ${inspect(key, { depth: 5 })}`, { cause });
        }
      }
    }
    expect(db.check()).toEqual(CLEAN);
    db.close();
  }
});

test('a cursor keeps its place while other rows come, go and move', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed);
    const samples = new Samples(random);
    const definition = samples.definition(1);
    const { key0 } = definition.keys;
    const db = open(':memory:', { cacheSize: 2 ** 20 });
    const table = db.table(definition);
    const rows = new Map();
    const compare = (a, b) => compareTuples(key0.segments, a.terms, b.terms) || a.id - b.id;
    let entries = entriesOf(churn(table, rows, samples, 40), key0);
    let cursor = table.key('key0').cursor();
    let current = cursor.moveTo(entries.length >> 1) && entries[entries.length >> 1];
    for (let step = 0; current && step < 40; step++) {
      const before = rows.get(current.id);
      db.begin();
      const changed = new Map(rows);
      churn(table, changed, samples, random.below(4));
      // A row that moves during its own turn is skipped from then on, which has tests of its own.
      if (random.chance(0.2) || (changed.get(current.id) ?? before) !== before) {
        db.rollback();
      } else {
        db.commit();
        rows.clear();
        for (const [id, row] of changed) {
          rows.set(id, row);
        }
      }
      if (random.chance(0.3)) {
        const saved = cursor.save();
        cursor = table.key('key0').cursor();
        expect(cursor.restore(saved), `seed ${seed}`).toBe(rows.has(current.id));
      }
      entries = entriesOf([...rows.values()], key0);
      const isForward = random.chance(0.5);
      const from = current;
      current = isForward
        ? entries.find((entry) => compare(entry, from) > 0)
        : entries.findLast((entry) => compare(entry, from) < 0);
      expect(isForward ? cursor.next() : cursor.previous(), `seed ${seed}`).toBe(
        current !== undefined,
      );
      expect(cursor.row, `seed ${seed}`).toEqual(rows.get(current?.id));
    }
    db.close();
  }
});
