import type { TableSchema } from '../../table/definition.js';
import { EVERY_ID, RowWalk } from '../../table/row-walk.js';
import { keyOfId } from '../../table/rows.js';
import { type KeyState, type StoredTable, schemaIn } from '../../table/stored-table.js';
import type { Tables } from '../../table/tables.js';
import type { Problems } from '../../tree/problems.js';
import { replay } from '../../tree/redo.js';
import { mendBlobs, rebuildKeys } from './mending.js';
import { TreeRescue } from './tree-rescue.js';
import { EVERY_KEY, type Wreck } from './wreck.js';
import { findTables, Roots } from './wreck-contents.js';

export interface SalvagedTable {
  name: string;
  rows: number;
  /** How many rows of the last checkpoint were not found, if that can be known. */
  lostRows: number | undefined;
  /** How many came from pages that may be out of date. They may have been changed or deleted. */
  doubtfulRows: number;
}

/** A table of the new file, and the one that it comes from, if that is known. */
interface TableRescue {
  stored: StoredTable | undefined;
  rows: TreeRescue;
  blobs: TreeRescue | undefined;
}

export function rescueTables(
  wreck: Wreck,
  tables: Tables,
  given: TableSchema[],
  problems: Problems,
): SalvagedTable[] {
  const roots = new Roots(wreck);
  const commits = wreck.commits();
  const found = findTables(wreck, roots, commits);
  const known = new Set(found.tables.map(({ name }) => name));
  const lost = found.isWhole ? [] : given.filter(({ name }) => !known.has(name));
  if (!found.isWhole) {
    problems.add(
      'the list of tables is damaged; a table that is missing can be found from its definition',
    );
  }
  const rescues = [
    ...found.tables.map((stored) => startRescue(tables, schemaIn(stored), stored)),
    ...lost.map((schema) => startRescue(tables, schema, undefined)),
  ];
  const trees = new Map<number, TreeRescue>();
  for (const { stored, rows, blobs } of rescues) {
    for (const [id, rescue] of [
      [stored?.rowTree, rows],
      [stored?.blobTree, blobs],
    ] as const) {
      if (rescue && id !== undefined) {
        trees.set(id, rescue);
        followRoot(roots, id, rescue);
      } else {
        rescue?.gaps.push(EVERY_KEY);
      }
    }
  }
  fillGaps(
    wreck,
    rescues.flatMap(({ rows, blobs }) => (blobs ? [rows, blobs] : [rows])),
    problems,
  );
  const losses = rescues.map(({ stored, rows }) => {
    const expected = stored && roots.certain(stored.rowTree)?.count;
    return expected === undefined ? undefined : Math.max(expected - rows.tree.root.count, 0);
  });
  for (const changes of commits) {
    wreck.attempt(() =>
      replay(changes, {
        put: (id, key, value) => trees.get(id)?.change(key, value),
        remove: (id, key) => trees.get(id)?.change(key, undefined),
        setSequence: (id, sequence) => trees.get(id)?.raiseSequence(sequence),
      }),
    );
  }
  return rescues.map(({ rows }, index) => {
    finish(rows, problems);
    const { table, tree, doubtful } = rows;
    return {
      name: table.name,
      rows: tree.root.count,
      lostRows: losses[index],
      doubtfulRows: doubtful,
    };
  });
}

function startRescue(
  tables: Tables,
  schema: TableSchema,
  stored: StoredTable | undefined,
): TableRescue {
  const suspended =
    stored?.keys.filter(({ state }) => state === 'suspended').map((key) => key.schema) ?? [];
  const table = tables.create(
    schema,
    (key): KeyState => (suspended.includes(key) ? 'suspended' : 'unbuilt'),
  );
  const { rows, blobs } = table.parts;
  return {
    stored,
    rows: new TreeRescue(table, rows.tree),
    blobs: blobs && new TreeRescue(table, blobs.tree),
  };
}

function followRoot(roots: Roots, id: number, rescue: TreeRescue): void {
  const isDoubtful = roots.certain(id) === undefined;
  for (const leaf of roots.leavesOf(id, rescue.gaps)) {
    rescue.take(leaf, { isStray: false, isDoubtful });
  }
  rescue.raiseSequence(roots.sequence(id));
  if (isDoubtful) {
    // If the root is an old one, newer rows lie in leaves that it does not lead to.
    rescue.gaps.push({ low: keyOfId(roots.sequence(id) + 1).view(), high: undefined });
  }
}

/** Gives each stray leaf to the one tree that it fits, the newest leaves first. */
function fillGaps(wreck: Wreck, trees: TreeRescue[], problems: Problems): void {
  const lacking = trees.filter(({ gaps }) => gaps.length > 0);
  const strays: { page: number; stamp: number; owner: TreeRescue }[] = [];
  for (const leaf of lacking.length > 0 ? wreck.strayLeaves() : []) {
    const owners = lacking.filter((tree) => tree.fits(leaf));
    if (owners.length === 1) {
      strays.push({ page: leaf.page, stamp: leaf.stamp, owner: owners[0] });
    } else if (owners.length > 1) {
      problems.add(
        `page ${leaf.page} was left out, as it may belong to ${owners.map(({ table }) => table.name).join(' or ')}`,
      );
    }
  }
  for (const { page, owner } of strays.sort((a, b) => b.stamp - a.stamp)) {
    const leaf = wreck.leafAt(page);
    if (leaf) {
      owner.take(leaf, { isStray: true, isDoubtful: !wreck.used });
    }
  }
}

function finish(rows: TreeRescue, problems: Problems): void {
  const last = new RowWalk(rows.tree, EVERY_ID, true);
  rows.raiseSequence(last.step() ? last.id : 0);
  mendBlobs(rows.table, problems);
  rebuildKeys(rows.table, problems);
}
