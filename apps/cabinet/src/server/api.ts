// Answers the page's questions, from the index alone: no request can open a file.
import { appendPath } from '@kit/path';
import { wastedBytes } from '../catalog/duplicates.js';
import { pathOf, volumeLabelOf } from '../catalog/folder-tree.js';
import type { FileIndex } from '../index/file-index.js';
import type { LiveIndex } from '../index/live-index.js';
import { known } from '../scan/stamp.js';
import { typeOf } from '../search/names.js';
import type { FileRecord } from '../search/sorted-files.js';
import type { Copy, FileDetails, FileEntry, GroupEntry, Page, Summary } from './answers.js';
import { integer, searchOf, windowOf } from './parameters.js';
import { spaceIn, totalOf } from './space.js';

const MOST_COPIES = 20;

function entryOf(index: FileIndex, file: FileRecord): FileEntry {
  const { id, name, size } = file;
  const folder = pathOf(index.folders.tree.get(file.folder));
  return { id, name, type: typeOf(name), folder, size, modified: known(file.modified) };
}

function copyOf(index: FileIndex, { id, name, folder }: FileRecord): Copy {
  const within = index.folders.tree.get(folder);
  return { id, path: appendPath(pathOf(within), name), volume: volumeLabelOf(within) };
}

function summary(live: LiveIndex): Summary {
  const index = live.current;
  return {
    ...totalOf(index, index.folders.tree.top),
    generation: live.generation,
    isUpdating: live.isUpdating,
    problem: live.problem ?? null,
    groups: index.duplicates.count,
    wasted: index.duplicates.wasted,
    sources: index.folders.sources.map(({ folder, scanned }) => ({
      ...totalOf(index, folder),
      id: folder.id,
      path: pathOf(folder),
      volume: volumeLabelOf(folder),
      scanned: scanned?.getTime() ?? null,
    })),
  };
}

function files({ current: index }: LiveIndex, query: URLSearchParams): Page<FileEntry> {
  const { offset, limit } = windowOf(query);
  const found = index.search(searchOf(query), offset, limit);
  return { total: found.total, rows: found.files.map((file) => entryOf(index, file)) };
}

function details({ current: index }: LiveIndex, query: URLSearchParams): FileDetails | undefined {
  const file = index.file(integer(query, 'id') ?? 0);
  if (!file) {
    return undefined;
  }
  const others = index.duplicates.of(file.id)?.ids.filter((id) => id !== file.id) ?? [];
  const copies = Array.from(others.slice(0, MOST_COPIES), (id) => index.file(id) as FileRecord);
  return {
    ...entryOf(index, file),
    ...copyOf(index, file),
    folderId: file.folder,
    created: known(file.created),
    crc32: file.crc32,
    sha256: Buffer.from(file.sha256).toString('hex'),
    copies: { total: others.length, rows: copies.map((copy) => copyOf(index, copy)) },
  };
}

function dupes({ current: index }: LiveIndex, query: URLSearchParams): Page<GroupEntry> {
  const { offset, limit } = windowOf(query);
  const total = index.duplicates.count;
  const rows: GroupEntry[] = [];
  for (let place = offset; place < Math.min(offset + limit, total); place++) {
    const group = index.duplicates.at(place);
    const first = entryOf(index, index.file(group.ids[0]) as FileRecord);
    rows.push({ ...first, copies: group.copies, wasted: wastedBytes(group) });
  }
  return { total, rows };
}

/** Gives `undefined` if there is no such thing. */
type Route = (live: LiveIndex, query: URLSearchParams) => object | undefined;

export const ROUTES = new Map<string, Route>([
  ['/api/summary', summary],
  ['/api/files', files],
  ['/api/file', details],
  ['/api/dupes', dupes],
  ['/api/space', (live, query) => spaceIn(live.current, integer(query, 'folder'))],
]);
