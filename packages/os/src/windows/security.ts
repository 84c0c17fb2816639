import { runAsync, runSync, type Steps } from '@kit/internal';
import { checkArgument, someSystemText } from '../errors.js';
import { loadKoffi } from '../native/koffi.js';
import { callsOf } from '../native/windows.js';
import { Job } from './calls.js';
import { ALL_PARTS, formatSddl, free, PART, parseSddl } from './sddl.js';

// By name, since an owner whom the list shuts out may still change it, but cannot get a handle.
const GET_SECURITY = `uint32_t __stdcall GetNamedSecurityInfoW(str16 path, int type, uint32_t parts,
  void *owner, void *group, void *dacl, void *sacl, _Out_ void **descriptor)`;
const SET_SECURITY = `uint32_t __stdcall SetNamedSecurityInfoW(str16 path, int type, uint32_t parts,
  void *owner, void *group, void *dacl, void *sacl)`;
const CREATE_DIRECTORY = 'int __stdcall CreateDirectoryW(str16 path, void *security)';

const SE_FILE_OBJECT = 1;
const PROTECTED_DACL = 0x8000_0000;
const UNPROTECTED_DACL = 0x2000_0000;

/** Where SECURITY_DESCRIPTOR_RELATIVE has its flags, and the offset of each part. */
const HEADER = { control: 2, owner: 4, group: 8, dacl: 16 };
const CONTROL = { hasDacl: 0x4, hasSacl: 0x10, isProtected: 0x1000 };

const callSecurity = callsOf('advapi32.dll');

function* getSteps(path: string): Steps<string> {
  const job = new Job('read the security descriptor of', path);
  const descriptor = [null];
  const results = [null, null, null, null, descriptor];
  job.check(yield* callSecurity(GET_SECURITY, job.path, SE_FILE_OBJECT, ALL_PARTS, ...results));
  try {
    return formatSddl(job, descriptor[0]);
  } finally {
    free(descriptor[0]);
  }
}

/** The owner, group and access control list of a file or directory, in SDDL. */
export function securityDescriptor(path: string): Promise<string> {
  return runAsync(getSteps(path));
}

/** The blocking form of {@link securityDescriptor}. */
export function securityDescriptorSync(path: string): string {
  return runSync(getSteps(path));
}

function* setSteps(path: string, sddl: string): Steps<void> {
  checkArgument('the security descriptor', sddl, someSystemText);
  const job = new Job('set the security descriptor of', path);
  const descriptor = parseSddl(job, sddl);
  const control = descriptor.readUInt16LE(HEADER.control);
  if (control & CONTROL.hasSacl) {
    throw job.error('UNSUPPORTED', 'kit sets no audit rules or labels, so leave out the part S:');
  }
  const [owner, group, dacl] = [HEADER.owner, HEADER.group, HEADER.dacl]
    .map((field) => descriptor.readUInt32LE(field))
    .map((offset) => (offset === 0 ? null : descriptor.subarray(offset)));
  let parts = (owner ? PART.owner : 0) + (group ? PART.group : 0);
  if (control & CONTROL.hasDacl) {
    parts += PART.dacl + (control & CONTROL.isProtected ? PROTECTED_DACL : UNPROTECTED_DACL);
  }
  const given = [owner, group, dacl, null];
  job.check(yield* callSecurity(SET_SECURITY, job.path, SE_FILE_OBJECT, parts, ...given));
}

/** Replaces the parts that `sddl` has, of `O:`, `G:` and `D:`. What a directory holds inherits them. */
export function setSecurityDescriptor(path: string, sddl: string): Promise<void> {
  return runAsync(setSteps(path, sddl));
}

/** The blocking form of {@link setSecurityDescriptor}. */
export function setSecurityDescriptorSync(path: string, sddl: string): void {
  runSync(setSteps(path, sddl));
}

/** SECURITY_ATTRIBUTES. koffi keeps each type for good, so it is made once. */
let attributesType: ReturnType<ReturnType<typeof loadKoffi>['struct']> | undefined;

function* makeSteps(path: string, sddl: string): Steps<void> {
  checkArgument('the security descriptor', sddl, someSystemText);
  const job = new Job('make', path);
  const koffi = loadKoffi('call Windows');
  attributesType ??= koffi.struct({ size: 'uint32_t', descriptor: 'void *', isInherited: 'int' });
  const type = attributesType;
  const attributes = { size: koffi.sizeof(type), descriptor: parseSddl(job, sddl), isInherited: 0 };
  yield* job.kernel(CREATE_DIRECTORY, [job.path, koffi.as(attributes, koffi.pointer(type))]);
}

/**
 * Makes a directory that has this security descriptor from its first moment.
 *
 * @throws {OsError} `ALREADY_EXISTS`, since one that is there may be someone else's.
 * @example
 * await makeSecureDir(path, 'D:P(A;OICI;FA;;;OW)'); // only its owner may use it
 */
export function makeSecureDir(path: string, sddl: string): Promise<void> {
  return runAsync(makeSteps(path, sddl));
}

/** The blocking form of {@link makeSecureDir}. */
export function makeSecureDirSync(path: string, sddl: string): void {
  runSync(makeSteps(path, sddl));
}
