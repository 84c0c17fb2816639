import { readFileSync } from 'node:fs';
import {
  fileInfoSync,
  fileTypeSync,
  openFileSync,
  toSystemPath,
  writeFileAtomicSync,
} from '@kit/filehdl';
import { pathFromBytes, pathToBytes } from '@kit/path';
import { OsError } from '../errors.js';
import type { Assignment } from './assignments.js';

const LARGEST_FILE = 16 * 2 ** 20;
const LOCK_TIMEOUT = 10_000;

/** A file of assignments that other people also edit, so a change keeps every other byte. */
export class SettingsFile {
  readonly assignments: Assignment[];
  readonly #path: string;
  readonly #text: string;

  constructor(path: string, parse: (text: string) => Assignment[]) {
    this.#path = path;
    this.#text = read(path);
    this.assignments = parse(this.#text);
  }

  /** The assignment that counts, which is the last. */
  find(name: string): Assignment | undefined {
    return this.assignments.findLast((assignment) => assignment.name === name);
  }

  assign(name: string, stored: string): void {
    const text = this.#text;
    const line = `${name}=${stored}\n`;
    const old = this.find(name);
    if (old) {
      this.#write(text.slice(0, old.start) + line + text.slice(old.end));
    } else {
      this.#write(text === '' || text.endsWith('\n') ? text + line : `${text}\n${line}`);
    }
  }

  /** Gives `false` if the file never assigned it. */
  remove(name: string): boolean {
    const doomed = this.assignments.filter((assignment) => assignment.name === name);
    if (doomed.length === 0) {
      return false;
    }
    const starts = [0, ...doomed.map(({ end }) => end)];
    const kept = starts.map((start, index) => this.#text.slice(start, doomed[index]?.start));
    this.#write(kept.join(''));
    return true;
  }

  #write(text: string): void {
    writeFileAtomicSync(this.#path, pathToBytes(text));
  }
}

function read(path: string): string {
  // A link to /dev/null is how a file is switched off.
  if (fileTypeSync(path) !== 'file') {
    return '';
  }
  if (fileInfoSync(path).size > LARGEST_FILE) {
    throw new OsError('TOO_LARGE', `${path} is larger than 16 MiB`);
  }
  const text = pathFromBytes(readFileSync(toSystemPath(path)));
  if (text.startsWith('\ufeff') || text.includes('\0')) {
    const reason = 'which the system does not read; save it as plain UTF-8';
    throw new OsError('BAD_ENCODING', `${path} has a byte order mark or is UTF-16, ${reason}`);
  }
  return text;
}

/** Keeps two processes from each undoing the other's change. */
export function whileLocked<Result>(lockFile: string, change: () => Result): Result {
  const lock = openFileSync(lockFile, {
    mode: 'create',
    permissions: 0o600,
    lock: 'exclusive',
    lockTimeout: LOCK_TIMEOUT,
  });
  try {
    return change();
  } finally {
    lock.close();
  }
}
