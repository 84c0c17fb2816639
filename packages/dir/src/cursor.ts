import { constants, existsSync } from 'node:fs';
import type { FileInfo } from '@kit/filehdl';
import { quietly, type Steps } from '@kit/internal';
import { appendPath } from '@kit/path';
import { attempt, refusal } from './errors.js';
import * as system from './system.js';

// Linux's flag for a descriptor that only marks a place. It needs no permission to read.
const O_PATH = 0o1000_0000;
const DESCRIPTORS = '/proc/self/fd';

let canHold: boolean | undefined;

interface Place {
  path: string;
  info: FileInfo;
}

/**
 * A position in a tree that moves one name at a time, and never through a link.
 *
 * Node has no `openat`, but on Linux a path through /proc/self/fd does the same. So there a link
 * that replaces a directory behind the cursor cannot redirect it, and no depth is too great.
 * Elsewhere each name is checked just before it is used.
 */
export class DirCursor {
  readonly #trail: Place[] = [];
  #fd: number | undefined;

  /** The path to show in messages. */
  get path(): string {
    return this.#trail.at(-1)?.path ?? '';
  }

  get info(): FileInfo {
    return this.#trail[this.#trail.length - 1].info;
  }

  /** What to give the system for an entry of the current directory, or for the directory. */
  locate(name = ''): string {
    return appendPath(this.#fd === undefined ? this.path : `${DESCRIPTORS}/${this.#fd}`, name);
  }

  /**
   * The first move takes any path; only its last name must not be a link.
   *
   * @throws {DirError} `PATH_REDIRECTED` for a link; `NOT_A_DIRECTORY` for a file.
   */
  *down(name: string): Steps<void> {
    const path = appendPath(this.path, name);
    this.#trail.push({ path, info: yield* attempt('enter', path, this.#moveTo(name, path)) });
  }

  *up(): Steps<void> {
    const { path } = this;
    const parent = this.#trail[this.#trail.length - 2];
    if (this.#fd !== undefined) {
      const { identity } = yield* attempt('leave', path, this.#moveTo('..', parent.path));
      if (identity !== parent.info.identity) {
        throw refusal('PATH_REDIRECTED', 'leave', path, 'it was moved meanwhile');
      }
    }
    this.#trail.pop();
  }

  *close(): Steps<void> {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) {
      yield* quietly(system.close(fd));
    }
  }

  *#moveTo(name: string, path: string): Steps<FileInfo> {
    canHold ??= process.platform === 'linux' && existsSync(DESCRIPTORS);
    if (!canHold) {
      return checked(path, yield* system.info(this.locate(name), { followLinks: false }));
    }
    const fd = yield* system.open(this.locate(name), O_PATH | constants.O_NOFOLLOW);
    try {
      const info = checked(path, yield* system.info(`${DESCRIPTORS}/${fd}`));
      yield* this.close();
      this.#fd = fd;
      return info;
    } catch (error) {
      yield* quietly(system.close(fd));
      throw error;
    }
  }
}

function checked(path: string, info: FileInfo): FileInfo {
  if (info.type === 'symlink') {
    throw refusal('PATH_REDIRECTED', 'enter', path, 'it is a symbolic link');
  }
  if (info.type !== 'directory') {
    throw refusal('NOT_A_DIRECTORY', 'enter', path, 'it is not a directory');
  }
  return info;
}
