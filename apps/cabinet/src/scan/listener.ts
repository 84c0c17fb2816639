import type { Folder } from '../catalog/folder-tree.js';

export interface Amount {
  files: number;
  bytes: number;
}

/** Hears of a scan or a check as it goes. */
export interface Listener {
  listing(files: number): void;
  reading(done: Amount, total: Amount): void;
  skipped(message: string): void;
  /** A root or volume was not found, and its records are left as they are. */
  kept(folder: Folder): void;
}

/** What a scan did. The folder now has `read + unchanged` catalogued files, of `bytes` in all. */
export interface Tally {
  read: number;
  unchanged: number;
  gone: number;
  skipped: number;
  bytes: number;
}
