import { readdirSync, readlinkSync } from 'node:fs';
import { tempDir } from '@kit/internal/testing';
import { onTestFinished } from 'vitest';
import { createResultSet } from '../src/index.js';

export const ENTRY = new URL('../dist/index.js', import.meta.url).href;

/** Limits at which the same entries stay in memory, merge once, and merge in passes. */
export const LIMITS = [2 ** 26, 200_000, 3000];

export function filled(entries, options = {}) {
  const set = createResultSet({ tempDir: tempDir(), ...options });
  onTestFinished(() => set.close());
  for (const entry of entries) {
    set.add(entry);
  }
  return set;
}

export function finalized(entries, options) {
  const set = filled(entries, options);
  set.finalize();
  return set;
}

export function hexOf(entries) {
  return Array.from(entries, (entry) => Buffer.from(entry).toString('hex'));
}

/** `count` distinct, padded numbers, which sort as they count. */
export function labels(count) {
  return Array.from({ length: count }, (_, index) => String(index).padStart(12, '0'));
}

export function shuffled(items) {
  const PRIME = 7919;
  return items.map((_, index) => items[(index * PRIME) % items.length]);
}

/** Paths that reach the files which this process has open in a folder, on Linux. */
export function openIn(folder) {
  return readdirSync('/proc/self/fd')
    .map((fd) => `/proc/self/fd/${fd}`)
    .filter((path) => {
      try {
        return readlinkSync(path).startsWith(`${folder}/`);
      } catch {
        // The listing's own descriptor has gone.
        return false;
      }
    });
}
