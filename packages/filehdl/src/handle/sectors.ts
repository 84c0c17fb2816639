import { aBoolean, type Steps } from '@kit/internal';
import { checkOptions, FileError } from '../errors.js';
import type { Descriptor } from './descriptor.js';
import { checkTransfer } from './transfer.js';

/** The options of `writeSectors`. */
export interface WriteSectorsOptions {
  /** Fill the rest of a last, partial sector with zeros, or leave it as it is. Default: `true`. */
  zeroFill?: boolean;
}

export function* readSectors(
  file: Descriptor,
  target: Uint8Array,
  position: number,
): Steps<number> {
  checkTransfer(target, position);
  const sectorSize = yield* file.sectorSize();
  checkAligned(file, 'position', position, sectorSize);
  checkAligned(file, 'length', target.length, sectorSize);
  const count = yield* file.transferSteps('read', target, position);
  target.fill(0, count);
  return count;
}

export function* writeSectors(
  file: Descriptor,
  bytes: Uint8Array,
  position: number,
  options: WriteSectorsOptions = {},
): Steps<number> {
  checkOptions('writeSectors', options, { zeroFill: aBoolean });
  checkTransfer(bytes, position);
  const sectorSize = yield* file.sectorSize();
  checkAligned(file, 'position', position, sectorSize);
  const whole = bytes.length - (bytes.length % sectorSize);
  if (whole === bytes.length || options.zeroFill === false) {
    return yield* file.transferSteps('write', bytes, position);
  }
  const last = new Uint8Array(sectorSize);
  last.set(bytes.subarray(whole));
  yield* file.transferSteps('write', bytes.subarray(0, whole), position);
  return whole + (yield* file.transferSteps('write', last, position + whole));
}

function checkAligned(file: Descriptor, name: string, value: number, sectorSize: number): void {
  if (value % sectorSize !== 0) {
    const reason = `the ${name} ${value} is not a multiple of its sector size, ${sectorSize}`;
    throw new FileError('MISALIGNED', `cannot move sectors of ${file.path}: ${reason}`);
  }
}
