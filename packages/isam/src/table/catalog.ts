import { fromWtf8, toWtf8 } from '@kit/internal';
import type { KeySchema } from '../codec/key.js';
import { damaged } from '../errors.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { type Collation, runtimeCollation, storedCollation } from '../text/collation.js';
import { TreeCursor } from '../tree/cursor.js';
import { type Forest, seeking } from '../tree/forest.js';
import { RangeWalk } from '../tree/range.js';
import type { Tree } from '../tree/tree.js';
import type { TableSchema } from './definition.js';
import {
  CATALOG_TREE,
  decodeTable,
  encodeTable,
  hasBlobs,
  isListed,
  type KeyState,
  type StoredKey,
  type StoredTable,
} from './stored-table.js';

/** No name starts with this byte, so the keys of languages sort after those of all tables. */
export const LANGUAGE_MARK = 0xff;

/** The tree of table definitions and language tables. Its sequence numbers the other trees. */
export class Catalog {
  readonly #forest: Forest;
  readonly #tree: Tree;
  readonly #collations = new Map<string, Collation>();
  /** Outlasts a rollback, so that a handle from before one can never see another table's tree. */
  #lastTree = CATALOG_TREE;

  constructor(forest: Forest) {
    this.#forest = forest;
    this.#tree = forest.tree(CATALOG_TREE);
  }

  /** In order of code point. */
  names(): string[] {
    const names: string[] = [];
    const high = languageKey('');
    const walk = new RangeWalk(new TreeCursor(this.#tree), { low: undefined, high });
    while (walk.step()) {
      names.push(fromWtf8(walk.key.bytes, 0, walk.key.length));
    }
    return names;
  }

  find(name: string): StoredTable | undefined {
    const value = this.#get(bytesOf(name));
    const table = value && decodeTable(value.toString());
    if (table && table.name !== name) {
      throw damaged(`the catalog has table ${table.name} under the name ${name}`);
    }
    return table;
  }

  /** Stores a table's definition, and with it the order of each language that it uses. */
  put(table: StoredTable): void {
    this.#put(bytesOf(table.name), toWtf8(encodeTable(table)));
    for (const { language } of table.keys.flatMap(({ schema }) => schema.segments)) {
      if (language !== undefined && !seeking(this.#tree, languageKey(language)).found) {
        this.#put(languageKey(language), runtimeCollation(language).stored);
      }
    }
    if (this.#lastTree > this.#tree.root.sequence) {
      this.#forest.setSequence(this.#tree, this.#lastTree);
    }
  }

  remove(name: string): void {
    const key = bytesOf(name);
    this.#forest.remove(seeking(this.#tree, key), key);
  }

  /** The order that the database has for a language, or else the one that it would get. */
  collation(language: string): Collation {
    let collation = this.#collations.get(language);
    if (!collation) {
      const stored = this.#get(languageKey(language));
      collation = stored ? storedCollation(stored) : runtimeCollation(language);
      this.#collations.set(language, collation);
    }
    return collation;
  }

  newTree(): number {
    this.#lastTree = Math.max(this.#lastTree, this.#tree.root.sequence) + 1;
    return this.#lastTree;
  }

  /** Gives a schema new, empty trees. */
  place(schema: TableSchema, stateOf: (key: KeySchema) => KeyState): StoredTable {
    const { name, idColumn, columns } = schema;
    const rowTree = this.newTree();
    const keys = schema.keys.map((key) => this.placeKey(key, stateOf(key)));
    const blobTree = hasBlobs(schema) ? this.newTree() : undefined;
    return { name, idColumn, columns, keys, rowTree, blobTree };
  }

  placeKey(schema: KeySchema, state: KeyState): StoredKey {
    const tree = this.newTree();
    return { schema, state, tree, listTree: isListed(schema) ? this.newTree() : undefined };
  }

  #get(key: ByteWriter): Buffer | undefined {
    const cursor = seeking(this.#tree, key);
    return cursor.found ? Buffer.from(cursor.openValue(new ByteReader()).rest()) : undefined;
  }

  #put(key: ByteWriter, value: Buffer): void {
    this.#forest.put(seeking(this.#tree, key), key, new ByteWriter().appendAll(value));
  }
}

function bytesOf(text: string): ByteWriter {
  return new ByteWriter().appendAll(toWtf8(text));
}

function languageKey(language: string): ByteWriter {
  return new ByteWriter().appendAll(Buffer.of(LANGUAGE_MARK)).appendAll(toWtf8(language));
}
