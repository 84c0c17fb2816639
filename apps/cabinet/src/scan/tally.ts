/** What a scan did. The folder now has `read + unchanged` catalogued files, of `bytes` in all. */
export interface Tally {
  read: number;
  unchanged: number;
  gone: number;
  skipped: number;
  bytes: number;
}

export interface ReadingProgress {
  files: number;
  totalFiles: number;
  bytes: number;
  totalBytes: number;
}

/** Hears of a scan as it goes. Calls come very often. */
export interface ScanListener {
  listing(files: number): void;
  reading(progress: ReadingProgress): void;
  skipped(error: Error): void;
}
