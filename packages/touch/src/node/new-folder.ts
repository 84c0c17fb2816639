import { dirname, join, resolve } from 'node:path';
import { type Steps, stagingName, unless } from '@kit/internal';
import { TouchError } from '../errors.js';
import { attemptSteps } from './failures.js';
import * as system from './system.js';

type Files = Iterable<[string, Uint8Array]>;

function* fill(folder: string, files: Files): Steps<void> {
  const existing = yield* unless(['ENOENT'], system.readdir(folder));
  if (existing?.length) {
    throw new TouchError('ALREADY_EXISTS', `cannot write ${folder}: it is not empty`);
  }
  // One that exists may be the current directory or a mount point, so it is not replaced.
  const staging = join(existing ? folder : dirname(resolve(folder)), stagingName());
  try {
    yield* system.makeFolders(staging);
    for (const [path, bytes] of files) {
      yield* system.makeFolders(dirname(join(staging, path)));
      yield* system.writeNewFile(join(staging, path), bytes);
    }
    for (const name of existing ? yield* system.readdir(staging) : []) {
      yield* system.rename(join(staging, name), join(folder, name));
    }
    yield* existing ? system.rmdir(staging) : system.rename(staging, folder);
  } catch (error) {
    yield* system.removeTree(staging);
    throw error;
  }
}

/** Fills a folder that is new or empty. After a failure it is as it was. Paths must be safe ones. */
export function writeNewFolder(folder: string, files: Files): Steps<void> {
  return attemptSteps('write', folder, fill(folder, files));
}
