import type { Host } from '../backend.js';

/**
 * Linux shows a HID device both as hidraw, which is usually only root's, and as a joystick. The
 * two back ends settle here which of them reads it. A device is named by its folder in sysfs.
 */
interface Handover {
  /** What the HID back end could not use, with the key of the error that it reported. */
  refused: Map<string, string>;
  /** What joydev then took. */
  taken: Set<string>;
}

const handovers = new WeakMap<Host, Handover>();

export function handoverOf(host: Host): Handover {
  const handover = handovers.get(host) ?? { refused: new Map(), taken: new Set() };
  handovers.set(host, handover);
  return handover;
}
