import { CHAIN_PAGE_CAPACITY, getChain } from '../storage/chain.js';
import { FORMAT_VERSION } from '../storage/header.js';
import { HEADER_PAGES, PAGE_SIZE } from '../storage/page.js';
import type { LiveTable } from '../table/live-table.js';
import type { Tables } from '../table/tables.js';
import { isChained, valueStart } from '../tree/cell.js';
import { NODE_CAPACITY, nodeLevel, usedSpace } from '../tree/node.js';
import { cellsOf, nodesUnder } from '../tree/nodes.js';
import type { Tree } from '../tree/tree.js';

export interface TreeStatistics {
  /** The space that its pages take. */
  bytes: number;
  /** How many pages a search reads. */
  depth: number;
  /** How full its nodes are, from 0 to 1. */
  fill: number;
}

export interface KeyStatistics extends TreeStatistics {
  name: string;
  entries: number;
  online: boolean;
}

export interface TableStatistics extends TreeStatistics {
  name: string;
  rows: number;
  /** The highest record number ever held or reserved. */
  lastId: number;
  blobBytes: number;
  keys: KeyStatistics[];
}

/** The sizes and counts of a database and its trees. */
export interface Statistics {
  formatVersion: number;
  /** Absent unless the file is encrypted. */
  cipher?: { type: 'aes' | 'des3'; keySize: number };
  pageSize: number;
  /** The size of the file once every change has reached it, and how much of that is unused. */
  bytes: number;
  freeBytes: number;
  /** Since the database was opened. Reads are the misses of the cache. */
  pagesRead: number;
  pagesWritten: number;
  tables: TableStatistics[];
}

export function statisticsOf(tables: Tables): Statistics {
  const { store, forest } = tables.home;
  store.checkUsable();
  const { pagesRead, pagesWritten } = forest.pager.cache;
  const live = forest.pager.livePages();
  const header = store.journal?.header;
  const pages = Math.max(live.end(), header?.pageCount ?? HEADER_PAGES);
  const mapPages = Math.ceil((header?.usedPages.length ?? 0) / CHAIN_PAGE_CAPACITY);
  const cipher = store.journal?.encryption?.choice;
  return {
    formatVersion: header?.version ?? FORMAT_VERSION,
    ...(cipher && { cipher }),
    pageSize: PAGE_SIZE,
    bytes: pages * PAGE_SIZE,
    freeBytes: (pages - HEADER_PAGES - mapPages - live.count()) * PAGE_SIZE,
    pagesRead,
    pagesWritten,
    tables: tables.all().map(tableStatistics),
  };
}

function tableStatistics(table: LiveTable): TableStatistics {
  const { rows, blobs, stored } = table.use();
  const { forest } = table.home;
  const bytesIn = (tree: Tree | undefined): number => (tree ? measure(tree).bytes : 0);
  const keys = stored.keys.map(({ schema, state, tree: id, listTree }): KeyStatistics => {
    const tree = forest.tree(id);
    const { bytes, depth, fill } = measure(tree);
    const listBytes = bytesIn(listTree === undefined ? undefined : forest.tree(listTree));
    return {
      name: schema.name,
      entries: tree.root.count,
      online: state === 'online',
      bytes: bytes + listBytes,
      depth,
      fill,
    };
  });
  const { count, sequence } = rows.tree.root;
  return {
    name: table.name,
    rows: count,
    lastId: sequence,
    ...measure(rows.tree),
    blobBytes: bytesIn(blobs?.tree),
    keys,
  };
}

function measure({ pager, root }: Tree): TreeStatistics {
  let nodes = 0;
  let chainPages = 0;
  let used = 0;
  let depth = 0;
  for (const node of nodesUnder(pager, root)) {
    nodes++;
    used += usedSpace(node, 0);
    depth = Math.max(depth, nodeLevel(node, 0) + 1);
    for (const cell of cellsOf(node)) {
      const length = isChained(node, cell) ? getChain(node, valueStart(node, cell)).length : 0;
      chainPages += Math.ceil(length / CHAIN_PAGE_CAPACITY);
    }
  }
  return {
    bytes: (nodes + chainPages) * PAGE_SIZE,
    depth,
    fill: nodes > 0 ? used / (nodes * NODE_CAPACITY) : 0,
  };
}
