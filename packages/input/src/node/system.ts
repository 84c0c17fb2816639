import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { InputError } from '../errors.js';
import type { NodeHid } from './node-hid.js';

export type Koffi = typeof import('koffi');

/** All that the back ends take from the machine, so that tests can run them on another. */
export interface System {
  platform: NodeJS.Platform;
  /** What comes before `/sys` and `/dev`. */
  root: string;
  loadNodeHid(): Promise<NodeHid>;
  loadKoffi(): Koffi;
  /** The file of node-hid's add-on, once that is loaded. */
  hidAddon(): string | undefined;
  output(command: string, args: string[]): Promise<string>;
}

export function missingPackage(name: string, purpose: string, cause: unknown): InputError {
  const message = `cannot ${purpose} without the package ${name}: run "npm install ${name}"`;
  return new InputError('MISSING_DEPENDENCY', message, { cause });
}

export function loadKoffi(system: System, purpose: string): Koffi {
  try {
    return system.loadKoffi();
  } catch (cause) {
    throw missingPackage('koffi', purpose, cause);
  }
}

export function thisSystem(): System {
  const require = createRequire(import.meta.url);
  return {
    platform: process.platform,
    root: '',
    async loadNodeHid() {
      const loaded = await import('node-hid');
      return ('HIDAsync' in loaded ? loaded : (loaded as { default: unknown }).default) as NodeHid;
    },
    loadKoffi: () => require('koffi'),
    hidAddon: () => Object.keys(require.cache).find((file) => /node-hid.*\.node$/.test(file)),
    async output(command, args) {
      const options = { maxBuffer: 2 ** 26, timeout: 10_000 };
      return (await promisify(execFile)(command, args, options)).stdout;
    },
  };
}
