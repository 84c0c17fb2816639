// Makes a table whose rows have been rescued consistent again.
import { BlobHandle } from '../../codec/blob.js';
import { lastRecordNumber, recordNumberStart } from '../../codec/record-number.js';
import { IsamError } from '../../errors.js';
import { ByteWriter } from '../../storage/byte-writer.js';
import { NumberSet } from '../../storage/number-set.js';
import { buildNow, suspend } from '../../table/key-building.js';
import type { LiveTable } from '../../table/live-table.js';
import { TreeCursor } from '../../tree/cursor.js';
import { seeking } from '../../tree/forest.js';
import type { Problems } from '../../tree/problems.js';
import { RangeWalk } from '../../tree/range.js';

/** Empties the blobs that lack a part, and removes the parts that no row has. */
export function mendBlobs(table: LiveTable, problems: Problems): void {
  const { rows, blobs } = table.parts;
  const { forest } = table.home;
  if (!blobs) {
    return;
  }
  const kept = new NumberSet();
  let highest = blobs.tree.root.sequence;
  const encoded = new ByteWriter();
  for (const [id, row] of rows.records()) {
    const values = rows.codec.prepareStored(row, id);
    for (const { index, nullable, label } of rows.codec.columns) {
      const blob = values[index];
      if (!(blob instanceof BlobHandle)) {
        continue;
      }
      const number = BlobHandle.numberOf(blob);
      highest = Math.max(highest, number);
      if (!kept.has(number) && blobs.isWhole(blob)) {
        kept.add(number);
        continue;
      }
      problems.add(
        `in row ${id}, the blob ${label} is lost, and is now ${nullable ? 'null' : 'empty'}`,
      );
      values[index] = nullable ? null : new BlobHandle(blobs, number, 0);
      rows.codec.encode(encoded, values);
      rows.seek(id);
      forest.put(rows.cursor, rows.key, encoded);
    }
  }
  forest.setSequence(blobs.tree, highest);
  const walk = new RangeWalk(new TreeCursor(blobs.tree));
  while (walk.step()) {
    const { bytes, length } = walk.key;
    if (!kept.has(lastRecordNumber(bytes, 0, recordNumberStart(bytes, 0, length)))) {
      forest.remove(seeking(blobs.tree, walk.key), walk.key);
    }
  }
}

/** A key that the rows no longer suit is left suspended, so that the rows can still be had. */
export function rebuildKeys(table: LiveTable, problems: Problems): void {
  for (const index of table.parts.offline) {
    try {
      const isWanted = table.stateOf(index) === 'unbuilt' && !index.isComputed;
      buildNow(table, isWanted ? [index] : []);
    } catch (error) {
      if (!(error instanceof IsamError && ['DUPLICATE_KEY', 'KEY_TOO_LONG'].includes(error.code))) {
        throw error;
      }
      problems.add(`key ${index.codec.label} is suspended: ${error.message}`);
      suspend(index);
    }
  }
}
