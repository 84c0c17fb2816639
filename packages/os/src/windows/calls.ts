// Calls on a file or directory, with Windows' errors in this package's words.
import { toNamespacedPath } from 'node:path';
import { promisify } from 'node:util';
import { type Steps, twin } from '@kit/internal';
import { checkArgument, OsError, type OsErrorCode, someSystemText } from '../errors.js';
import { windowsFunction } from '../native/windows.js';
import { isWindows } from '../system.js';

const LAST_ERROR = 'uint32_t __stdcall GetLastError()';
const CLOSE_HANDLE = 'int __stdcall CloseHandle(intptr_t handle)';
const CREATE_FILE = `intptr_t __stdcall CreateFileW(str16 path, uint32_t access, uint32_t share,
  void *security, uint32_t disposition, uint32_t flags, intptr_t model)`;

const INVALID_HANDLE = -1;
const OPEN_EXISTING = 3;
/** FILE_FLAG_BACKUP_SEMANTICS and FILE_FLAG_OPEN_REPARSE_POINT: a directory or a link too. */
const ANY_KIND_OF_ENTRY = 0x0220_0000;

export const SHARE = { read: 1, write: 2, delete: 4 };
const SHARE_ALL = SHARE.read | SHARE.write | SHARE.delete;

const ERRORS: Record<number, [OsErrorCode, string]> = {
  2: ['NOT_FOUND', 'no such file or directory'],
  3: ['NOT_FOUND', 'a directory above it does not exist'],
  5: ['ACCESS_DENIED', 'permission denied'],
  19: ['ACCESS_DENIED', 'the volume is read-only'],
  32: ['BUSY', 'it is open elsewhere, in a way that forbids this'],
  50: ['UNSUPPORTED', 'its file system has no such thing'],
  53: ['NOT_FOUND', 'no such server'],
  112: ['DISK_FULL', 'the disk is full'],
  123: ['INVALID_ARGUMENT', 'Windows allows no such name'],
  183: ['ALREADY_EXISTS', 'it already exists'],
  206: ['NAME_TOO_LONG', 'the name is too long'],
  1307: ['ACCESS_DENIED', 'you may not give it that owner'],
  1314: ['ACCESS_DENIED', 'that needs a privilege which this process has not enabled'],
};

/** What is being done, and to which path. */
export class Job {
  /** Absolute, and in the form that has no limit of 260 characters. */
  readonly path: string;
  readonly #subject: string;

  constructor(action: string, path: string) {
    checkArgument('the path', path, someSystemText);
    this.path = toNamespacedPath(path);
    this.#subject = `${action} ${path}`;
    if (!isWindows) {
      throw this.error('UNSUPPORTED', 'only Windows has that');
    }
  }

  error(code: OsErrorCode, reason: string): OsError {
    return new OsError(code, `cannot ${this.#subject}: ${reason}`);
  }

  /** For a function that gives its error's number, or 0. */
  check(status: number): void {
    if (status !== 0) {
      throw this.#failure(status);
    }
  }

  /** For a function of kernel32 that gives `failed` and leaves its error with the thread. */
  kernel(prototype: string, args: unknown[], failed = 0): Steps<number> {
    const call = windowsFunction('kernel32.dll', prototype);
    const lastError = windowsFunction('kernel32.dll', LAST_ERROR);
    const blocking = (): number => {
      const result = call(...args);
      if (result === failed) {
        throw this.#failure(lastError());
      }
      return result;
    };
    const promised = async (): Promise<number> => {
      const result = (await promisify(call.async)(...args)) as number;
      // Another thread's error cannot be read. The failure changed nothing, so it is repeated here.
      return result === failed ? blocking() : result;
    };
    return twin(blocking, promised)();
  }

  open(access: number, share = SHARE_ALL): Steps<number> {
    const args = [this.path, access, share, null, OPEN_EXISTING, ANY_KIND_OF_ENTRY, 0];
    return this.kernel(CREATE_FILE, args, INVALID_HANDLE);
  }

  #failure(number: number): OsError {
    return this.error(...(ERRORS[number] ?? ['IO_ERROR', `Windows gave error ${number}`]));
  }
}

export function closeHandle(handle: number): void {
  windowsFunction('kernel32.dll', CLOSE_HANDLE)(handle);
}
