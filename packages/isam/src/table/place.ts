// A cursor's place as text: a version, the kind, a record number and a key, then a checksum that
// also covers the identity of the order.
import { crc32 } from 'node:zlib';
import { badArgument } from '../arguments.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';

const KINDS = ['nowhere', 'entry', 'gap'] as const;
const VERSION = 1;
const CRC_SIZE = 4;

export type PlaceKind = (typeof KINDS)[number];

interface Place {
  kind: PlaceKind;
  id: number;
  key: ByteWriter;
}

function checksum(identity: string, body: Buffer): Buffer {
  const bytes = Buffer.alloc(CRC_SIZE);
  bytes.writeUInt32LE(crc32(body, crc32(identity)));
  return bytes;
}

export function encodePlace(identity: string, { kind, id, key }: Place): string {
  const out = new ByteWriter();
  out.byte(VERSION);
  out.byte(KINDS.indexOf(kind));
  out.varint(id);
  out.appendAll(key.view());
  return out.appendAll(checksum(identity, out.view())).view().toString('base64url');
}

export function decodePlace(identity: string, saved: unknown): Place {
  const bytes = Buffer.from(typeof saved === 'string' ? saved : '', 'base64url');
  const body = bytes.subarray(0, -CRC_SIZE);
  const kind = KINDS[body[1]];
  if (body[0] !== VERSION || !kind || !checksum(identity, body).equals(bytes.subarray(-CRC_SIZE))) {
    throw badArgument('a saved position', 'what save() gave for a cursor in the same order', saved);
  }
  const reader = new ByteReader().open(body, 2, body.length);
  return { kind, id: reader.varint(), key: new ByteWriter().appendAll(reader.rest()) };
}
