import { spawnSync } from 'node:child_process';

/** The lowest cost, since these tests are not about scrypt. */
export const QUICK = { workFactor: 1 };

export const CHUNK = 65_536;
export const SEALED_CHUNK = CHUNK + 16;

/** The header with a one-digit work factor, and the payload's salt. */
export const PREAMBLE = 149 + 16;

export const ENTRY = new URL('../dist/index.js', import.meta.url).href;

export function pattern(length) {
  return new Uint8Array(length).map((_, index) => index % 251);
}

export function flipped(bytes, at, mask = 1) {
  const copy = Uint8Array.from(bytes);
  copy[at] ^= mask;
  return copy;
}

/** `toEqual` is slow on long arrays. */
export function same(a, b) {
  return Buffer.compare(a, b) === 0;
}

export function codeOf(work) {
  try {
    work();
    return 'no error';
  } catch (error) {
    return error.code;
  }
}

export function has(command, ...args) {
  return spawnSync(command, args).status === 0;
}
