// Security descriptors, between their text and the bytes of their self-relative form.
import { loadKoffi } from '../native/koffi.js';
import { wideText, windowsFunction } from '../native/windows.js';
import type { Job } from './calls.js';

const FROM_TEXT = `int __stdcall ConvertStringSecurityDescriptorToSecurityDescriptorW(str16 text,
  uint32_t revision, _Out_ void **descriptor, void *size)`;
const TO_TEXT = `int __stdcall ConvertSecurityDescriptorToStringSecurityDescriptorW(void *descriptor,
  uint32_t revision, uint32_t parts, _Out_ void **text, void *length)`;
const LOCAL_FREE = 'void *__stdcall LocalFree(void *memory)';

const REVISION = 1;

/** The bits of SECURITY_INFORMATION. */
export const PART = { owner: 0x1, group: 0x2, dacl: 0x4 };
export const ALL_PARTS = PART.owner | PART.group | PART.dacl;

export function free(pointer: unknown): void {
  windowsFunction('kernel32.dll', LOCAL_FREE)(pointer);
}

/** Copies what Windows has allocated, and frees it. */
function take(pointer: unknown, size: number): Buffer {
  try {
    return Buffer.from(loadKoffi('call Windows').decode(pointer, 'uint8_t', size));
  } finally {
    free(pointer);
  }
}

export function parseSddl(job: Job, text: string): Buffer {
  const [descriptor, size] = [[null], new Uint32Array(1)];
  if (!windowsFunction('advapi32.dll', FROM_TEXT)(text, REVISION, descriptor, size)) {
    throw job.error('INVALID_ARGUMENT', 'the security descriptor is not SDDL, or names no account');
  }
  return take(descriptor[0], size[0]);
}

export function formatSddl(job: Job, descriptor: unknown): string {
  const [text, length] = [[null], new Uint32Array(1)];
  if (!windowsFunction('advapi32.dll', TO_TEXT)(descriptor, REVISION, ALL_PARTS, text, length)) {
    throw job.error('IO_ERROR', 'Windows cannot write its security descriptor as text');
  }
  return wideText(take(text[0], length[0] * 2));
}
