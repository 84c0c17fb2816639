import { aBoolean, aFileMode, runAsync, runSync, type Steps } from '@kit/internal';
import { checkOptions } from '../errors.js';
import { openSteps } from '../handle/open.js';

/** The options of `createFile`. */
export interface CreateFileOptions {
  /** Empty a file that exists. Default: `false`, which gives `ALREADY_EXISTS`. */
  overwrite?: boolean;
  /** Permission bits of a new file, before the umask. Default: `0o666`. */
  permissions?: number;
}

function* createSteps(path: string, options: CreateFileOptions): Steps<void> {
  checkOptions('createFile', options, { overwrite: aBoolean, permissions: aFileMode });
  const mode = options.overwrite ? 'create' : 'createNew';
  const file = yield* openSteps(path, { mode, permissions: options.permissions });
  yield* file.close();
}

/** Creates an empty file. */
export function createFile(path: string, options: CreateFileOptions = {}): Promise<void> {
  return runAsync(createSteps(path, options));
}

/** The blocking form of {@link createFile}. */
export function createFileSync(path: string, options: CreateFileOptions = {}): void {
  runSync(createSteps(path, options));
}
