import { HAT_BINDINGS } from '../../mapping/guess.js';
import { idsOf } from '../../mapping/known-sticks.js';
import { RZ, X, Y, Z } from '../usages.js';
import type { BuiltInProfile } from './built-in.js';
import { CONSOLE_PROFILES, dualShock4State } from './consoles.js';
import { icade } from './icade.js';
import { buttons, bytes, hat, layOut, padding, type Run } from './layout.js';

/** For a device whose descriptor is right, but which the system will not show. */
function standIn(id: number, runs: () => Run[]): BuiltInProfile['reports'] {
  return (declared) => declared ?? [layOut(id, ...runs())];
}

const PROFILES: BuiltInProfile[] = [
  ...CONSOLE_PROFILES,
  icade,
  // "Zero delay" encoders
  {
    ids: ['0079:0006'],
    reports: standIn(0, () => [bytes(X, Y, Z, Z, RZ), hat(4), buttons(12)]),
  },
  // Astro City Mini
  {
    ids: ['0ca3:0027'],
    reports: standIn(0, () => [bytes(X, X, X, X, Y), padding(4), buttons(10)]),
    bindings: `y:b0, b:b1, a:b2, x:b3, rightshoulder:b4, righttrigger:b5, back:b8, start:b9,
        leftx:a3, lefty:a4`,
  },
  // GP2040-CE in its HID, Switch and PS4 modes
  {
    ids: ['10c4:82c0'],
    reports: standIn(0, () => [buttons(32), hat(4), padding(4), bytes(X, Y, Z, RZ)]),
  },
  {
    ids: ['0f0d:0092'],
    reports: standIn(0, () => [buttons(16), hat(4), padding(4), bytes(X, Y, Z, RZ)]),
    labels: 'nintendo',
  },
  {
    ids: ['1532:0401'],
    reports: standIn(1, dualShock4State),
  },
  // Mayflash GameCube adapter
  {
    ids: ['0079:1843'],
    bindings: `x:b0, a:b1, b:b2, y:b3, leftshoulder:b4, rightshoulder:b7, start:b9,
        lefttrigger:a3, righttrigger:a4, leftx:a0, lefty:a1, rightx:a5, righty:a2, ${HAT_BINDINGS}`,
  },
  // 8BitDo SN30 Pro, which numbers its buttons by their Nintendo labels
  {
    ids: ['2dc8:6001', '2dc8:6101'],
    bindings: `b:b0, a:b1, y:b3, x:b4, leftshoulder:b6, rightshoulder:b7, lefttrigger:b8,
        righttrigger:b9, back:b10, start:b11, leftstick:b13, rightstick:b14,
        leftx:a0, lefty:a1, rightx:a2, righty:a3, ${HAT_BINDINGS}`,
    labels: 'nintendo',
  },
];

export function builtInProfile(device: {
  vendorId: number;
  productId: number;
}): BuiltInProfile | undefined {
  const ids = idsOf(device);
  return PROFILES.find((one) => one.ids.includes(ids));
}
