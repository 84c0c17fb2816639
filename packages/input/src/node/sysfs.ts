import { readdirSync, readFileSync, realpathSync } from 'node:fs';

// A device can go at any moment and take its files with it, so a missing file is no error.

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function readBytes(path: string): Uint8Array | undefined {
  return attempt(() => readFileSync(path));
}

export function readText(path: string): string {
  return attempt(() => readFileSync(path, 'utf8').trim()) ?? '';
}

export function readHex(path: string): number {
  return Number.parseInt(readText(path), 16) || 0;
}

/** sysfs prints a bitmap as the machine's words in hex, the highest first. */
export function readBitmap(path: string): number[] {
  const wordSize = /64|s390x/.test(process.arch) ? 64 : 32;
  const words = readText(path).match(/[0-9a-f]+/g) ?? [];
  return words
    .reverse()
    .flatMap((word, at) =>
      [...BigInt(`0x${word}`).toString(2)]
        .reverse()
        .flatMap((digit, bit) => (digit === '1' ? [at * wordSize + bit] : [])),
    );
}

export function listFolder(path: string): string[] {
  return attempt(() => readdirSync(path)) ?? [];
}

export function realPath(path: string): string | undefined {
  return attempt(() => realpathSync(path));
}

/** Two sticks of one model then get the same slots on every start. */
export function byPort(a: { port?: string }, b: { port?: string }): number {
  return (a.port ?? '').localeCompare(b.port ?? '', 'en', { numeric: true });
}
