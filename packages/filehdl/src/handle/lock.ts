import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { FileError } from '../errors.js';

/** Many handles may hold a `shared` lock at once; an `exclusive` one stands alone. */
export type LockMode = 'shared' | 'exclusive';

interface Locker {
  tryLock(fd: number, options: { shared: boolean }): boolean;
}

let locker: Locker | undefined;

/** Takes an OS lock on the whole file without waiting. It lasts until `fd` is closed. */
export function tryLock(fd: number, mode: LockMode): boolean {
  locker ??= loadLocker();
  return locker.tryLock(fd, { shared: mode === 'shared' });
}

function loadLocker(): Locker {
  try {
    return createRequire(import.meta.url)('fs-native-extensions');
  } catch {
    return { tryLock: tryLockByCommand };
  }
}

/**
 * For systems the add-on has no build for, such as Alpine. A flock belongs to the open file,
 * which the command shares with this process, so the lock stays when the command ends.
 */
function tryLockByCommand(fd: number, { shared }: { shared: boolean }): boolean {
  const { status, stderr, error } = spawnSync('flock', ['-n', shared ? '-s' : '-x', '3'], {
    stdio: ['ignore', 'ignore', 'pipe', fd],
    encoding: 'utf8',
  });
  if (status === 0) {
    return true;
  }
  if (status === 1 && stderr === '') {
    return false;
  }
  throw new FileError(
    'LOCK_UNAVAILABLE',
    'file locks need the package fs-native-extensions@1.5.1 or the flock command; ' +
      `the package did not load and the command failed (${error?.message ?? stderr.trim()})`,
    { cause: error },
  );
}
