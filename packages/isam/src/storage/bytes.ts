// Little-endian fields and byte runs, without the range checks and views that Buffer adds.

export function getUint16(bytes: Buffer, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

export function setUint16(bytes: Buffer, at: number, value: number): void {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
}

export function getInt32(bytes: Buffer, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

export function setInt32(bytes: Buffer, at: number, value: number): void {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
  bytes[at + 2] = value >> 16;
  bytes[at + 3] = value >> 24;
}

const THREE_BYTES = 2 ** 24;

function getUint24(bytes: Buffer, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
}

export function getUint48(bytes: Buffer, at: number): number {
  return getUint24(bytes, at) + getUint24(bytes, at + 3) * THREE_BYTES;
}

export function setUint48(bytes: Buffer, at: number, value: number): void {
  setInt32(bytes, at, value | 0);
  setUint16(bytes, at + 4, (value / 2 ** 32) | 0);
}

// Below this length a loop beats making a view for `set`.
const LONGEST_LOOPED_COPY = 64;

export function copyBytes(from: Buffer, start: number, end: number, to: Buffer, at: number): void {
  const length = end - start;
  if (length > LONGEST_LOOPED_COPY) {
    to.set(new Uint8Array(from.buffer, from.byteOffset + start, length), at);
    return;
  }
  for (let offset = 0; offset < length; offset++) {
    to[at + offset] = from[start + offset];
  }
}

/** Compares `bytes[start..end)` with the first `length` bytes of `other`, in byte order. */
export function compareBytes(
  bytes: Buffer,
  start: number,
  end: number,
  other: Buffer,
  length: number,
): number {
  const shared = Math.min(end - start, length);
  for (let offset = 0; offset < shared; offset++) {
    const difference = bytes[start + offset] - other[offset];
    if (difference !== 0) {
      return difference;
    }
  }
  return end - start - length;
}
