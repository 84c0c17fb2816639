import { PAGE_SIZE } from './page.js';
import type { Storage, StorageFile } from './storage.js';

/** A file in memory. With a `base` it starts as that file, which it never writes to. */
class MemoryFile implements StorageFile {
  readonly #pages = new Map<number, Uint8Array>();
  readonly #base: StorageFile | undefined;
  #size: number;

  constructor(base?: StorageFile) {
    this.#base = base;
    this.#size = base?.size() ?? 0;
  }

  size(): number {
    return this.#size;
  }

  read(target: Uint8Array, position: number): number {
    if (this.#base && this.#pages.size === 0) {
      return this.#base.read(target, position);
    }
    const length = Math.max(0, Math.min(target.length, this.#size - position));
    forEachPiece(target.subarray(0, length), position, (piece, page, offset) => {
      const held = this.#pages.get(page);
      if (held) {
        piece.set(held.subarray(offset, offset + piece.length));
      } else {
        piece.fill(0, this.#base?.read(piece, page * PAGE_SIZE + offset));
      }
    });
    return length;
  }

  write(bytes: Uint8Array, position: number): void {
    forEachPiece(bytes, position, (piece, page, offset) => {
      let held = this.#pages.get(page);
      if (!held) {
        held = new Uint8Array(PAGE_SIZE);
        this.#base?.read(held, page * PAGE_SIZE);
        this.#pages.set(page, held);
      }
      held.set(piece, offset);
    });
    this.#size = Math.max(this.#size, position + bytes.length);
  }

  truncate(size: number): void {
    this.#size = Math.min(this.#size, size);
  }

  sync(): void {}

  release(): void {
    this.#pages.clear();
  }
}

function forEachPiece(
  bytes: Uint8Array,
  position: number,
  visit: (piece: Uint8Array, page: number, offset: number) => void,
): void {
  let done = 0;
  while (done < bytes.length) {
    const offset = (position + done) % PAGE_SIZE;
    const piece = bytes.subarray(done, done + PAGE_SIZE - offset);
    visit(piece, Math.floor((position + done) / PAGE_SIZE), offset);
    done += piece.length;
  }
}

/**
 * Storage whose writes stay in memory. Over a `base`, it lets a reader recover a crashed
 * database with the writer's own code, and change no file.
 */
export function memoryStorage(base?: Storage): Storage {
  const data = new MemoryFile(base?.data);
  return {
    name: base?.name ?? ':memory:',
    logName: base?.logName ?? ':memory:',
    permissions: base?.permissions,
    data,
    openLog: () => base?.openLog(),
    createLog: () => new MemoryFile(),
    removeLog: () => {},
    close: () => {
      data.release();
      base?.close();
    },
  };
}
