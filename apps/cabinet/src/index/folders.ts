import type { Catalog } from '../catalog/catalog.js';
import { type Folder, type FolderTree, subtree } from '../catalog/folder-tree.js';

/** Numbers the folders depth first, so that all beneath one have the ranks just after its own. */
export class RankedFolders {
  readonly tree: FolderTree;
  readonly byRank: Folder[];
  readonly sources: { folder: Folder; scanned: Date | undefined }[];
  /** By rank: the rank after the last folder beneath it. */
  readonly ends: Uint32Array;
  /** By rank: the files in all folders of lower rank, and their size. */
  readonly #filesBefore: Float64Array;
  readonly #bytesBefore: Float64Array;
  readonly #ranks = new Map<number, number>();

  constructor(catalog: Catalog) {
    this.tree = catalog.tree;
    this.byRank = [...subtree(catalog.tree.top)];
    this.sources = catalog
      .sources()
      .map((folder) => ({ folder, scanned: catalog.roots.get(folder)?.scanned }));
    const count = this.byRank.length;
    this.#filesBefore = new Float64Array(count + 1);
    this.#bytesBefore = new Float64Array(count + 1);
    this.ends = new Uint32Array(count);
    for (const [rank, { id }] of this.byRank.entries()) {
      this.#ranks.set(id, rank);
    }
    for (let rank = count - 1; rank >= 0; rank--) {
      this.ends[rank] ||= rank + 1;
      const { parent } = this.byRank[rank];
      if (parent) {
        this.ends[this.rankOf(parent.id)] ||= this.ends[rank];
      }
    }
  }

  rankOf(id: number): number {
    return this.#ranks.get(id) ?? this.rankOf(this.tree.get(id).id);
  }

  /** Takes each file's folder rank and size. */
  addUp(ranks: Uint32Array, sizes: Float64Array): void {
    for (let position = 0; position < ranks.length; position++) {
      this.#filesBefore[ranks[position] + 1]++;
      this.#bytesBefore[ranks[position] + 1] += sizes[position];
    }
    for (let rank = 1; rank < this.#filesBefore.length; rank++) {
      this.#filesBefore[rank] += this.#filesBefore[rank - 1];
      this.#bytesBefore[rank] += this.#bytesBefore[rank - 1];
    }
  }

  /** What is in a folder, and unless `isShallow` beneath it. `first` is its place in path order. */
  contents(folder: Folder, isShallow = false): { first: number; files: number; bytes: number } {
    const rank = this.rankOf(folder.id);
    const end = isShallow ? rank + 1 : this.ends[rank];
    return {
      first: this.#filesBefore[rank],
      files: this.#filesBefore[end] - this.#filesBefore[rank],
      bytes: this.#bytesBefore[end] - this.#bytesBefore[rank],
    };
  }
}
