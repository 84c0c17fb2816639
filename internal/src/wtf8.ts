// WTF-8 is UTF-8 that also encodes lone surrogates, so every JavaScript string has its own bytes,
// and the bytes sort by code point.

const LONE_SURROGATES = /[\ud800-\udfff]/gu;
const SURROGATE_LEAD = 0xed;

export function toWtf8(text: string): Buffer {
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text));
  writeWtf8(bytes, 0, text);
  return bytes;
}

/** Needs room for `Buffer.byteLength(text)` bytes. */
export function writeWtf8(bytes: Buffer, at: number, text: string): void {
  // Node writes U+FFFD for a lone surrogate, which has the same length; we patch those.
  bytes.write(text, at);
  if (text.isWellFormed()) {
    return;
  }
  let inText = 0;
  let inBytes = at;
  for (const { index } of text.matchAll(LONE_SURROGATES)) {
    inBytes += Buffer.byteLength(text.slice(inText, index));
    const unit = text.charCodeAt(index);
    bytes[inBytes++] = SURROGATE_LEAD;
    bytes[inBytes++] = 0x80 | ((unit >> 6) & 0x3f);
    bytes[inBytes++] = 0x80 | (unit & 0x3f);
    inText = index + 1;
  }
}

export function fromWtf8(bytes: Buffer, start: number, end: number): string {
  const plain = bytes.toString('utf8', start, end);
  if (!plain.includes('\ufffd')) {
    return plain;
  }
  let text = '';
  let runStart = start;
  for (let at = start; at + 2 < end; at++) {
    if (bytes[at] === SURROGATE_LEAD && bytes[at + 1] >= 0xa0) {
      const unit = 0xd000 | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
      text += bytes.toString('utf8', runStart, at) + String.fromCharCode(unit);
      runStart = at + 3;
    }
  }
  return text + bytes.toString('utf8', runStart, end);
}
