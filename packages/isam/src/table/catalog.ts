import { isDeepStrictEqual } from 'node:util';
import { messageOf, toWtf8 } from '@kit/internal';
import { damaged, IsamError } from '../errors.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { TreeCursor } from '../tree/cursor.js';
import { type Forest, seeking } from '../tree/forest.js';
import { RangeWalk } from '../tree/range.js';
import type { Tree } from '../tree/tree.js';
import { schemaOf, type TableSchema } from './definition.js';

/** A table's schema, and the trees of its rows and of each key in turn. */
export interface StoredTable extends TableSchema {
  trees: number[];
}

const CATALOG_TREE = 1;

/** The tree that maps each table's name to its schema. Its sequence numbers the other trees. */
export class Catalog {
  readonly #forest: Forest;
  readonly #tree: Tree;

  constructor(forest: Forest) {
    this.#forest = forest;
    this.#tree = forest.tree(CATALOG_TREE);
  }

  find(name: string): StoredTable | undefined {
    const cursor = seeking(this.#tree, bytesOf(name));
    return cursor.found ? tableAt(cursor) : undefined;
  }

  *tables(): Generator<StoredTable> {
    const walk = new RangeWalk(new TreeCursor(this.#tree));
    while (walk.step()) {
      yield tableAt(walk.cursor);
    }
  }

  add(schema: TableSchema): StoredTable {
    const first = Math.max(this.#tree.root.sequence, CATALOG_TREE) + 1;
    const trees = Array.from({ length: 1 + schema.keys.length }, (_, index) => first + index);
    const table = { ...schema, trees };
    const key = bytesOf(schema.name);
    this.#forest.put(seeking(this.#tree, key), key, bytesOf(JSON.stringify(table)));
    this.#forest.setSequence(this.#tree, first + schema.keys.length);
    return table;
  }
}

function bytesOf(text: string): ByteWriter {
  return new ByteWriter().appendAll(toWtf8(text));
}

/** A stored schema passes the same checks as a new one, since a file can hold anything. */
function tableAt(cursor: TreeCursor): StoredTable {
  const text = cursor.openValue(new ByteReader()).rest().toString();
  try {
    const { name, columns, keys, trees }: StoredTable = JSON.parse(text);
    if (trees.length !== 1 + keys.length || !trees.every(isTableTree)) {
      throw new Error('its trees are wrong');
    }
    const schema = schemaOf({ name, columns: byName(columns), keys: byName(keys) });
    return {
      name,
      columns: inOrderOf(columns, schema.columns),
      keys: inOrderOf(keys, schema.keys),
      trees,
    };
  } catch (cause) {
    throw damaged(`a table's stored definition is invalid (${messageOf(cause)})`, { cause });
  }
}

function isTableTree(id: number): boolean {
  return Number.isInteger(id) && id > CATALOG_TREE;
}

interface Named {
  name: string;
}

function byName<Part extends Named>(parts: Part[]): Record<string, Omit<Part, 'name'>> {
  return Object.fromEntries(parts.map(({ name, ...rest }) => [name, rest]));
}

/** An object lists names such as "2" first, whatever order they were stored in. */
function inOrderOf<Part extends Named>(stored: Named[], parts: Part[]): Part[] {
  const named = new Map(parts.map((part) => [part.name, part]));
  return stored.map(({ name }) => named.get(name) as Part);
}

/** The order of columns and of keys may differ; nothing else may. */
export function checkSameSchema(stored: TableSchema, given: TableSchema): void {
  const difference =
    differenceIn('column', stored.columns, given.columns) ??
    differenceIn('key', stored.keys, given.keys);
  if (difference) {
    const message = `table ${given.name} was created with another definition: ${difference}`;
    throw new IsamError('SCHEMA_MISMATCH', message);
  }
}

function differenceIn(kind: string, stored: Named[], given: Named[]): string | undefined {
  const had = new Map(Object.entries(byName(stored)));
  const has = new Map(Object.entries(byName(given)));
  const show = (part: unknown): string => JSON.stringify(part) ?? 'absent';
  for (const name of [...had.keys(), ...has.keys()]) {
    if (!isDeepStrictEqual(had.get(name), has.get(name))) {
      return `${kind} ${name} was ${show(had.get(name))} and is now ${show(has.get(name))}`;
    }
  }
  return undefined;
}
