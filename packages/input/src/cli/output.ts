import { printable } from '@kit/internal';
import type { Device } from '../types.js';

export function complain(message: string): void {
  console.error(`kit-input: ${printable(message)}`);
}

export function kindOf(device: Device): string {
  return device.kind === 'arcadeStick' ? 'arcade stick' : 'gamepad';
}

/** The names of the bits that are set. */
export function namesOf(bits: number, names: Record<string, number>): string[] {
  return Object.keys(names).filter((name) => bits & names[name]);
}
