import { deepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import { seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { predicate } from '../src/index.js';
import { explain } from '../src/query/planner.js';
import { OpenQuery } from '../src/query/query.js';
import { resultCursor } from '../src/query/result-cursor.js';
import { countResults, results } from '../src/query/run.js';
import { CLEAN, idsOf, open } from './support/databases.js';
import { answerOf, truthOf } from './support/oracle.js';
import { churn, Samples } from './support/samples.js';

const TABLES = 120;
const QUERIES = 50;

/** The same condition, with some parts as predicates that have sources, or as inner queries. */
function dressed(where, table, rows, random) {
  if (typeof where === 'function') {
    const idsFor = (negated) => idsOf(rows.filter((row) => truthOf(where, row) === !negated));
    const exact = (ids) => ({ cost: 1, ids: () => ids, count: ids.length, at: (at) => ids[at] });
    const loose = (ids) => ({ cost: 1, ids: () => [...ids.toReversed(), 1, 2, 9999, ...ids] });
    const make = random.pick([exact, loose, () => undefined]);
    return predicate({ test: where, source: ({ negated }) => make(idsFor(negated)) });
  }
  const dress = (part) => dressed(part, table, rows, random);
  const [[name, given] = []] = Object.entries(where);
  const parts = {
    and: () => given.map(dress),
    or: () => given.map(dress),
    not: () => dress(given),
  };
  const result = name in parts ? { [name]: parts[name]() } : where;
  return random.chance(0.1) ? table.query({ where: result }) : result;
}

function checkCursor(cursor, ids, random) {
  const forward = [];
  while (cursor.next()) {
    forward.push(cursor.id);
  }
  const backward = [];
  while (cursor.previous()) {
    backward.unshift(cursor.id);
  }
  const position = random.below(ids.length + 1);
  const jump = [cursor.moveTo(position), cursor.id, cursor.position];
  const landing =
    position < ids.length ? [true, ids[position], position] : [false, undefined, undefined];
  deepStrictEqual(
    [forward, backward, jump, cursor.last() && cursor.id],
    [ids, ids, landing, ids.at(-1) ?? false],
  );
}

function checkEveryPlan(query, expected, random, note) {
  const ids = idsOf(expected);
  for (const plan of OpenQuery.plans(query, 'rows')) {
    deepStrictEqual(
      Array.from(results(plan), ({ row }) => row),
      expected,
    );
    const { source, sort, recheck } = explain(plan);
    note(`${source} ${sort} ${recheck}`);
  }
  for (const plan of OpenQuery.plans(query, 'ids')) {
    deepStrictEqual(idsOf(results(plan)), ids);
    checkCursor(
      resultCursor(() => plan),
      ids,
      random,
    );
  }
  for (const plan of OpenQuery.plans(query, 'count')) {
    deepStrictEqual(countResults(plan), ids.length);
  }
  deepStrictEqual([query.first(), query.count(), [...query.ids()]], [expected[0], ids.length, ids]);
}

test('every plan for a random query gives what a plain filter and sort of all rows gives', () => {
  const kinds = new Map();
  const note = (kind) => kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
  for (let seed = 0; seed < TABLES; seed++) {
    const random = seeded(seed);
    const samples = new Samples(random);
    const definition = samples.definition(6);
    const db = open(':memory:', { cacheSize: 2 ** 20 });
    const table = db.table(definition);
    const rows = churn(table, new Map(), samples, 80);
    for (let count = 0; count < QUERIES; count++) {
      const options = samples.query(definition);
      const query = table.query({ ...options, where: dressed(options.where, table, rows, random) });
      try {
        checkEveryPlan(query, answerOf(rows, options), random, note);
      } catch (cause) {
        throw new Error(`seed ${seed}: ${inspect([options, definition.keys], { depth: 12 })}`, {
          cause,
        });
      }
    }
    expect(db.check()).toEqual(CLEAN);
    db.close();
  }
  const sorts = ['none', 'runs', 'all'].flatMap((sort) => [
    `key ${sort} true`,
    `key ${sort} false`,
  ]);
  const others = ['id none false', 'union all true', 'predicate none false', 'predicate all true'];
  for (const kind of [...sorts, ...others]) {
    expect(kinds.get(kind), kind).toBeGreaterThan(20);
  }
  expect([...kinds.values()].reduce((sum, count) => sum + count)).toBeGreaterThan(12_000);
});

test('with every plan, a loop that changes each row meets each match once and no other row', () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    const samples = new Samples(random);
    const definition = samples.definition(4);
    const db = open(':memory:', { cacheSize: 2 ** 20 });
    const table = db.table(definition);
    const rows = churn(table, new Map(), samples, 50);
    const options = { where: samples.where(1), orderBy: samples.orderBy(definition) };
    const query = table.query(options);
    const change = (id) =>
      random.chance(0.2) ? table.delete(id) : table.replace(id, samples.row());
    const loop = (plan) => Array.from(results(plan), ({ id }) => [id, change(id)][0]);
    const walk = (plan) => {
      const met = [];
      for (const cursor = resultCursor(() => plan); cursor.next(); change(met.at(-1))) {
        met.push(cursor.id);
      }
      return met;
    };
    for (const plan of OpenQuery.plans(query, 'rows')) {
      for (const visit of [loop, walk]) {
        db.begin();
        expect(visit(plan), `seed ${seed}`).toEqual(idsOf(answerOf(rows, options)));
        db.rollback();
      }
    }
    db.close();
  }
});
