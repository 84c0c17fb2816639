import { hex } from '@kit/internal';
import type { DeviceInfo } from '../types.js';

const STICK_NAME =
  /arcade|fight(ing)? ?(stick|board|edge)|hit ?box|leverless|gp2040|panthera|atrox|daija|xin-?mo/i;

const QANBA = 0x2c22;

/** Sticks that declare a gamepad's controls under a name that does not give them away. */
const STICK_IDS = [
  '0079:0006', // "Zero delay" encoders
  '0c12:0ef6', // Hit Box
  '0ca3:0027', // Astro City Mini
  '0f0d:0092', // Pokken pad, which has no thumbsticks, and GP2040-CE in Switch mode
  '10c4:82c0', // GP2040-CE in HID mode
  '1532:0401', // Panthera, and GP2040-CE in PS4 mode
  '15e4:0132', // iCade
  '16c0:05e1', // Xin-Mo
];

/** The ids as `lsusb` shows them. */
export function idsOf(device: { vendorId: number; productId: number }): string {
  return `${hex(device.vendorId, 4)}:${hex(device.productId, 4)}`;
}

/** `otherName` is what the database calls it. */
export function isKnownStick(info: DeviceInfo, otherName = ''): boolean {
  return (
    STICK_NAME.test(info.name) ||
    STICK_NAME.test(otherName) ||
    info.vendorId === QANBA ||
    STICK_IDS.includes(idsOf(info))
  );
}
