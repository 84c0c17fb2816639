// Every system call that this package makes, in its blocking and its promised form.
import fs from 'node:fs';
import { promisify } from 'node:util';
import * as file from '@kit/filehdl';
import { twin } from '@kit/internal';
import type { DirEntry } from './listing.js';

const { toSystemPath } = file;

export const info = twin(file.fileInfoSync, file.fileInfo);
const OF_THE_LINK = { followLinks: false };

type Examined = Pick<DirEntry, 'path' | 'type' | 'stats'>;

function describe(entry: Examined, info: file.FileInfo): void {
  entry.type = info.type;
  entry.stats = info;
}

/** Gives entries their stats, without following links. One that fails is left as it is. */
export const examineEach = twin(
  (entries: Examined[]) => {
    for (const entry of entries) {
      try {
        describe(entry, file.fileInfoSync(entry.path, OF_THE_LINK));
      } catch {}
    }
  },
  async (entries) => {
    await Promise.allSettled(
      entries.map(async (entry) => describe(entry, await file.fileInfo(entry.path, OF_THE_LINK))),
    );
  },
);

export const type = twin(file.fileTypeSync, file.fileType);
export const realPath = twin(file.realPathSync, file.realPath);
export const rename = twin(file.renameFileSync, file.renameFile);
export const copyFile = twin(file.copyFileSync, file.copyFile);
export const deleteFile = twin(file.deleteFileSync, file.deleteFile);
export const flushDir = twin(file.flushDirSync, file.flushDir);
export const makeSymlink = twin(file.makeSymlinkSync, file.makeSymlink);
export const readSymlink = twin(file.readSymlinkSync, file.readSymlink);
export const setAttributes = twin(file.setFileAttributesSync, file.setFileAttributes);
export const setTimes = twin(file.setFileTimesSync, file.setFileTimes);

const AS_TEXT = { withFileTypes: true } as const;
const AS_BYTES = { withFileTypes: true, encoding: 'buffer' } as const;

export const readdir = twin(
  (path: string) => fs.readdirSync(toSystemPath(path), AS_TEXT),
  async (path: string) => fs.promises.readdir(toSystemPath(path), AS_TEXT),
);

export const readdirAsBytes = twin(
  (path: string) => fs.readdirSync(Buffer.from(toSystemPath(path)), AS_BYTES),
  async (path: string) => fs.promises.readdir(Buffer.from(toSystemPath(path)), AS_BYTES),
);

// Node's types lack the `buffer` encoding here, though it works.
const STREAM_AS_BYTES = { encoding: 'buffer' as BufferEncoding, bufferSize: 256 };

export const opendir = twin(
  (path: string) => fs.opendirSync(Buffer.from(toSystemPath(path)), STREAM_AS_BYTES),
  async (path: string) => fs.promises.opendir(Buffer.from(toSystemPath(path)), STREAM_AS_BYTES),
);

/** Gives fewer than `most` only at the end of the directory. */
export const readSome = twin(
  (directory: fs.Dir, most: number) => {
    const entries: fs.Dirent[] = [];
    let entry = directory.readSync();
    while (entry && entries.push(entry) < most) {
      entry = directory.readSync();
    }
    return entries;
  },
  async (directory, most) => {
    const entries: fs.Dirent[] = [];
    let entry = await directory.read();
    while (entry && entries.push(entry) < most) {
      entry = await directory.read();
    }
    return entries;
  },
);

export const closedir = twin(
  (directory: fs.Dir) => directory.closeSync(),
  (directory) => directory.close(),
);

export const mkdir = twin(
  (path: string, mode: number) => fs.mkdirSync(toSystemPath(path), mode),
  async (path, mode) => fs.promises.mkdir(toSystemPath(path), mode),
);

export const rmdir = twin(
  (path: string) => fs.rmdirSync(toSystemPath(path)),
  async (path) => fs.promises.rmdir(toSystemPath(path)),
);

export const link = twin(
  (from: string, to: string) => fs.linkSync(toSystemPath(from), toSystemPath(to)),
  async (from, to) => fs.promises.link(toSystemPath(from), toSystemPath(to)),
);

export const lchown = twin(
  (path: string, owner: number, group: number) => fs.lchownSync(toSystemPath(path), owner, group),
  async (path, owner, group) => fs.promises.lchown(toSystemPath(path), owner, group),
);

export const open = twin(
  (path: string, flags: number) => fs.openSync(toSystemPath(path), flags),
  async (path, flags) => promisify(fs.open)(toSystemPath(path), flags),
);

export const close = twin<[number], void>(fs.closeSync, promisify(fs.close));
