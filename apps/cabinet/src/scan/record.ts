import type { Catalog } from '../catalog/catalog.js';
import { type Failure, failureOf, hasVanished, isFailure } from './failure.js';
import type { Fingerprint } from './fingerprint.js';
import type { Listener, Tally } from './listener.js';
import { checkStillMounted } from './listing.js';
import { dateOf, unpackStamp, wasSettled } from './stamp.js';
import type { UnreadFile } from './survey.js';

/** The second half of a scan: stores what was read. */
export class Recorder {
  readonly #catalog: Catalog;
  readonly #listener: Listener;
  readonly #tally: Tally;

  constructor(catalog: Catalog, listener: Listener, tally: Tally) {
    this.#catalog = catalog;
    this.#listener = listener;
    this.#tally = tally;
  }

  record(files: UnreadFile[], results: (Fingerprint | Failure)[]): void {
    this.#catalog.db.transaction(() => {
      for (const [index, file] of files.entries()) {
        const result = results[index];
        const { within } = file;
        if (isFailure(result)) {
          this.#giveUp(file, result);
        } else {
          this.#store(file, result);
        }
        if (--within.remaining === 0) {
          this.#catalog.setDigest(within.visit.folder, within.digest);
        }
      }
    });
  }

  #store(file: UnreadFile, found: Fingerprint): void {
    const listed = unpackStamp(file.within.stamps, file.index);
    const { read, crc32, sha256, stamp = listed } = found;
    const row = {
      folder: file.within.visit.folder.id,
      name: file.name,
      size: stamp.size,
      modified: dateOf(stamp.modified),
      changed: dateOf(stamp.changed),
      created: dateOf(stamp.created),
      read: new Date(read),
      crc32,
      sha256,
      link: stamp.link,
    };
    if (file.id === undefined) {
      this.#catalog.files.add(row);
    } else {
      this.#catalog.files.replace(file.id, row);
    }
    if (
      stamp.size !== listed.size ||
      stamp.changed !== listed.changed ||
      !wasSettled(stamp, read)
    ) {
      file.within.digest = null;
    }
    this.#tally.read++;
    this.#tally.bytes += stamp.size;
  }

  #giveUp({ within, id }: UnreadFile, failure: Failure): void {
    within.digest = null;
    try {
      checkStillMounted(within.visit.path, within.visit.device);
    } catch (error) {
      const folderFailure = failureOf(error);
      if (!hasVanished(folderFailure)) {
        this.#skip(folderFailure);
      }
      return;
    }
    // Its old checksums may no longer be true, and could pass it off as a duplicate. But when a
    // disk is failing, they are all that is left to find a copy by.
    const isDropped = id !== undefined && failure.code !== 'IO_ERROR';
    if (isDropped) {
      this.#catalog.files.delete(id);
    }
    if (!hasVanished(failure)) {
      this.#skip(failure);
    } else if (isDropped) {
      this.#tally.gone++;
    }
  }

  #skip({ message }: Failure): void {
    this.#tally.skipped++;
    this.#listener.skipped(message);
  }
}
