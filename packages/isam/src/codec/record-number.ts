// A record number is a lead byte, 1nnnxxxx, then n bytes of seven bits each. The bytes sort as
// the numbers do, and as only the lead has its top bit set, one can be found from its end too.
import { damaged } from '../errors.js';
import type { ByteWriter } from '../storage/byte-writer.js';

export const MAX_RECORD_NUMBER_SIZE = 8;

export function writeRecordNumber(out: ByteWriter, id: number): ByteWriter {
  let groups = 0;
  for (let limit = 16; id >= limit; limit *= 128) {
    groups++;
  }
  const bytes = out.reserve(groups + 1);
  let rest = id;
  for (let at = out.length + groups; at > out.length; at--) {
    bytes[at] = rest & 0x7f;
    rest = Math.floor(rest / 128);
  }
  bytes[out.length] = 0x80 | (groups << 4) | rest;
  out.length += groups + 1;
  return out;
}

export function recordNumberSize(lead: number): number {
  return 1 + ((lead >> 4) & 7);
}

/** Where the record number that `bytes[start..end)` ends with starts. */
export function recordNumberStart(bytes: Buffer, start: number, end: number): number {
  let lead = end - 1;
  while (lead >= start && bytes[lead] < 0x80) {
    lead--;
  }
  if (lead < start || recordNumberSize(bytes[lead]) !== end - lead) {
    throw damaged('a record number is malformed');
  }
  return lead;
}

/** The record number that `bytes[start..end)` ends with. */
export function lastRecordNumber(bytes: Buffer, start: number, end: number): number {
  const lead = recordNumberStart(bytes, start, end);
  let id = bytes[lead] & 0x0f;
  for (let at = lead + 1; at < end; at++) {
    id = id * 128 + bytes[at];
  }
  return id;
}
