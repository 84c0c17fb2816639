// Finds the roots and the table definitions in a damaged file.
import { NO_PAGE } from '../../storage/page.js';
import { emptyRoot, getRoot, ROOT_SIZE, type Root } from '../../storage/root.js';
import { LANGUAGE_MARK } from '../../table/catalog.js';
import { CATALOG_TREE, decodeTable, type StoredTable } from '../../table/stored-table.js';
import { TREE_ID_SIZE } from '../../tree/forest.js';
import { replay } from '../../tree/redo.js';
import { type Entry, EVERY_KEY, type Gap, type Leaf, unlessDamaged, type Wreck } from './wreck.js';

/** The directory of trees, as far as it is known. */
export class Roots {
  /** False if some roots are missing, or are guesses that may belong to an earlier commit. */
  readonly isCertain: boolean;
  readonly #wreck: Wreck;
  readonly #roots = new Map<number, Root>();
  readonly #guessed = new Set<number>();

  constructor(wreck: Wreck) {
    const gaps: Gap[] = wreck.header ? [] : [EVERY_KEY];
    const root = wreck.header?.directory ?? emptyRoot();
    this.#wreck = wreck;
    for (const leaf of root.page === NO_PAGE ? [] : wreck.leavesUnder(root, gaps)) {
      for (const [id, found] of rootsIn(leaf)) {
        this.#roots.set(id, found);
      }
    }
    this.isCertain = gaps.length === 0;
    if (!this.isCertain) {
      this.#guess();
    }
  }

  /** A tree's root, if it is sure to be the last checkpoint's. */
  certain(id: number): Root | undefined {
    const root = this.#roots.get(id) ?? (this.isCertain ? emptyRoot() : undefined);
    return this.#guessed.has(id) && !this.#wreck.used ? undefined : root;
  }

  /** The highest number that a tree's owner is known to have given out. */
  sequence(id: number): number {
    return this.#roots.get(id)?.sequence ?? 0;
  }

  /** The leaves of a tree that its root leads to. It adds what is missing to `gaps`. */
  leavesOf(id: number, gaps: Gap[]): Iterable<Leaf> {
    const root = this.#roots.get(id);
    if (!root && !this.isCertain) {
      gaps.push(EVERY_KEY);
    }
    return root && root.page !== NO_PAGE ? this.#wreck.leavesUnder(root, gaps) : [];
  }

  #guess(): void {
    for (const [id, root] of directoryCopies(this.#wreck).flatMap(({ roots }) => roots)) {
      if (!this.#roots.has(id)) {
        this.#roots.set(id, root);
        this.#guessed.add(id);
      }
    }
  }
}

interface DirectoryCopy {
  roots: [number, Root][];
  linked: Root[];
  counted: number;
  stamp: number;
}

const MOST_TO_WALK = 16;

/**
 * The stray leaves of the directory, the likeliest to be the newest first. Counters only rise, a
 * later writer reuses pages of an earlier state, and the stamps of one writer rise.
 */
function directoryCopies(wreck: Wreck): DirectoryCopy[] {
  const copies: DirectoryCopy[] = [];
  for (const leaf of wreck.strayLeaves()) {
    const roots = rootsIn(leaf);
    const linked = roots.map(([, root]) => root).filter(({ page }) => page !== NO_PAGE);
    if (linked.some((root) => wreck.isIntact(root))) {
      const counted = roots.reduce((sum, [, { sequence }]) => sum + sequence, 0);
      copies.push({ roots, linked, counted, stamp: leaf.stamp });
    }
  }
  copies.sort((a, b) => b.counted - a.counted || b.stamp - a.stamp);
  const rivals = copies
    .slice(0, MOST_TO_WALK)
    .filter(({ counted }) => counted === copies[0].counted);
  const walked = rivals.map((copy) => ({
    copy,
    broken: copy.linked.reduce((sum, root) => sum + wreck.countBrokenLinks(root), 0),
  }));
  walked.sort((a, b) => a.broken - b.broken);
  return [...walked.map(({ copy }) => copy), ...copies.slice(rivals.length)];
}

function rootsIn(leaf: Leaf): [number, Root][] {
  if (leaf.keys.some(({ length }) => length !== TREE_ID_SIZE)) {
    return [];
  }
  const entries = [...leaf.entries()];
  if (entries.some(({ value }) => value?.length !== ROOT_SIZE)) {
    return [];
  }
  const roots = entries.map(({ key, value }): [number, Root] => [
    key.readUInt32BE(),
    getRoot(value as Buffer, 0),
  ]);
  return roots.filter(([, { sequence }]) => Number.isSafeInteger(sequence));
}

const DEFINITION_START = Buffer.from('{"name":');

function tableIn({ key, value }: Entry): StoredTable | undefined {
  const mayBeTable =
    key[0] !== LANGUAGE_MARK &&
    value?.subarray(0, DEFINITION_START.length).equals(DEFINITION_START);
  return mayBeTable ? unlessDamaged(() => decodeTable(String(value))) : undefined;
}

/** Every table whose definition survives, as of the last commit that does. */
export function findTables(
  wreck: Wreck,
  roots: Roots,
  commits: Buffer[],
): { tables: StoredTable[]; isWhole: boolean } {
  const tables = new Map<string, StoredTable>();
  const gaps: Gap[] = [];
  let isWhole = true;
  for (const leaf of roots.leavesOf(CATALOG_TREE, gaps)) {
    for (const entry of leaf.entries()) {
      const table = tableIn(entry);
      isWhole &&= table !== undefined || entry.key[0] === LANGUAGE_MARK;
      if (table) {
        tables.set(table.name, table);
      }
    }
  }
  const isCertain = roots.certain(CATALOG_TREE) !== undefined;
  const reached = new Set(isCertain ? tables.keys() : []);
  for (const leaf of gaps.length > 0 || !isCertain ? wreck.strayLeaves() : []) {
    for (const table of Array.from(leaf.entries(), tableIn)) {
      if (table && !reached.has(table.name) && isLater(table, tables.get(table.name))) {
        tables.set(table.name, table);
      }
    }
  }
  for (const changes of commits) {
    wreck.attempt(() =>
      replay(changes, {
        put(treeId, key, value) {
          const table =
            treeId === CATALOG_TREE && tableIn({ key: key.view(), value: value.view() });
          if (table) {
            tables.set(table.name, table);
          }
        },
        // Dropping a table is always a checkpoint.
        remove() {},
        setSequence() {},
      }),
    );
  }
  return { tables: [...tables.values()], isWhole: isWhole && isCertain && gaps.length === 0 };
}

/** Trees are numbered in order, and a table that keeps its tree only ever gains columns. */
function isLater(table: StoredTable, other: StoredTable | undefined): boolean {
  return (
    !other || (table.rowTree - other.rowTree || table.columns.length - other.columns.length) > 0
  );
}
