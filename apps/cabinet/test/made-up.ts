import { createHash } from 'node:crypto';
import { openCatalogToWrite } from '../src/catalog/open.js';
import { plainStep } from '../src/catalog/volumes.js';
import { cabinet } from './cabinet.js';

/** A catalogue of files that never were: `{ folder, name, size, modified, content }`. */
export function madeUp(files) {
  const command = cabinet();
  using catalog = openCatalogToWrite(command.catalog);
  const folders = new Map([['', catalog.enter(catalog.tree.top, undefined, plainStep('/'))]]);
  function folderAt(path) {
    if (!folders.has(path)) {
      const slash = path.lastIndexOf('/');
      const step = plainStep(path.slice(slash + 1));
      folders.set(path, catalog.enter(folderAt(path.slice(0, slash)), undefined, step));
    }
    return folders.get(path);
  }
  const read = new Date();
  const rows = files.map(({ folder, name, size, modified = 0, content }, index) => ({
    folder: folderAt(folder).id,
    name,
    size,
    modified: modified === null ? null : new Date(modified),
    read,
    crc32: 0,
    sha256: createHash('sha256')
      .update(`${content ?? index}`)
      .digest(),
  }));
  catalog.files.addMany(rows);
  catalog.setRoot(folderAt(''), { scanned: read, ignore: [], mark: null });
  return command;
}
