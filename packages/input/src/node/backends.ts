import type { Backend } from '../backend-type.js';
import { anInterval, checkOptions } from '../errors.js';
import { createHidBackend } from './hid-backend.js';
import { createJoydevBackend } from './joydev.js';
import { thisSystem } from './system.js';
import { createXInputBackend } from './xinput.js';

/** The options of `hidBackend`, `joydevBackend` and their like. */
export interface ScanOptions {
  /** Milliseconds between looks for new devices. Default: 1,000. */
  scanInterval?: number;
}

function intervalOf(caller: string, options: ScanOptions): number {
  checkOptions(caller, options, { scanInterval: anInterval });
  return options.scanInterval ?? 1000;
}

/** USB and Bluetooth HID devices, through the optional package node-hid. */
export function hidBackend(options: ScanOptions = {}): Backend {
  return createHidBackend(thisSystem(), intervalOf('hidBackend', options));
}

/** Linux's `/dev/input/js*`. Beside `hidBackend`, it takes only what that one cannot read. */
export function joydevBackend(options: ScanOptions = {}): Backend {
  return createJoydevBackend(thisSystem(), intervalOf('joydevBackend', options));
}

/** Xbox controllers on Windows, through the optional package koffi. */
export function xinputBackend(options: ScanOptions = {}): Backend {
  return createXInputBackend(thisSystem(), intervalOf('xinputBackend', options));
}

/** `hidBackend`, and what this system needs for the sticks that are not HID. */
export function systemBackends(options: ScanOptions = {}): Backend[] {
  const { platform } = process;
  return [
    hidBackend(options),
    ...(platform === 'linux' ? [joydevBackend(options)] : []),
    ...(platform === 'win32' ? [xinputBackend(options)] : []),
  ];
}
