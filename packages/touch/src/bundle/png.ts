const SIGNATURE = '\x89PNG\r\n\x1a\n';

export interface Size {
  width: number;
  height: number;
}

/** `undefined` if it is not a PNG, or stops short of its last chunk. */
export function pngSize(bytes: Uint8Array): Size | undefined {
  const textAt = (at: number, length: number): string =>
    String.fromCharCode(...bytes.subarray(at, at + length));
  if (textAt(0, 8) !== SIGNATURE || textAt(12, 4) !== 'IHDR') {
    return undefined;
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  // A chunk is its length, its type, its data and a checksum.
  for (let at = 8; at + 12 <= bytes.length; at += 12 + view.getUint32(at)) {
    if (textAt(at + 4, 4) === 'IEND' && at >= 24) {
      return { width: view.getUint32(16), height: view.getUint32(20) };
    }
  }
  return undefined;
}
