import { fromWtf8, writeWtf8 } from '@kit/internal';
import { type Codec, createResultSet, type ResultSet, type ResultSetOptions } from '@kit/resultset';
import type { FileRow } from '../catalog/tables.js';

/** What is shown of a file. A time that is not known is NaN. */
export interface FileRecord {
  id: number;
  folder: number;
  name: string;
  size: number;
  modified: number;
  created: number;
  crc32: number;
  sha256: Uint8Array;
}

export function recordOf(row: FileRow): FileRecord {
  const { id, folder, name, size, crc32, sha256 } = row;
  const modified = row.modified?.getTime() ?? Number.NaN;
  const created = row.created?.getTime() ?? Number.NaN;
  return { id, folder, name, size, modified, created, crc32, sha256 };
}

// An entry is its sort key, a zero, the name, and then these fields at fixed places from its end.
const TAIL = {
  nameSize: 0,
  id: 4,
  folder: 12,
  size: 20,
  modified: 28,
  created: 36,
  crc32: 44,
  sha256: 48,
  length: 80,
};

function codecFor(keyOf: (file: FileRecord) => string): Codec<FileRecord> {
  return {
    encode(file) {
      const key = `${keyOf(file)}\0`;
      const nameSize = Buffer.byteLength(file.name);
      const tail = Buffer.byteLength(key) + nameSize;
      const bytes = Buffer.allocUnsafe(tail + TAIL.length);
      writeWtf8(bytes, 0, key + file.name);
      bytes.writeUInt32BE(nameSize, tail + TAIL.nameSize);
      bytes.writeDoubleBE(file.id, tail + TAIL.id);
      bytes.writeDoubleBE(file.folder, tail + TAIL.folder);
      bytes.writeDoubleBE(file.size, tail + TAIL.size);
      bytes.writeDoubleBE(file.modified, tail + TAIL.modified);
      bytes.writeDoubleBE(file.created, tail + TAIL.created);
      bytes.writeUInt32BE(file.crc32, tail + TAIL.crc32);
      bytes.set(file.sha256, tail + TAIL.sha256);
      return bytes;
    },
    decode(entry) {
      const bytes = Buffer.from(entry.buffer, entry.byteOffset, entry.length);
      const tail = bytes.length - TAIL.length;
      return {
        id: bytes.readDoubleBE(tail + TAIL.id),
        folder: bytes.readDoubleBE(tail + TAIL.folder),
        name: fromWtf8(bytes, tail - bytes.readUInt32BE(tail + TAIL.nameSize), tail),
        size: bytes.readDoubleBE(tail + TAIL.size),
        modified: bytes.readDoubleBE(tail + TAIL.modified),
        created: bytes.readDoubleBE(tail + TAIL.created),
        crc32: bytes.readUInt32BE(tail + TAIL.crc32),
        sha256: entry.subarray(tail + TAIL.sha256),
      };
    },
  };
}

/** Any number of files, in bounded memory, ordered by the code points of their keys. */
export function sortedFiles(
  keyOf: (file: FileRecord) => string,
  options: Pick<ResultSetOptions<FileRecord>, 'memoryLimit' | 'encryptTemp'>,
): ResultSet<FileRecord> {
  return createResultSet({ ...options, codec: codecFor(keyOf), dropDuplicates: false });
}
