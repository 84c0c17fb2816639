import { constants } from 'node:fs';
import { EOL } from 'node:os';
import {
  aFileMode,
  anInteger,
  aString,
  oneOf,
  quietly,
  runAsync,
  runSync,
  type Steps,
  Turns,
} from '@kit/internal';
import { combinePath } from '@kit/path';
import { attempt, checkArgument, checkOptions } from '../errors.js';
import * as system from '../system.js';
import { checkPath } from '../system-path.js';
import { flushParent } from '../whole/staging.js';

/**
 * - `append`: add each message to the file.
 * - `truncate`: empty the file before the next message, and then append.
 * - `off`: write nothing.
 */
export type LogMode = 'append' | 'truncate' | 'off';

/** The options of `new FileLog`. */
export interface FileLogOptions {
  /** Default: `append`. */
  mode?: LogMode;
  /** A longer message is cut to this many UTF-16 code units. Default: 32,000. */
  maxLength?: number;
  /** Permission bits of a new file, before the umask. Default: `0o666`. */
  permissions?: number;
}

interface Entry {
  path: string;
  line: Uint8Array;
  truncate: boolean;
}

const A_MODE = oneOf(['append', 'truncate', 'off']);
const OPTION_RULES = { mode: A_MODE, maxLength: anInteger(1), permissions: aFileMode };

const APPEND =
  constants.O_WRONLY | constants.O_CREAT | constants.O_APPEND | (constants.O_NONBLOCK ?? 0);

/**
 * A log whose every message is on disk before its call returns. The file is opened for each, so
 * it may be rotated or shared between processes, and there is nothing to close.
 *
 * @example
 * const log = new FileLog('run.log', { mode: 'truncate' });
 * await log.write('started');
 */
export class FileLog {
  readonly #maxLength: number;
  readonly #permissions: number;
  readonly #turns = new Turns();
  #path: string;
  #mode: LogMode;

  constructor(path: string, options: FileLogOptions = {}) {
    checkOptions('FileLog', options, OPTION_RULES);
    this.#path = anchored(path);
    this.#mode = options.mode ?? 'append';
    this.#maxLength = options.maxLength ?? 32_000;
    this.#permissions = options.permissions ?? 0o666;
  }

  /** Where later messages go. A change of the current directory does not move it. */
  get path(): string {
    return this.#path;
  }

  set path(path: string) {
    this.#path = anchored(path);
  }

  /** What the next message does. `truncate` turns into `append` with that message. */
  get mode(): LogMode {
    return this.#mode;
  }

  set mode(mode: LogMode) {
    checkArgument('mode', mode, A_MODE);
    this.#mode = mode;
  }

  /**
   * Adds a message and a line end, in the order of the calls. A message's later lines are
   * indented by a tab, so no text can pass for a message of its own.
   */
  async write(message: string): Promise<void> {
    const entry = this.#entryFor(message);
    if (entry) {
      await this.#turns.alone(() => runAsync(this.#add(entry)));
    }
  }

  /** The blocking form of {@link write}. It does not wait for promised messages. */
  writeSync(message: string): void {
    const entry = this.#entryFor(message);
    if (entry) {
      runSync(this.#add(entry));
    }
  }

  #entryFor(message: string): Entry | undefined {
    checkArgument('message', message, aString);
    if (this.#mode === 'off') {
      return undefined;
    }
    const truncate = this.#mode === 'truncate';
    this.#mode = 'append';
    const splitsPair = (message.codePointAt(this.#maxLength - 1) ?? 0) > 0xffff;
    const text = message.slice(0, this.#maxLength - (splitsPair ? 1 : 0));
    const lines = text.replace(/\r?\n$/, '').split(/\r\n?|\n/);
    return { path: this.#path, line: Buffer.from(lines.join(`${EOL}\t`) + EOL), truncate };
  }

  *#add({ path, line, truncate }: Entry): Steps<void> {
    const flags = APPEND | (truncate ? constants.O_TRUNC : 0);
    const fd = yield* attempt('open', path, system.open(path, flags, this.#permissions));
    try {
      yield* attempt('write', path, appendWhole(fd, path, line));
    } finally {
      yield* attempt('close', path, system.close(fd));
    }
  }
}

function anchored(path: string): string {
  checkPath(path);
  return combinePath(process.cwd(), path);
}

function* appendWhole(fd: number, path: string, line: Uint8Array): Steps<void> {
  const before = yield* system.fstat(fd);
  let written = 0;
  try {
    while (written < line.length) {
      written += yield* system.append(fd, line.subarray(written));
    }
  } catch (error) {
    yield* quietly(takeBack(fd, Number(before.size), written));
    throw error;
  }
  if (before.isFile()) {
    yield* system.fdatasync(fd);
    if (before.size === 0n) {
      yield* flushParent(path);
    }
  }
}

/** Removes half a message, unless another process has written since. */
function* takeBack(fd: number, start: number, written: number): Steps<void> {
  if (written > 0 && Number((yield* system.fstat(fd)).size) === start + written) {
    yield* system.ftruncate(fd, start);
  }
}
