import { tmpdir } from 'node:os';
import { realPathSync } from '@kit/filehdl';
import { hasCode } from '@kit/internal';
import { attemptSync, checkArgument, failure, OsError, someSystemText } from '../errors.js';
import { isWindows } from '../system.js';

/** The working directory, as it is named now. */
export function currentDir(): string {
  // Node remembers its first answer, even once the directory has been renamed or removed.
  return attemptSync('find the current directory', () =>
    isWindows ? process.cwd() : realPathSync('.'),
  );
}

/** Changes the working directory of the whole process. */
export function setCurrentDir(path: string): void {
  checkArgument('path', path, someSystemText);
  try {
    process.chdir(path);
  } catch (error) {
    if (hasCode(error, 'ERR_WORKER_UNSUPPORTED_OPERATION')) {
      const message = `cannot change to ${path}: only the main thread can`;
      throw new OsError('UNSUPPORTED', message, { cause: error });
    }
    throw failure(`change to ${path}`, error);
  }
}

/** The real path of the directory for temporary files. */
export function tempDir(): string {
  const named = tmpdir();
  return attemptSync(`use ${named} for temporary files`, () => realPathSync(`${named}/.`));
}
