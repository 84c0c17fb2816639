/** Memory, with a view that reads four bytes at a time. */
export class Memory {
  readonly bytes: Buffer;
  readonly view: DataView;

  constructor(size: number) {
    this.bytes = Buffer.allocUnsafeSlow(size);
    this.view = new DataView(this.bytes.buffer, 0, size);
  }

  /** This memory if it has `size` bytes, or else new memory that does. */
  atLeast(size: number): Memory {
    return size <= this.bytes.length ? this : new Memory(size);
  }
}

export const NO_MEMORY = new Memory(0);

/** Where an entry lies. One span is pointed at entry after entry, so none needs an object. */
export class Span {
  memory = NO_MEMORY;
  start = 0;
  end = 0;
  /** The decoded entry, where a caller's comparison needs it. */
  value: unknown;

  get length(): number {
    return this.end - this.start;
  }

  point(memory: Memory, start: number, end: number): this {
    this.memory = memory;
    this.start = start;
    this.end = end;
    return this;
  }
}

/** A span with memory of its own, for an entry that must outlast the place it came from. */
export class KeptSpan extends Span {
  keep(entry: Span): this {
    this.point(this.memory.atLeast(entry.length), 0, entry.length);
    copySpan(entry, this.memory, 0);
    this.value = entry.value;
    return this;
  }

  keepBytes(bytes: Uint8Array): this {
    this.point(this.memory.atLeast(bytes.length), 0, bytes.length);
    this.memory.bytes.set(bytes);
    return this;
  }
}

// Up to this length a loop beats the call into Node.
const LONGEST_LOOP = 256;

export function copySpan({ memory, start, end }: Span, target: Memory, at: number): void {
  if (end - start > LONGEST_LOOP) {
    memory.bytes.copy(target.bytes, at, start, end);
    return;
  }
  const from = memory.view;
  const to = target.view;
  const shift = at - start;
  let offset = start;
  for (; offset + 16 <= end; offset += 16) {
    to.setInt32(offset + shift, from.getInt32(offset, true), true);
    to.setInt32(offset + shift + 4, from.getInt32(offset + 4, true), true);
    to.setInt32(offset + shift + 8, from.getInt32(offset + 8, true), true);
    to.setInt32(offset + shift + 12, from.getInt32(offset + 12, true), true);
  }
  for (; offset + 4 <= end; offset += 4) {
    to.setInt32(offset + shift, from.getInt32(offset, true), true);
  }
  for (; offset < end; offset++) {
    to.setUint8(offset + shift, from.getUint8(offset));
  }
}

/** Compares unsigned bytes, past the first `skip`, which are known to be equal. */
export function compareSpans(a: Span, b: Span, skip: number): number {
  const first = a.memory.view;
  const second = b.memory.view;
  const shared = Math.min(a.length, b.length);
  let index = skip;
  while (
    index + 4 <= shared &&
    first.getInt32(a.start + index) === second.getInt32(b.start + index)
  ) {
    index += 4;
  }
  for (; index < shared; index++) {
    const difference = first.getUint8(a.start + index) - second.getUint8(b.start + index);
    if (difference !== 0) {
      return difference;
    }
  }
  return a.length - b.length;
}
