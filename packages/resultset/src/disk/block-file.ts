import { createScratchFileSync, type FileHandleSync } from '@kit/filehdl';
import { damaged, onDisk } from '../errors.js';
import type { Settings } from '../settings.js';
import { checksum, type Seal, throwawayCipher } from './seals.js';

// A set that is dropped without `close` would otherwise hold its disk space until the process ends.
const abandoned = new FinalizationRegistry<FileHandleSync>((handle) => {
  try {
    handle.close();
  } catch {
    // Nobody is left to tell.
  }
});

/** A file of sealed blocks. */
export class BlockFile {
  readonly seal: Seal;
  /** Where the next block goes. */
  end = 0;
  readonly #handle: FileHandleSync;

  constructor(handle: FileHandleSync, seal: Seal) {
    this.#handle = handle;
    this.seal = seal;
    abandoned.register(this, handle, this);
  }

  /** A file with no name, so that not even a killed process leaves it behind. */
  static scratch({ tempDir, encryptTemp }: Settings): BlockFile {
    const seal = encryptTemp ? throwawayCipher() : checksum;
    return new BlockFile(
      onDisk(() => createScratchFileSync(tempDir)),
      seal,
    );
  }

  get name(): string {
    return this.#handle.path;
  }

  /** Seals the block in place, and writes it. */
  write(block: Buffer, offset: number): void {
    this.seal.close(block, offset);
    onDisk(() => this.#handle.write(block, offset));
    this.end = Math.max(this.end, offset + block.length);
  }

  read(block: Buffer, offset: number): void {
    if (onDisk(() => this.#handle.read(block, offset)) < block.length) {
      throw damaged(this.name, `it ends before the block at byte ${offset} does`);
    }
    if (!this.seal.open(block, offset)) {
      throw damaged(this.name, `the block at byte ${offset} fails its checksum`);
    }
  }

  close(): void {
    abandoned.unregister(this);
    onDisk(() => this.#handle.close());
  }
}
