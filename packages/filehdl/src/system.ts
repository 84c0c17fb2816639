// This package's system calls, each in both its forms. Reads and writes are in transfer.ts.
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { twin } from '@kit/internal';

type Path = string | Buffer;

const promisedFstat = promisify(fs.fstat);
const EXACT = { bigint: true } as const;

export const open = twin<[Path, number, number], number>(fs.openSync, promisify(fs.open));
export const close = twin<[number], void>(fs.closeSync, promisify(fs.close));
export const fsync = twin<[number], void>(fs.fsyncSync, promisify(fs.fsync));
export const fdatasync = twin<[number], void>(fs.fdatasyncSync, promisify(fs.fdatasync));
export const ftruncate = twin<[number, number], void>(fs.ftruncateSync, promisify(fs.ftruncate));
export const unlink = twin<[Path], void>(fs.unlinkSync, fs.promises.unlink);

export const fstat = twin(
  (fd: number) => fs.fstatSync(fd, EXACT),
  (fd: number) => promisedFstat(fd, EXACT),
);

export const stat = twin(
  (path: Path) => fs.statSync(path, EXACT),
  (path: Path) => fs.promises.stat(path, EXACT),
);

export const lstat = twin(
  (path: Path) => fs.lstatSync(path, EXACT),
  (path: Path) => fs.promises.lstat(path, EXACT),
);

export const realpath = twin(
  (path: Path) => fs.realpathSync.native(path, 'buffer'),
  (path: Path) => fs.promises.realpath(path, 'buffer'),
);

export const sleep = twin<[milliseconds: number], unknown>(
  (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
  delay,
);
