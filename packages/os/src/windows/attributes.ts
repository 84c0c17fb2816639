import {
  aBoolean,
  aDate,
  anIntegerBetween,
  type Rule,
  runAsync,
  runSync,
  type Steps,
} from '@kit/internal';
import { checkArgument, checkOptions } from '../errors.js';
import { closeHandle, Job } from './calls.js';

/** The attributes that Windows keeps for a file or directory. */
export interface WindowsAttributes {
  readOnly: boolean;
  hidden: boolean;
  system: boolean;
  /** It has changed since a backup program last cleared this. */
  archive: boolean;
  temporary: boolean;
  notIndexed: boolean;
  /** All of them, as `FILE_ATTRIBUTE_` bits. A ZIP file stores the lowest byte. */
  bits: number;
}

/** One that is left out stays as it is, or with `bits` is taken from those. */
export type WindowsAttributeChanges = Partial<WindowsAttributes>;

const GET_ATTRIBUTES = 'int32_t __stdcall GetFileAttributesW(str16 path)';
const SET_ATTRIBUTES = 'int __stdcall SetFileAttributesW(str16 path, uint32_t attributes)';
const SET_TIMES = `int __stdcall SetFileTime(intptr_t handle, void *created, void *accessed,
  void *modified)`;

const INVALID_ATTRIBUTES = -1;
const FILE_WRITE_ATTRIBUTES = 0x100;
/** What stands for no attributes, since 0 would mean no change. */
const NORMAL = 0x80;

const BITS = {
  readOnly: 0x1,
  hidden: 0x2,
  system: 0x4,
  archive: 0x20,
  temporary: 0x100,
  notIndexed: 0x2000,
};
const NAMES = Object.keys(BITS) as (keyof typeof BITS)[];
const SETTABLE = Object.values(BITS).reduce((all, bit) => all | bit);

const RULES = {
  ...Object.fromEntries(NAMES.map((name) => [name, aBoolean])),
  bits: anIntegerBetween(0, 0xffff_ffff),
};

/** A FILETIME counts tenths of a microsecond from here, and its 0 means no change. */
const WINDOWS_EPOCH = Date.UTC(1601, 0);
const LAST_TIME = Date.UTC(30_828, 0);

const aWindowsTime: Rule = {
  expected: 'a Date after 1600 and before the year 30828',
  accepts: (value) =>
    aDate.accepts(value) && Number(value) > WINDOWS_EPOCH && Number(value) < LAST_TIME,
};

function* getSteps(path: string): Steps<WindowsAttributes> {
  const job = new Job('read the attributes of', path);
  const bits = yield* job.kernel(GET_ATTRIBUTES, [job.path], INVALID_ATTRIBUTES);
  const flags = Object.fromEntries(NAMES.map((name) => [name, (bits & BITS[name]) !== 0]));
  return { ...flags, bits: bits >>> 0 } as WindowsAttributes;
}

/** Reads the attributes of a file, a directory or a link itself. */
export function windowsAttributes(path: string): Promise<WindowsAttributes> {
  return runAsync(getSteps(path));
}

/** The blocking form of {@link windowsAttributes}. */
export function windowsAttributesSync(path: string): WindowsAttributes {
  return runSync(getSteps(path));
}

function* setSteps(path: string, changes: WindowsAttributeChanges): Steps<void> {
  checkOptions('setWindowsAttributes', changes, RULES);
  const job = new Job('set the attributes of', path);
  const old = yield* job.kernel(GET_ATTRIBUTES, [job.path], INVALID_ATTRIBUTES);
  // The rest, such as "offline" and "pinned", belong to the programs that keep the file's content.
  let bits = (old & ~SETTABLE & ~NORMAL) | ((changes.bits ?? old) & SETTABLE);
  for (const name of NAMES.filter((one) => changes[one] !== undefined)) {
    bits = changes[name] ? bits | BITS[name] : bits & ~BITS[name];
  }
  yield* job.kernel(SET_ATTRIBUTES, [job.path, bits >>> 0 || NORMAL]);
}

/** Changes the attributes that are given. Of `bits`, only those with a name count. */
export function setWindowsAttributes(
  path: string,
  changes: WindowsAttributeChanges,
): Promise<void> {
  return runAsync(setSteps(path, changes));
}

/** The blocking form of {@link setWindowsAttributes}. */
export function setWindowsAttributesSync(path: string, changes: WindowsAttributeChanges): void {
  runSync(setSteps(path, changes));
}

export function toFileTime(time: Date): BigUint64Array {
  return BigUint64Array.of(BigInt(time.getTime() - WINDOWS_EPOCH) * 10_000n);
}

function* creationSteps(path: string, time: Date): Steps<void> {
  checkArgument('the time', time, aWindowsTime);
  const job = new Job('set the creation time of', path);
  const handle = yield* job.open(FILE_WRITE_ATTRIBUTES);
  try {
    yield* job.kernel(SET_TIMES, [handle, toFileTime(time), null, null]);
  } finally {
    closeHandle(handle);
  }
}

/** Sets what `fileInfo` of `@kit/filehdl` gives as `created`. The other times stay. */
export function setCreationTime(path: string, time: Date): Promise<void> {
  return runAsync(creationSteps(path, time));
}

/** The blocking form of {@link setCreationTime}. */
export function setCreationTimeSync(path: string, time: Date): void {
  runSync(creationSteps(path, time));
}
