import { runAsync, runSync, type Steps, Turns } from '@kit/internal';
import { appendPath, combinePath, isAbsolute } from '@kit/path';
import { checkOptions, checkPath, refusal } from './errors.js';
import { type DirEntry, DirReader } from './listing.js';
import { LIST_RULES, type ListOptions } from './selection.js';
import { Inspector } from './walk/inspector.js';

/** An open directory whose calls block. A loop over it leaves it open, to be rewound. */
export interface DirHandleSync extends Iterable<DirEntry>, Disposable {
  /** The path that it was opened by. */
  readonly path: string;
  /** The next entry, or `undefined` at the end. `.` and `..` are never given. */
  read(): DirEntry | undefined;
  /** Starts again, with the directory as it is now. */
  rewind(): void;
  /** Closing again does nothing. */
  close(): void;
}

/** An open directory whose calls return promises, and take effect in the order they were made. */
export interface DirHandle extends AsyncIterable<DirEntry>, AsyncDisposable {
  readonly path: string;
  read(): Promise<DirEntry | undefined>;
  rewind(): Promise<void>;
  close(): Promise<void>;
}

/** The logic that both handles share. */
class OpenDirectory {
  readonly #path: string;
  /** Absolute, so that a change of the current directory changes nothing. */
  readonly #location: string;
  readonly #inspector: Inspector;
  #reader: DirReader | undefined;
  #entries: DirEntry[] = [];

  private constructor(path: string, location: string, reader: DirReader, inspector: Inspector) {
    this.#path = path;
    this.#location = location;
    this.#reader = reader;
    this.#inspector = inspector;
  }

  static *open(path: string, options: ListOptions): Steps<OpenDirectory> {
    const inspector = new Inspector(options);
    checkPath(path);
    const location = isAbsolute(path) ? path : combinePath(process.cwd(), path);
    return new OpenDirectory(path, location, yield* DirReader.open(path, 1, location), inspector);
  }

  *read(): Steps<DirEntry | undefined> {
    const reader = this.#requireOpen('read');
    for (;;) {
      if (this.#entries.length === 0) {
        this.#entries = yield* reader.read();
      }
      const entry = this.#entries.pop();
      if (!entry) {
        return undefined;
      }
      const location = appendPath(this.#location, entry.name);
      const isWanted = this.#inspector.isWanted(entry.name);
      if (isWanted && (yield* this.#inspector.admits(entry, true, undefined, location))) {
        return entry;
      }
    }
  }

  *rewind(): Steps<void> {
    const reader = this.#requireOpen('rewind');
    this.#reader = yield* DirReader.open(this.#path, 1, this.#location);
    this.#entries = [];
    yield* reader.close();
  }

  *close(): Steps<void> {
    const reader = this.#reader;
    this.#reader = undefined;
    if (reader) {
      yield* reader.close();
    }
  }

  #requireOpen(action: string): DirReader {
    if (!this.#reader) {
      throw refusal('CLOSED', action, this.#path, 'the handle is closed');
    }
    return this.#reader;
  }
}

/**
 * Opens a directory, to read its entries one at a time in no set order.
 *
 * @example
 * await using logs = await openDir('logs', { pattern: '*.log' });
 * for await (const entry of logs) console.log(entry.name);
 */
export async function openDir(path: string, options: ListOptions = {}): Promise<DirHandle> {
  checkOptions('openDir', options, LIST_RULES);
  const directory = await runAsync(OpenDirectory.open(path, options));
  const turns = new Turns();
  const read = (): Promise<DirEntry | undefined> => turns.alone(() => runAsync(directory.read()));
  const close = (): Promise<void> => turns.alone(() => runAsync(directory.close()));
  return {
    path,
    read,
    rewind: () => turns.alone(() => runAsync(directory.rewind())),
    close,
    [Symbol.asyncDispose]: close,
    async *[Symbol.asyncIterator]() {
      for (let entry = await read(); entry; entry = await read()) {
        yield entry;
      }
    },
  };
}

/** The blocking form of {@link openDir}. */
export function openDirSync(path: string, options: ListOptions = {}): DirHandleSync {
  checkOptions('openDir', options, LIST_RULES);
  const directory = runSync(OpenDirectory.open(path, options));
  const read = (): DirEntry | undefined => runSync(directory.read());
  const close = (): void => runSync(directory.close());
  return {
    path,
    read,
    rewind: () => runSync(directory.rewind()),
    close,
    [Symbol.dispose]: close,
    *[Symbol.iterator]() {
      for (let entry = read(); entry; entry = read()) {
        yield entry;
      }
    },
  };
}
