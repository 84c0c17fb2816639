import { mkdir, readdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { hasCode, stagingName } from '@kit/internal';
import { TouchError } from '../errors.js';
import { attempt } from './failures.js';

/** `undefined` if there is no such folder. */
function namesIn(folder: string): Promise<string[] | undefined> {
  return readdir(folder).catch((error) =>
    hasCode(error, 'ENOENT') ? undefined : Promise.reject(error),
  );
}

/** Fills a folder that is new or empty. After a failure it is as it was. Paths must be safe ones. */
export function writeNewFolder(
  folder: string,
  files: Iterable<[string, Uint8Array]>,
): Promise<void> {
  return attempt(`write ${folder}`, async () => {
    const existing = await namesIn(folder);
    if (existing?.length) {
      throw new TouchError('ALREADY_EXISTS', `cannot write ${folder}: it is not empty`);
    }
    // One that exists may be the current directory or a mount point, so it is not replaced.
    const staging = join(existing ? folder : dirname(resolve(folder)), stagingName());
    try {
      await mkdir(staging, { recursive: true });
      for (const [path, bytes] of files) {
        await mkdir(dirname(join(staging, path)), { recursive: true });
        await writeFile(join(staging, path), bytes, { flag: 'wx' });
      }
      for (const name of existing ? await readdir(staging) : []) {
        await rename(join(staging, name), join(folder, name));
      }
      await (existing ? rmdir(staging) : rename(staging, folder));
    } catch (error) {
      await rm(staging, { recursive: true, force: true });
      throw error;
    }
  });
}
