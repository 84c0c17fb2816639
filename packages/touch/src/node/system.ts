// The calls to the file system, each in its blocking and its promised form.
import fs from 'node:fs';
import { type DirEntry, type WalkOptions, walk, walkSync } from '@kit/dir';
import { runAsync, runSync, type Steps, twin } from '@kit/internal';

const { promises } = fs;
const WITH_PARENTS = { recursive: true } as const;
const ONLY_NEW = { flag: 'wx' } as const;
const WHOLE_TREE = { recursive: true, force: true } as const;

export const stat = twin(
  (path: string) => fs.statSync(path),
  (path) => promises.stat(path),
);

export const readdir = twin(
  (path: string) => fs.readdirSync(path),
  (path) => promises.readdir(path),
);

export const readFile = twin(
  (path: string) => fs.readFileSync(path),
  (path) => promises.readFile(path),
);

export const writeNewFile = twin(
  (path: string, bytes: Uint8Array) => fs.writeFileSync(path, bytes, ONLY_NEW),
  (path, bytes) => promises.writeFile(path, bytes, ONLY_NEW),
);

export const makeFolders = twin(
  (path: string) => fs.mkdirSync(path, WITH_PARENTS),
  (path) => promises.mkdir(path, WITH_PARENTS),
);

export const removeTree = twin(
  (path: string) => fs.rmSync(path, WHOLE_TREE),
  (path) => promises.rm(path, WHOLE_TREE),
);

export const rename = twin<[string, string], void>(fs.renameSync, promises.rename);
export const rmdir = twin<[string], void>(fs.rmdirSync, promises.rmdir);

/** Visits each entry as it is met, so that a visit which throws ends the walk. */
export const visitEach = twin(
  (folder: string, options: WalkOptions, visit: (entry: DirEntry) => Steps<void>) => {
    for (const entry of walkSync(folder, options)) {
      runSync(visit(entry));
    }
  },
  async (folder, options, visit) => {
    for await (const entry of walk(folder, options)) {
      await runAsync(visit(entry));
    }
  },
);
