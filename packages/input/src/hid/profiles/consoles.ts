import { HAT_BINDINGS } from '../../mapping/guess.js';
import type { InputReport } from '../report.js';
import * as Usage from '../usages.js';
import type { BuiltInProfile } from './built-in.js';
import {
  dualSenseExtras,
  dualShock3Extras,
  dualShock4Extras,
  switchProExtras,
  xboxExtras,
} from './extras.js';
import { bits, buttons, bytes, hat, layOut, padding, type Run } from './layout.js';

const { X, Y, Z, RX, RY, RZ, button } = Usage;

const THUMBSTICKS = 'leftx:a0, lefty:a1, rightx:a2, righty:a3';

export function dualShock4State(): Run[] {
  return [bytes(X, Y, Z, RZ), hat(4), buttons(14), padding(6), bytes(RX, RY)];
}

function dualSenseState(): Run[] {
  return [bytes(X, Y, Z, RZ, RX, RY, 0), hat(4), buttons(15)];
}

/** Over Bluetooth, Sony's pads move to a vendor report once a driver has spoken to them. */
const dualShock4: BuiltInProfile = {
  ids: ['054c:05c4', '054c:09cc', '054c:0ba0'],
  extras: dualShock4Extras,
  reports: (declared) => [
    ...(declared ?? [layOut(1, ...dualShock4State())]),
    layOut(0x11, padding(16), ...dualShock4State()),
  ],
};

const dualSense: BuiltInProfile = {
  ids: ['054c:0ce6', '054c:0df2'],
  extras: dualSenseExtras,
  reports: (declared, { isWireless }) => [
    ...(declared ?? [layOut(1, ...(isWireless ? dualShock4State() : dualSenseState()))]),
    layOut(0x31, padding(8), ...dualSenseState()),
  ],
};

const dualShock3: BuiltInProfile = {
  ids: ['054c:0268'],
  extras: dualShock3Extras,
  reports: (declared) =>
    declared ?? [layOut(1, padding(8), buttons(19), padding(13), bytes(X, Y, Z, RZ))],
  bindings: `back:b0, leftstick:b1, rightstick:b2, start:b3, dpup:b4, dpright:b5, dpdown:b6,
    dpleft:b7, lefttrigger:b8, righttrigger:b9, leftshoulder:b10, rightshoulder:b11,
    y:b12, b:b13, a:b14, x:b15, ${THUMBSTICKS}`,
  ignoresDatabase: true,
};

/** Report 0x30 does not follow the descriptor. Its buttons are numbered here as in report 0x3f. */
function switchFullReport(id: number): InputReport {
  const numbered = (...numbers: number[]): Run => bits(...numbers.map((n) => n && button(n)));
  // The pad's own calibration is not read. Every pad reaches at least this far.
  const travel = { bitSize: 12, minimum: 2048 - 1400, maximum: 2048 + 1400 };
  return layOut(
    id,
    padding(16),
    numbered(3, 4, 1, 2, 0, 0, 6, 8, 9, 10, 12, 11, 13, 14, 0, 0),
    bits(Usage.DPAD_DOWN, Usage.DPAD_UP, Usage.DPAD_RIGHT, Usage.DPAD_LEFT),
    numbered(0, 0, 5, 7),
    ...[X, Y, RX, RY].map((usage) => ({
      ...travel,
      usages: [usage],
      isReversed: usage === Y || usage === RY,
    })),
  );
}

const switchPro: BuiltInProfile = {
  ids: ['057e:2009'],
  extras: switchProExtras,
  reports: () => [
    layOut(0x3f, buttons(14), padding(2), hat(8), { usages: [X, Y, RX, RY], bitSize: 16 }),
    switchFullReport(0x30),
  ],
  bindings: `a:b0, b:b1, x:b2, y:b3, leftshoulder:b4, rightshoulder:b5, lefttrigger:b6,
    righttrigger:b7, back:b8, start:b9, leftstick:b10, rightstick:b11,
    dpup:b14, dpdown:b15, dpright:b16, dpleft:b17, ${HAT_BINDINGS}, ${THUMBSTICKS}`,
  ignoresDatabase: true,
  // The USB handshake, "stay on USB", and "send full reports" after a counter and no rumble.
  wakeUp: [
    [0x80, 0x02],
    [0x80, 0x04],
    [0x01, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x03, 0x30],
  ],
};

const xboxWireless: BuiltInProfile = {
  ids: ['045e:02fd', '045e:0b13', '045e:0b20'],
  extras: xboxExtras,
  reports: (declared, { productId }) =>
    declared ?? [
      layOut(
        1,
        { usages: [X, Y, Z, RZ], bitSize: 16 },
        { usages: [Usage.BRAKE], bitSize: 10 },
        padding(6),
        { usages: [Usage.ACCELERATOR], bitSize: 10 },
        padding(6),
        hat(4, 1),
        padding(4),
        buttons(15),
        bits(0, productId === 0x02fd ? Usage.CONSUMER_BACK : 0),
      ),
    ],
  ignoresDatabase: true,
};

export const CONSOLE_PROFILES = [dualShock3, dualShock4, dualSense, switchPro, xboxWireless];
