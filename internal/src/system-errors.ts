const KNOWN_ERRORS = {
  ENOENT: ['NOT_FOUND', 'no such file or directory'],
  EEXIST: ['ALREADY_EXISTS', 'it already exists'],
  EACCES: ['ACCESS_DENIED', 'permission denied'],
  EPERM: ['ACCESS_DENIED', 'operation not permitted'],
  EROFS: ['ACCESS_DENIED', 'the file system is read-only'],
  ENOTDIR: ['NOT_A_DIRECTORY', 'part of the path is not a directory'],
  EISDIR: ['NOT_A_FILE', 'it is a directory'],
  ENOTEMPTY: ['NOT_EMPTY', 'the directory is not empty'],
  EBUSY: ['BUSY', 'it is in use, or is a mount point'],
  EXDEV: ['CROSS_DEVICE', 'the two are on different file systems'],
  ELOOP: ['LINK_LOOP', 'symbolic links form a loop'],
  ENAMETOOLONG: ['NAME_TOO_LONG', 'the name is too long'],
  ENOSPC: ['DISK_FULL', 'the disk is full'],
  EDQUOT: ['DISK_FULL', 'the disk quota is used up'],
  EFBIG: ['DISK_FULL', 'the file has reached the largest size allowed'],
  EMFILE: ['TOO_MANY_OPEN_FILES', 'this process has too many open files'],
  ENFILE: ['TOO_MANY_OPEN_FILES', 'the system has too many open files'],
} as const;

/** What FAT, some network file systems, and a user namespace say to a mode or an owner. */
export const NOT_KEPT = ['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS'];

type KnownErrno = keyof typeof KNOWN_ERRORS;

interface Explanation {
  code: (typeof KNOWN_ERRORS)[KnownErrno][0] | 'IO_ERROR';
  reason: string;
}

/** The `code` of a thrown value, if it has one. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes(codeOf(error) ?? '');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function explainSystemError(error: unknown): Explanation {
  const errno = codeOf(error) ?? '';
  if (!Object.hasOwn(KNOWN_ERRORS, errno)) {
    return { code: 'IO_ERROR', reason: messageOf(error) };
  }
  const [code, reason] = KNOWN_ERRORS[errno as KnownErrno];
  return { code, reason };
}
