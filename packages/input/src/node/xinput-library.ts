import type { LibraryHandle } from 'koffi';
import { InputError } from '../errors.js';
import { loadKoffi, type System } from './system.js';

const LIBRARIES = ['xinput1_4.dll', 'xinput1_3.dll', 'xinput9_1_0.dll'];

export const SUCCESS = 0;

export interface XInput {
  getState(slot: number, state: Buffer): number;
  setState(slot: number, speeds: Uint16Array): number;
  getCapabilities(slot: number, flags: number, capabilities: Buffer): number;
  /** The oldest library lacks it. */
  getBatteryInformation?(slot: number, part: number, information: Uint8Array): number;
}

function bind(library: LibraryHandle): XInput {
  const named = (prototype: string) => library.func(`uint32_t __stdcall XInput${prototype}`);
  const always = {
    getState: named('GetState(uint32_t, void *)'),
    setState: named('SetState(uint32_t, void *)'),
    getCapabilities: named('GetCapabilities(uint32_t, uint32_t, void *)'),
  };
  try {
    const getBatteryInformation = named('GetBatteryInformation(uint32_t, uint8_t, void *)');
    return { ...always, getBatteryInformation };
  } catch {
    return always;
  }
}

export function loadXInput(system: System): XInput {
  const koffi = loadKoffi(system, 'read XInput controllers');
  let cause: unknown;
  for (const name of LIBRARIES) {
    try {
      return bind(koffi.load(name));
    } catch (error) {
      cause = error;
    }
  }
  const message = `cannot load ${LIBRARIES.join(' or ')}: install the DirectX runtime`;
  throw new InputError('MISSING_DEPENDENCY', message, { cause });
}
