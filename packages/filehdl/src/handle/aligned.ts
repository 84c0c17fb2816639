import { anIntegerBetween, type Rule } from '@kit/internal';
import { checkArgument } from '../errors.js';

// Node's types leave WebAssembly to the DOM's, which this package does not load.
declare const WebAssembly:
  | { Memory: new (limits: { initial: number; maximum: number }) => { buffer: ArrayBuffer } }
  | undefined;

const WASM_PAGE = 65_536;
const ALIGNMENT = 4096;
const LARGEST_BUFFER = 2 ** 31;

// Each memory reserves gigabytes of address space, so small buffers share one.
const SLAB_SIZE = 4 * 2 ** 20;

const A_SIZE: Rule = {
  expected: 'an integer from 0 to 2^31',
  accepts: anIntegerBetween(0, LARGEST_BUFFER).accepts,
};

const alignedMemories = new WeakSet<ArrayBufferLike>();
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/**
 * Zeroed bytes that start on a 4 KiB boundary, which direct I/O moves without a copy. Like a
 * small `Buffer`, the view may share its `buffer` with others.
 */
export function alignedBuffer(size: number): Uint8Array {
  checkArgument('size', size, A_SIZE);
  if (size > SLAB_SIZE / 2) {
    return new Uint8Array(alignedMemory(size), 0, size);
  }
  if (slabUsed + size > slab.byteLength) {
    slab = alignedMemory(SLAB_SIZE);
    slabUsed = 0;
  }
  const bytes = new Uint8Array(slab, slabUsed, size);
  slabUsed += Math.ceil(size / ALIGNMENT) * ALIGNMENT;
  return bytes;
}

export function isAligned(bytes: Uint8Array, sectorSize: number): boolean {
  const isOnBoundary = bytes.byteOffset % Math.min(sectorSize, ALIGNMENT) === 0;
  return isOnBoundary && alignedMemories.has(bytes.buffer);
}

/** A WebAssembly memory is the only kind whose alignment JavaScript can count on. */
function alignedMemory(size: number): ArrayBuffer {
  const pages = Math.ceil(size / WASM_PAGE);
  try {
    if (typeof WebAssembly === 'object') {
      const { buffer } = new WebAssembly.Memory({ initial: pages, maximum: pages });
      alignedMemories.add(buffer);
      return buffer;
    }
  } catch {
    // The address space is limited. Plain memory still works, through the system's cache.
  }
  return new ArrayBuffer(size);
}
