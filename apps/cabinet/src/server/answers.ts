// The JSON that the server gives the page. Times are milliseconds since 1970.

export interface Total {
  files: number;
  bytes: number;
}

export interface TypeTotal extends Total {
  /** An extension without its dot, or '' for none. */
  type: string;
}

export interface Source extends Total {
  id: number;
  path: string;
  volume: string | null;
  scanned: number | null;
}

export interface Summary extends Total {
  /** Changes when the catalogue has, and every other answer may be out of date. */
  generation: number;
  isUpdating: boolean;
  problem: string | null;
  groups: number;
  wasted: number;
  sources: Source[];
}

export interface Page<Row> {
  total: number;
  rows: Row[];
}

export interface FileEntry {
  id: number;
  name: string;
  type: string;
  folder: string;
  size: number;
  modified: number | null;
}

export interface Copy {
  id: number;
  path: string;
  volume: string | null;
}

export interface FileDetails extends FileEntry, Copy {
  folderId: number;
  created: number | null;
  crc32: number;
  sha256: string;
  /** The first of the other files with the same content. */
  copies: Page<Copy>;
}

/** A group of duplicates, named after its first file. */
export interface GroupEntry extends FileEntry {
  copies: number;
  wasted: number;
}

export interface FolderTotal extends Total {
  id: number;
  name: string;
}

export interface Space extends FolderTotal {
  /** The folders that lead here from where all the files meet, ending with this one. */
  trail: { id: number; name: string }[];
  /** The largest, each followed down for as long as it holds only one folder. */
  folders: FolderTotal[];
  otherFolders: Total;
  ownFiles: Total;
  types: TypeTotal[];
  otherTypes: Total;
}
