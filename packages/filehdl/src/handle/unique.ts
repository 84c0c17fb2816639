import { aNamePart, randomName, runAsync, runSync, type Steps, unless } from '@kit/internal';
import { appendPath, makePath } from '@kit/path';
import { checkOptions } from '../errors.js';
import { checkPath } from '../system-path.js';
import type { Descriptor } from './descriptor.js';
import { blockingHandle, type FileHandle, type FileHandleSync, promisedHandle } from './handle.js';
import { OPEN_RULES, type OpenOptions, openSteps } from './open.js';

/** The options of `createUniqueFile`. */
export interface UniqueFileOptions extends Omit<OpenOptions, 'mode'> {
  /** What the name starts with. */
  prefix?: string;
  /** With or without its dot. */
  extension?: string;
  /** Default: `0o600`, for this user only. */
  permissions?: number;
}

const { mode: _mode, ...INHERITED_RULES } = OPEN_RULES;
const OPTION_RULES = { ...INHERITED_RULES, prefix: aNamePart, extension: aNamePart };

export function* uniqueSteps(directory: string, options: UniqueFileOptions): Steps<Descriptor> {
  checkOptions('createUniqueFile', options, OPTION_RULES);
  checkPath(directory);
  const { prefix = '', extension, permissions = 0o600, ...others } = options;
  for (;;) {
    const path = appendPath(directory, makePath({ name: prefix + randomName(), ext: extension }));
    const opening = openSteps(path, { ...others, permissions, mode: 'createNew' });
    const file = yield* unless(['ALREADY_EXISTS'], opening);
    if (file) {
      return file;
    }
  }
}

/** Creates and opens a file under a new, random name, which is the handle's `path`. */
export async function createUniqueFile(
  directory: string,
  options: UniqueFileOptions = {},
): Promise<FileHandle> {
  return promisedHandle(await runAsync(uniqueSteps(directory, options)));
}

/** The blocking form of {@link createUniqueFile}. */
export function createUniqueFileSync(
  directory: string,
  options: UniqueFileOptions = {},
): FileHandleSync {
  return blockingHandle(runSync(uniqueSteps(directory, options)));
}
