import { clearTimeout, setTimeout } from 'node:timers';

// JavaScript cannot free a block on demand. So that closing and reopening a database does not
// hold two caches until the collector runs, the last block given up is kept for a moment.
const KEPT_MILLISECONDS = 1000;

let spare: ArrayBuffer | undefined;
let expiry: NodeJS.Timeout | undefined;

function dropSpare(): void {
  clearTimeout(expiry);
  spare = undefined;
}

/** A block whose content is arbitrary. */
export function takeMemory(size: number): ArrayBuffer {
  const block = spare?.byteLength === size ? spare : new ArrayBuffer(size);
  dropSpare();
  return block;
}

export function giveUpMemory(block: ArrayBuffer): void {
  dropSpare();
  spare = block;
  expiry = setTimeout(dropSpare, KEPT_MILLISECONDS).unref();
}
