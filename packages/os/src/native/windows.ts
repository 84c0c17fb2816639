import { promisify } from 'node:util';
import { type Steps, twin } from '@kit/internal';
import type { LibraryHandle } from 'koffi';
import { loadKoffi } from './koffi.js';

type WindowsFunction = ReturnType<LibraryHandle['func']>;

const functions = new Map<string, WindowsFunction>();

/** A function of the Windows API, which takes handles as integers and results in buffers. */
export function windowsFunction(library: string, prototype: string): WindowsFunction {
  let found = functions.get(prototype);
  if (!found) {
    found = loadKoffi('call Windows').load(library).func(prototype);
    functions.set(prototype, found);
  }
  return found;
}

/** Calls a library's functions as steps: on this thread, or when promised on another. */
export function callsOf(library: string): (prototype: string, ...args: unknown[]) => Steps<number> {
  return twin(
    (prototype: string, ...args: unknown[]): number => windowsFunction(library, prototype)(...args),
    (prototype: string, ...args: unknown[]) =>
      promisify(windowsFunction(library, prototype).async)(...args) as Promise<number>,
  );
}

/** The UTF-16 text in a buffer, up to its NUL. */
export function wideText(buffer: Buffer): string {
  return buffer.toString('utf16le').split('\0', 1)[0];
}
