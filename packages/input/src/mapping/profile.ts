import { anInteger, aString, oneOf, type Rule, someBytes } from '@kit/internal';
import { aUsbId, checkOptions, InputError } from '../errors.js';
import { parseDescriptor } from '../hid/descriptor.js';
import type { BackendName, DeviceInfo, DeviceKind } from '../types.js';
import { parseBindings } from './bindings.js';
import { LABEL_STYLES, type LabelStyle } from './labels.js';

/** What you know about some devices. It applies to those that have all of the first four given. */
export interface Profile {
  vendorId?: number;
  productId?: number;
  backend?: BackendName;
  part?: number;

  kind?: DeviceKind;
  /** In SDL's syntax, such as `a:b2,b:b1,dpup:h0.1`, with the numbers of `getRawReading()`. */
  bindings?: string;
  labels?: LabelStyle;
  /** A HID report descriptor to use instead of the device's own. */
  descriptor?: Uint8Array;
}

export const aKind = oneOf(['arcadeStick', 'gamepad']);

const RULES: Record<keyof Profile, Rule> = {
  vendorId: aUsbId,
  productId: aUsbId,
  backend: oneOf(['hid', 'joydev', 'xinput', 'browser', 'virtual']),
  part: anInteger(0),
  kind: aKind,
  bindings: aString,
  labels: oneOf(LABEL_STYLES),
  descriptor: someBytes,
};

/** Checks it all now, so that a mistake does not wait for the device to be plugged in. */
export function checkProfile(profile: Profile, index: number): Profile {
  const name = `profiles[${index}]`;
  checkOptions(name, profile, RULES);
  try {
    parseBindings(profile.bindings ?? '');
    if (profile.descriptor) {
      parseDescriptor(profile.descriptor);
    }
  } catch (cause) {
    const { code, message } = cause as InputError;
    throw new InputError(code, `${name}: ${message}`, { cause });
  }
  return { ...profile, descriptor: profile.descriptor && Uint8Array.from(profile.descriptor) };
}

export function appliesTo(profile: Profile, info: DeviceInfo): boolean {
  const keys = ['vendorId', 'productId', 'backend', 'part'] as const;
  return keys.every((key) => profile[key] === undefined || profile[key] === info[key]);
}
