import { defineTable, type Row } from '@kit/isam';

/** Version 1 lacks the columns marked "Since 2". It is read as it is, and a writer migrates it. */
export const CATALOG_VERSION = 2;

/** One row. Its definition never changes, so that any release can read the version. */
export const about = defineTable({ name: 'cabinet', columns: { version: 'integer' } });

const optionalText = { type: 'text', nullable: true } as const;

/** A tree of names, not whole paths: keys stay short, and overlapping scans share their rows. */
export const folders = defineTable({
  name: 'folders',
  columns: {
    /** 0 for `/`, a drive or a share. */
    parent: 'integer',
    name: 'text',
    /**
     * Since 2. Which volume is mounted here, or '' for an ordinary folder. Disks that take turns at
     * one mount point have a row each.
     */
    volume: optionalText,
    /** Since 2. The volume's name, for people. */
    label: optionalText,
    /** Since 2. Of the listing that the folder's file rows are known to agree with. */
    digest: optionalText,
  },
});

/** The folders that the user asked to scan. */
export const roots = defineTable({
  name: 'roots',
  columns: {
    folder: 'integer',
    /** When the latest scan began. */
    scanned: 'date',
    /** Since 2. Its patterns, as an array of text. */
    ignore: { type: 'json', nullable: true },
    /** Since 2. Tells the directory from another that takes its name. */
    mark: optionalText,
  },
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
    /** Since 2. Equal for hard links to one file, and missing if it has only one name. */
    link: { type: 'integer', nullable: true },
  },
  keys: { byFolder: { segments: ['folder', 'name'], unique: true } },
});

export type FileRow = Row<typeof files>;
export type FolderRow = Row<typeof folders>;
