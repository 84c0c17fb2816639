import { defineTable, type Row } from '@kit/isam';

export const CATALOG_VERSION = 1;

/** One row. Its definition never changes, so that any release can read the version. */
export const about = defineTable({ name: 'cabinet', columns: { version: 'integer' } });

/** The parent of `/`, a drive or a share. */
export const NO_PARENT = 0;

/** A tree of names, not whole paths: keys stay short, and overlapping scans share their rows. */
export const folders = defineTable({
  name: 'folders',
  columns: { parent: 'integer', name: 'text' },
  keys: { byParent: { segments: ['parent', 'name'], unique: true } },
});

/** The folders that the user asked to scan, and when the latest scan of each began. */
export const roots = defineTable({
  name: 'roots',
  columns: { folder: 'integer', scanned: 'date' },
  keys: { byFolder: { segments: ['folder'], unique: true } },
});

const fileTime = { type: 'date', nullable: true } as const;

export const files = defineTable({
  name: 'files',
  columns: {
    folder: 'integer',
    name: 'text',
    size: 'integer',
    modified: fileTime,
    changed: fileTime,
    created: fileTime,
    /** When Cabinet began to read the content. */
    read: 'date',
    crc32: 'integer',
    sha256: { type: 'binary', length: 32 },
  },
  keys: {
    byFolder: { segments: ['folder', 'name'], unique: true },
    byContent: { segments: ['size', 'sha256'] },
  },
});

export type FileRow = Row<typeof files>;
