import { fileExistsSync, fileInfoSync } from '@kit/filehdl';
import { hasCode } from '@kit/internal';
import type { Catalog } from '../catalog/catalog.js';
import { type OpenOptions, openCatalogToRead } from '../catalog/open.js';
import { CabinetError, isExpected } from '../errors.js';
import { FileIndex } from './file-index.js';
import { type OnProgress, readContents } from './load.js';

export interface CatalogSource {
  path: string;
  password: string | undefined;
  read(options: OpenOptions): Promise<Catalog>;
}

const POLL_MILLISECONDS = 1000;
// Each page is read once, so a larger cache would only take memory.
const CACHE_SIZE = 2 * 2 ** 20;

/** Something that differs once a scan has written. */
function stateOf(path: string): string {
  const states = [path, `${path}-log`]
    .filter((file) => fileExistsSync(file))
    .map((file) => {
      const { identity, size, changed } = fileInfoSync(file);
      return [identity, size, changed];
    });
  return JSON.stringify(states);
}

/** The index of a catalogue, which it holds open only to load, and loads again after each scan. */
export class LiveIndex {
  /** Rises with each load. */
  generation = 0;
  /** True while a scan runs, and until its results are loaded. */
  isUpdating = false;
  /** Why the last load failed, if it did. */
  problem: string | undefined;
  readonly #source: CatalogSource;
  #index: FileIndex | undefined;
  #state = '';
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  private constructor(source: CatalogSource) {
    this.#source = source;
  }

  static async open(source: CatalogSource, onProgress: OnProgress): Promise<LiveIndex> {
    const live = new LiveIndex(source);
    await live.#load(await source.read({ cacheSize: CACHE_SIZE }), onProgress);
    live.#watch();
    return live;
  }

  get current(): FileIndex {
    if (!this.#index) {
      throw new CabinetError('NO_CATALOG', this.problem ?? 'the catalogue is not loaded');
    }
    return this.#index;
  }

  [Symbol.dispose](): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#index?.close();
  }

  #watch(): void {
    if (!this.#isClosed) {
      this.#timer = setTimeout(() => this.#refresh().then(() => this.#watch()), POLL_MILLISECONDS);
    }
  }

  async #refresh(): Promise<void> {
    const { path, password } = this.#source;
    let state = this.#state;
    try {
      state = stateOf(path);
      if (state !== this.#state) {
        this.isUpdating = true;
        const options = { password, cacheSize: CACHE_SIZE, lockTimeout: 0 };
        await this.#load(openCatalogToRead(path, options));
        this.problem = undefined;
      }
    } catch (error) {
      if (!isExpected(error)) {
        throw error;
      }
      if (hasCode(error, 'CATALOG_BUSY')) {
        return;
      }
      this.problem = error.message;
      this.#state = state;
    }
    this.isUpdating = false;
  }

  async #load(opened: Catalog, onProgress?: OnProgress): Promise<void> {
    using catalog = opened;
    // Under the lock, so no write can come between this and the reading.
    const state = stateOf(this.#source.path);
    const contents = await readContents(catalog, this.#source.password !== undefined, onProgress);
    // The old index goes first, so that the two are never in memory together.
    this.#index?.close();
    this.#index = undefined;
    try {
      this.#index = new FileIndex(contents);
    } catch (error) {
      contents.records.close();
      throw error;
    }
    this.#state = state;
    this.generation++;
  }
}
