import { constants } from 'node:fs';
import { quietly, runAsync, runSync, type Steps, unless } from '@kit/internal';
import { attempt } from '../errors.js';
import * as system from '../system.js';
import { checkPath } from '../system-path.js';
import { Descriptor } from './descriptor.js';
import { blockingHandle, type FileHandle, type FileHandleSync, promisedHandle } from './handle.js';
import { uniqueSteps } from './unique.js';

// Linux's O_TMPFILE, which Node does not name. O_EXCL keeps the file from ever being given a name.
const NAMELESS = 0o20000000 | constants.O_DIRECTORY | constants.O_RDWR | constants.O_EXCL;
const NAMELESS_REFUSED = ['ENOTSUP', 'EISDIR', 'EINVAL'];

function* scratchSteps(directory: string): Steps<Descriptor> {
  checkPath(directory);
  if (process.platform === 'linux') {
    const opening = unless(NAMELESS_REFUSED, system.open(directory, NAMELESS, 0o600));
    const fd = yield* attempt('make a file in', directory, opening);
    if (fd !== undefined) {
      return new Descriptor(`a scratch file in ${directory}`, fd, { writable: true });
    }
  }
  const file = yield* uniqueSteps(directory, { prefix: '.kit-', extension: 'tmp' });
  try {
    yield* attempt('delete', file.path, system.unlink(file.path));
  } catch (error) {
    yield* quietly(file.close());
    throw error;
  }
  return file;
}

/**
 * Opens a new private file on the directory's disk. It has no name, so it is gone when the handle
 * closes or the process dies. The handle's `path` is only for messages.
 */
export async function createScratchFile(directory: string): Promise<FileHandle> {
  return promisedHandle(await runAsync(scratchSteps(directory)));
}

/** The blocking form of {@link createScratchFile}. */
export function createScratchFileSync(directory: string): FileHandleSync {
  return blockingHandle(runSync(scratchSteps(directory)));
}
