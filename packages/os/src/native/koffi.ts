import { createRequire } from 'node:module';
import { OsError } from '../errors.js';

type Koffi = typeof import('koffi');

let koffi: Koffi | undefined;

/** Loads the optional add-on. `purpose` completes the sentence "cannot ...". */
export function loadKoffi(purpose: string): Koffi {
  try {
    koffi ??= createRequire(import.meta.url)('koffi') as Koffi;
    return koffi;
  } catch (cause) {
    const message = `cannot ${purpose} without the package koffi: run "npm install koffi"`;
    throw new OsError('MISSING_DEPENDENCY', message, { cause });
  }
}
