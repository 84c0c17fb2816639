// This package's system calls, each in both its forms. Reads and writes are in handle/transfer.ts.
import fs from 'node:fs';
import { promisify } from 'node:util';
import { type Steps, twin } from '@kit/internal';
import { toSystemPath } from './system-path.js';

type SystemPath = string | Buffer;

/** Seconds since 1970. Node takes a negative number to mean "now", but not a negative string. */
export type Seconds = string;

function atPath<Rest extends unknown[], Result>(
  blocking: (path: SystemPath, ...rest: Rest) => Result,
  promised: (path: SystemPath, ...rest: Rest) => Promise<Result>,
): (path: string, ...rest: Rest) => Steps<Result> {
  const call = twin(blocking, promised);
  return function* (path, ...rest) {
    return yield* call(toSystemPath(path), ...rest);
  };
}

const promisedFstat = promisify(fs.fstat);
export const EXACT = { bigint: true } as const;

export const close = twin<[number], void>(fs.closeSync, promisify(fs.close));
export const fsync = twin<[number], void>(fs.fsyncSync, promisify(fs.fsync));
export const fdatasync = twin<[number], void>(fs.fdatasyncSync, promisify(fs.fdatasync));
export const ftruncate = twin<[number, number], void>(fs.ftruncateSync, promisify(fs.ftruncate));
export const fchmod = twin<[number, number], void>(fs.fchmodSync, promisify(fs.fchmod));
export const fchown = twin<[number, number, number], void>(fs.fchownSync, promisify(fs.fchown));
export const futimes = twin<[number, Seconds, Seconds], void>(
  fs.futimesSync,
  promisify(fs.futimes),
);

export const fstat = twin(
  (fd: number) => fs.fstatSync(fd, EXACT),
  (fd: number) => promisedFstat(fd, EXACT),
);

export const open = atPath<[flags: number, mode: number], number>(fs.openSync, promisify(fs.open));
export const unlink = atPath<[], void>(fs.unlinkSync, fs.promises.unlink);
export const mkdir = atPath<[mode: number], unknown>(fs.mkdirSync, fs.promises.mkdir);
export const rmdir = atPath<[], void>(fs.rmdirSync, fs.promises.rmdir);
export const access = atPath<[mode: number], void>(fs.accessSync, fs.promises.access);
export const chmod = atPath<[mode: number], void>(fs.chmodSync, fs.promises.chmod);
export const chown = atPath<[number, number], void>(fs.chownSync, fs.promises.chown);
export const lchown = atPath<[number, number], void>(fs.lchownSync, fs.promises.lchown);
export const utimes = atPath<[Seconds, Seconds], void>(fs.utimesSync, fs.promises.utimes);
export const lutimes = atPath<[Seconds, Seconds], void>(fs.lutimesSync, fs.promises.lutimes);

export const stat = atPath(
  (path) => fs.statSync(path, EXACT),
  (path) => fs.promises.stat(path, EXACT),
);

export const lstat = atPath(
  (path) => fs.lstatSync(path, EXACT),
  (path) => fs.promises.lstat(path, EXACT),
);

export const realpath = atPath(
  (path) => fs.realpathSync.native(path, 'buffer'),
  (path) => fs.promises.realpath(path, 'buffer'),
);

export const readlink = atPath(
  (path) => fs.readlinkSync(path, 'buffer'),
  (path) => fs.promises.readlink(path, 'buffer'),
);

export const readSmallFile = atPath(
  (path) => fs.readFileSync(path, 'utf8'),
  (path) => fs.promises.readFile(path, 'utf8'),
);

export const symlink = atPath(
  (path, target: string, type?: fs.symlink.Type) =>
    fs.symlinkSync(toSystemPath(target), path, type),
  async (path, target, type) => fs.promises.symlink(toSystemPath(target), path, type),
);

export const link = atPath(
  (from, to: string) => fs.linkSync(from, toSystemPath(to)),
  async (from, to) => fs.promises.link(from, toSystemPath(to)),
);

export const rename = atPath(
  (from, to: string) => fs.renameSync(from, toSystemPath(to)),
  async (from, to) => fs.promises.rename(from, toSystemPath(to)),
);

/** Shares the blocks where the file system can, and else copies them inside the kernel. */
export const cloneFile = atPath(
  (from, to: string) => fs.copyFileSync(from, toSystemPath(to), fs.constants.COPYFILE_FICLONE),
  async (from, to) => fs.promises.copyFile(from, toSystemPath(to), fs.constants.COPYFILE_FICLONE),
);

/** One write at the end of a file that was opened to append. It may be short. */
export const append = twin(
  (fd: number, bytes: Uint8Array) => fs.writeSync(fd, bytes),
  async (fd: number, bytes: Uint8Array) => (await promisify(fs.write)(fd, bytes)).bytesWritten,
);
