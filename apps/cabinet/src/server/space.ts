import { appendPath } from '@kit/path';
import { type Folder, lineOf, pathOf } from '../catalog/folder-tree.js';
import type { FileIndex } from '../index/file-index.js';
import type { FolderTotal, Space, Total } from './answers.js';

const MOST_FOLDERS = 60;
const MOST_TYPES = 40;

export function totalOf(index: FileIndex, folder: Folder, isShallow = false): Total {
  const { files, bytes } = index.folders.contents(folder, isShallow);
  return { files, bytes };
}

function sumOf(totals: Total[]): Total {
  return totals.reduce(
    (sum, { files, bytes }) => ({ files: sum.files + files, bytes: sum.bytes + bytes }),
    { files: 0, bytes: 0 },
  );
}

/** Goes down past folders that hold nothing but one other. */
function firstFork(index: FileIndex, folder: Folder): Folder {
  const { files } = totalOf(index, folder);
  const only = folder.children.find((child) => files > 0 && totalOf(index, child).files === files);
  return only ? firstFork(index, only) : folder;
}

function nameOf(folder: Folder): string {
  return folder.volume && folder.label !== folder.name
    ? `${folder.name} (${folder.label})`
    : folder.name;
}

function tileOf(index: FileIndex, child: Folder): FolderTotal {
  const fork = firstFork(index, child);
  const names = lineOf(fork).slice(lineOf(child).length - 1);
  const name = names.map(nameOf).reduce((path, next) => appendPath(path, next));
  return { id: fork.id, name, ...totalOf(index, fork) };
}

/** How the space beneath a folder is spent. With no such folder, that of the whole catalogue. */
export function spaceIn(index: FileIndex, id: number | undefined): Space {
  const { tree } = index.folders;
  const start = firstFork(index, tree.top);
  const asked = id === undefined ? undefined : tree.find(id);
  const depth = lineOf(start).length;
  const folder = asked && lineOf(asked).length > depth ? asked : start;
  const trail = [
    { id: start.id, name: pathOf(start) || 'All disks' },
    ...lineOf(folder)
      .slice(depth)
      .map((step) => ({ id: step.id, name: nameOf(step) })),
  ];
  const children = folder.children
    .map((child) => ({ child, ...totalOf(index, child) }))
    .filter(({ files }) => files > 0)
    .sort((a, b) => b.bytes - a.bytes);
  const types = index.types(folder);
  return {
    ...trail[trail.length - 1],
    ...totalOf(index, folder),
    trail,
    folders: children.slice(0, MOST_FOLDERS).map(({ child }) => tileOf(index, child)),
    otherFolders: sumOf(children.slice(MOST_FOLDERS)),
    ownFiles: totalOf(index, folder, true),
    types: types.slice(0, MOST_TYPES),
    otherTypes: sumOf(types.slice(MOST_TYPES)),
  };
}
