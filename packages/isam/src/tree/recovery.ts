import { damaged } from '../errors.js';
import { readChain } from '../storage/chain.js';
import { encodeHeader, firstHeader, type Header, HeaderPair, NO_LOG } from '../storage/header.js';
import { readLog, removeStaleLog } from '../storage/log.js';
import { HEADER_PAGES, PAGE_SIZE } from '../storage/page.js';
import { PageMap } from '../storage/page-map.js';
import { Pager } from '../storage/pager.js';
import type { Storage } from '../storage/storage.js';
import { Forest } from './forest.js';
import { Journal } from './journal.js';

/** Brings a file, new, closed or crashed, to its last commit. A file it refuses is unchanged. */
export function recover(
  storage: Storage,
  cacheSize: number,
  readOnly: boolean,
): { forest: Forest; journal: Journal } {
  if (isBlank(storage)) {
    initialise(storage);
  }
  const headers = new HeaderPair(storage);
  const header = headers.newest();
  const forest = loadCheckpoint(storage, cacheSize, header);
  const journal = new Journal(storage, forest, header);
  const wasClosed = header.logId === NO_LOG;
  const commits = wasClosed ? [] : readLog(storage, header);
  if (wasClosed && !readOnly) {
    removeStaleLog(storage);
  }
  restoreSpare(storage, header, headers.slotsWithout(header));

  if (!wasClosed) {
    forest.begin();
    for (const changes of commits) {
      forest.replay(changes);
    }
    if (readOnly) {
      forest.commit();
    } else {
      journal.commitAndEndLog();
    }
  }
  return { forest, journal };
}

/** True for an empty file, or one whose creation was cut short: the empty log proves that. */
function isBlank(storage: Storage): boolean {
  const size = storage.data.size();
  if (size === 0) {
    return true;
  }
  return (
    size <= HEADER_PAGES * PAGE_SIZE &&
    new HeaderPair(storage).isUnfinished() &&
    storage.openLog()?.size() === 0
  );
}

function initialise(storage: Storage): void {
  // An empty log that is already there is the proof that `isBlank` would need again.
  if (storage.data.size() === 0) {
    removeStaleLog(storage);
    storage.createLog();
  }
  const block = encodeHeader(firstHeader());
  storage.data.write(Buffer.concat([block, block]), 0);
  storage.data.sync();
}

function loadCheckpoint(storage: Storage, cacheSize: number, header: Header): Forest {
  const size = storage.data.size();
  const needed = header.pageCount * PAGE_SIZE;
  if (size < needed || header.usedPages.length > Math.ceil(header.pageCount / 8)) {
    throw damaged(`${storage.name} is cut short: it has ${size} of its ${needed} bytes`);
  }
  const pager = new Pager(storage, cacheSize);
  const map = Buffer.alloc(header.usedPages.length);
  const mapPages = readChain(pager, header.usedPages, map);
  pager.space.pin(new PageMap(map), mapPages);
  pager.cache.discardClean();
  return new Forest(pager, header.directory);
}

function restoreSpare(storage: Storage, header: Header, slots: number[]): void {
  for (const slot of slots) {
    // A killed writer may have left the good header unsynced, and this one is its fallback.
    storage.data.sync();
    storage.data.write(encodeHeader(header), slot * PAGE_SIZE);
    storage.data.sync();
  }
}
