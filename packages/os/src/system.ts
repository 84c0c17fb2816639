import { readdirSync, readFileSync, statfsSync } from 'node:fs';
import { readdir, readFile, statfs } from 'node:fs/promises';
import { realPath, realPathSync, toSystemPath } from '@kit/filehdl';
import { type Steps, twin } from '@kit/internal';
import { pathFromBytes } from '@kit/path';

export const isWindows = process.platform === 'win32';

/** Keeps bytes that are not UTF-8, since the kernel's files hold paths. */
export const readSystemFile = twin(
  (path: string) => pathFromBytes(readFileSync(toSystemPath(path))),
  async (path: string) => pathFromBytes(await readFile(toSystemPath(path))),
);

export const listNames = twin(
  (path: string) => readdirSync(path),
  (path: string) => readdir(path),
);

export const resolvePath = twin(realPathSync, realPath);

export const statFileSystem = twin(
  (path: string) => statfsSync(toSystemPath(path)),
  (path: string) => statfs(toSystemPath(path)),
);

/** For a source that many systems lack or hide, and that the caller can do without. */
export function* optional<Result>(steps: Steps<Result>): Steps<Result | undefined> {
  try {
    return yield* steps;
  } catch {
    return undefined;
  }
}

/** The one value that a file of /sys or /etc holds, if it can be read. */
export function* readSetting(path: string): Steps<string | undefined> {
  return (yield* optional(readSystemFile(path)))?.trim();
}
