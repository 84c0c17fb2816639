import { deepStrictEqual, throws } from 'node:assert';
import { seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { defineTable } from '../src/index.js';
import { CLEAN, crashedCopy, idsOf, open, tempPath } from './support/databases.js';
import { Model } from './support/model.js';

const things = defineTable({
  name: 'things',
  columns: {
    name: 'text',
    group: 'integer',
    code: { type: 'integer', nullable: true },
    body: 'binary',
  },
  keys: {
    byName: { segments: ['name'] },
    byGroup: { segments: [{ column: 'group', descending: true }, 'code'] },
    byCode: { segments: ['code'], unique: true },
  },
});

const STEPS = 150;
const SMALLEST_CACHE = { cacheSize: 0 };

class Abandon extends Error {}

/** Does the same random things to a database and to the model. */
class Run {
  model = new Model(things);
  growing = true;
  mostRows = 0;

  constructor(seed, path) {
    this.random = seeded(seed);
    this.noise = this.random.bytes(100_000);
    this.reopen(path);
  }

  reopen(path) {
    this.path = path;
    this.db = open(path, SMALLEST_CACHE);
    this.table = this.db.table(things);
  }

  values() {
    const { below, chance, pick } = this.random;
    // Names that differ only after 1,280 bytes leave three children to a branch: a deep tree.
    const name = 'n'.repeat(pick([0, 0, 300, 1280, 1280])) + pick(['', '\0', 'é']) + below(500);
    const size = below(pick([10, 10, 10, 300, 2100, 4200, 13_000, chance(0.1) ? 90_000 : 10]));
    const start = below(1000);
    const code = chance(0.3) ? null : below(4000);
    return { name, group: below(12) - 6, code, body: this.noise.slice(start, start + size) };
  }

  someId() {
    const ids = [...this.model.rows.keys()];
    return ids.length > 0 && this.random.chance(0.95)
      ? this.random.pick(ids)
      : 1 + this.random.below(9000);
  }

  add() {
    const { model, table, random } = this;
    const given = { ...this.values(), id: random.chance(0.5) ? 1 + random.below(9000) : undefined };
    const row = { ...given, id: given.id ?? model.highestId + 1 };
    if (model.rows.has(row.id)) {
      throws(() => table.add(given), { code: 'DUPLICATE_ID' });
    } else if (model.breaksUniqueness(row)) {
      throws(() => table.add(given), { code: 'DUPLICATE_KEY' });
    } else {
      deepStrictEqual(table.add(given), row.id);
      model.rows.set(row.id, row);
      model.highestId = Math.max(model.highestId, row.id);
    }
  }

  update() {
    const { model, table, random } = this;
    const id = this.someId();
    const changes = Object.fromEntries(
      Object.entries(this.values()).filter(() => random.chance(0.5)),
    );
    const row = { ...model.rows.get(id), ...changes };
    if (!model.rows.has(id)) {
      throws(() => table.update(id, changes), { code: 'ROW_NOT_FOUND' });
    } else if (model.breaksUniqueness(row)) {
      throws(() => table.update(id, changes), { code: 'DUPLICATE_KEY' });
    } else {
      table.update(id, changes);
      model.rows.set(id, row);
    }
  }

  delete() {
    const id = this.someId();
    deepStrictEqual(this.table.delete(id), this.model.rows.delete(id));
  }

  change() {
    const usual = this.growing ? 'add' : 'delete';
    this[this.random.pick([usual, usual, usual, 'add', 'update', 'delete'])]();
    const id = this.someId();
    deepStrictEqual(this.table.get(id), this.model.rows.get(id));
  }

  transaction(depth) {
    const before = this.model.snapshot();
    try {
      this.db.transaction(() => {
        for (let left = this.random.below(60 >> depth); left > 0; left--) {
          if (depth < 3 && this.random.chance(0.05)) {
            this.transaction(depth + 1);
          } else {
            this.change();
          }
        }
        if (this.random.chance(0.05)) {
          this.compare();
        }
        if (this.random.chance(0.25)) {
          throw new Abandon();
        }
      });
    } catch (error) {
      if (!(error instanceof Abandon)) {
        throw error;
      }
      this.model.restore(before);
    }
  }

  step() {
    const choice = this.random.below(this.path === ':memory:' ? 8 : 10);
    if (choice < 6) {
      this.transaction(0);
    } else if (choice < 8) {
      this.change();
    } else {
      const path = choice === 8 ? this.path : crashedCopy(this.path);
      this.db.close();
      this.reopen(path);
    }
    this.mostRows = Math.max(this.mostRows, this.model.rows.size);
  }

  compare() {
    const { model, table, random } = this;
    deepStrictEqual(this.db.check(), CLEAN);
    deepStrictEqual([...table.scan()], model.scan());
    deepStrictEqual(table.count(), model.rows.size);
    for (const name of Object.keys(things.keys)) {
      const key = table.key(name);
      const someValues = () => {
        const row = (random.chance(0.7) && model.rows.get(this.someId())) || this.values();
        return model.keyOf(name, row).slice(0, 1 + random.below(2));
      };
      const given = ['eq', 'gt', 'gte', 'lt', 'lte'].filter(() => random.chance(0.25));
      const bounds = Object.fromEntries(given.map((bound) => [bound, someValues()]));
      const expected = idsOf(model.range(name, bounds));
      deepStrictEqual(idsOf(key.range(bounds)), expected);
      deepStrictEqual(idsOf(key.range({ ...bounds, reverse: true })), expected.toReversed());
      deepStrictEqual(key.count(bounds), expected.length);

      const position = random.below(model.rows.size + 2);
      deepStrictEqual(key.at(position), model.range(name)[position]);
      const eq = someValues();
      deepStrictEqual(key.get(eq), model.range(name, { eq })[0]);
    }
  }
}

test.each([
  [1, 'a file'],
  [2, 'a file'],
  [3, 'a file'],
  [4, 'a file'],
  [5, 'memory'],
])('seed %i, in %s: the table grows, shrinks and always equals the model', (seed, place) => {
  const run = new Run(seed, place === 'memory' ? ':memory:' : tempPath());
  for (let step = 0; step < STEPS; step++) {
    run.growing = step < STEPS / 2;
    run.step();
    run.compare();
  }
  while (run.model.rows.size > 0) {
    run.delete();
  }
  run.compare();
  expect(run.mostRows).toBeGreaterThan(300);
});
