import { crc32 } from 'node:zlib';
import type { FileInfo } from '@kit/filehdl';
import type { FileRow } from '../catalog/tables.js';

/** What can be known of a file without reading it. Times are milliseconds since 1970. */
export interface Stamp {
  size: number;
  modified: number | null;
  changed: number | null;
  created: number | null;
  link: number | null;
}

// FAT keeps times in steps of two seconds. Finer ones follow a clock that ticks every few ms.
const COARSE_TICK = 2000;
const FINE_TICK = 20;

export function known(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}

/** A file system can hold times that a `Date` cannot. */
export function timeOf(date: Date | null | undefined): number | null {
  return known(date?.getTime() ?? Number.NaN);
}

export function dateOf(time: number | null): Date | null {
  return time === null ? null : new Date(time);
}

export function stampOf(info: FileInfo): Stamp {
  const changed = timeOf(info.changed);
  return {
    size: info.size,
    modified: timeOf(info.modified),
    changed,
    created: timeOf(info.created),
    // Two disks can give one identity in turn, but hardly with the same time too.
    link: info.hardLinks > 1 ? crc32(`${info.identity}:${changed}`) : null,
  };
}

/** A write in the same tick of the clock as the one before it would leave the times alone. */
export function wasSettled({ changed }: Stamp, read: number): boolean {
  if (changed === null) {
    return false;
  }
  return Math.abs(read - changed) > (changed % 1000 === 0 ? COARSE_TICK : FINE_TICK);
}

/** True if the file cannot have changed since it was read. */
export function isCurrent(row: FileRow, stamp: Stamp): boolean {
  return (
    row.size === stamp.size &&
    timeOf(row.modified) === stamp.modified &&
    timeOf(row.changed) === stamp.changed &&
    wasSettled(stamp, row.read.getTime())
  );
}

const FIELDS = 5;

/** Stamps as one array, which crosses threads several times as fast as objects do. */
export function packStamps(stamps: Stamp[]): Float64Array {
  const numbers = new Float64Array(stamps.length * FIELDS);
  let at = 0;
  for (const { size, modified, changed, created, link } of stamps) {
    numbers[at++] = size;
    numbers[at++] = modified ?? Number.NaN;
    numbers[at++] = changed ?? Number.NaN;
    numbers[at++] = created ?? Number.NaN;
    numbers[at++] = link ?? Number.NaN;
  }
  return numbers;
}

export function unpackStamp(numbers: Float64Array, index: number): Stamp {
  const at = index * FIELDS;
  return {
    size: numbers[at],
    modified: known(numbers[at + 1]),
    changed: known(numbers[at + 2]),
    created: known(numbers[at + 3]),
    link: known(numbers[at + 4]),
  };
}
