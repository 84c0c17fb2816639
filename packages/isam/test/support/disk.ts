// A disk that tells written bytes from synced ones, so a test can see what a power cut leaves.

import { openStorage } from '../../src/api/open.js';
import { IsamError } from '../../src/errors.js';

const SECTOR = 512;

export const CHANGING_CALLS = ['write', 'sync', 'truncate', 'createLog', 'removeLog'];

class Content {
  constructor(bytes = Buffer.alloc(0)) {
    this.bytes = Buffer.from(bytes);
    this.size = bytes.length;
  }

  apply({ bytes, position, size }) {
    if (!bytes) {
      this.size = Math.min(this.size, size);
      this.bytes.fill(0, this.size);
      return;
    }
    this.size = Math.max(this.size, position + bytes.length);
    if (this.size > this.bytes.length) {
      this.bytes = Buffer.concat([this.bytes], this.size * 2);
    }
    this.bytes.set(bytes, position);
  }

  view() {
    return this.bytes.subarray(0, this.size);
  }
}

/** The sectors of a write that reach the disk, the last of them perhaps in part. */
function tear({ bytes, position }, random) {
  const pieces = [];
  for (let start = 0; start < bytes.length; start += SECTOR) {
    if (random.chance(0.7)) {
      const length = random.chance(0.1) ? random.below(SECTOR) : SECTOR;
      pieces.push({ bytes: bytes.subarray(start, start + length), position: position + start });
    }
  }
  return pieces;
}

class File {
  unsynced = [];

  constructor(disk, name, bytes) {
    Object.assign(this, { disk, name, seen: new Content(bytes), durable: new Content(bytes) });
  }

  size() {
    this.disk.onCall('size');
    return this.seen.size;
  }

  read(target, position) {
    this.disk.onCall('read');
    const part = this.seen.view().subarray(position, position + target.length);
    target.set(part);
    return part.length;
  }

  write(bytes, position) {
    try {
      this.disk.onCall('write');
    } catch (error) {
      this.change({ bytes: Buffer.from(bytes.subarray(0, bytes.length >> 1)), position });
      throw error;
    }
    this.change({ bytes: Buffer.from(bytes), position });
  }

  truncate(size) {
    this.disk.onCall('truncate');
    this.change({ size });
  }

  sync() {
    try {
      this.disk.onCall('sync');
    } catch (error) {
      // As on Linux: the writes still show, but no later sync will store them.
      this.unsynced = [];
      throw error;
    }
    for (const change of this.unsynced.splice(0)) {
      this.durable.apply(change);
    }
  }

  change(change) {
    this.seen.apply(change);
    this.unsynced.push(change);
  }

  /** Each unsynced write is dropped, torn or kept, in any order. */
  afterPowerCut(random) {
    const content = new Content(this.durable.view());
    const changes = [...this.unsynced];
    const fates = random.pick([['keep'], ['drop'], ['keep', 'keep', 'drop', 'tear']]);
    while (changes.length > 0) {
      const [change] = changes.splice(random.chance(0.8) ? 0 : random.below(changes.length), 1);
      const fate = random.pick(fates);
      const kept = fate === 'tear' && change.bytes ? tear(change, random) : [change];
      for (const piece of fate === 'drop' ? [] : kept) {
        content.apply(piece);
      }
    }
    return content.view();
  }
}

export class Disk {
  name = 'disk.kit';
  logName = 'disk.kit-log';
  /** Runs before each call takes effect, and may throw to fail it. */
  onCall = (_kind) => {};

  constructor(data, log) {
    this.data = new File(this, 'data', data);
    this.log = log && new File(this, 'log', log);
    // The log as the directory on disk knows it. Removing one is not synced.
    this.durableLog = this.log;
  }

  openLog() {
    this.onCall('openLog');
    return this.log;
  }

  createLog() {
    this.onCall('createLog');
    if (this.log) {
      throw new Error('the log already exists');
    }
    this.log = new File(this, 'log');
    this.durableLog = this.log;
    return this.log;
  }

  removeLog() {
    this.onCall('removeLog');
    this.log = undefined;
  }

  close() {}

  open(options = {}) {
    return openStorage(this, { cacheSize: 0, ...options });
  }

  afterPowerCut(random) {
    const log = random.pick([this.log, this.durableLog]);
    return new Disk(this.data.afterPowerCut(random), log?.afterPowerCut(random));
  }
}

export function diskFull() {
  return new IsamError('DISK_FULL', 'the disk is full');
}
