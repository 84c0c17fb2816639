import { basename } from 'node:path';
import { hex } from '@kit/internal';
import type { Host } from '../backend.js';
import { failure, InputError } from '../errors.js';
import { nameWithIds } from '../hid/plan.js';
import type { DeviceInfo } from '../types.js';

/** For a `Scanner`: keeps a failed scan among the input's errors until one succeeds. */
export function scanOutcome(host: Host, what: string): (error: unknown) => void {
  return (error) => host.setError(what, error ? failure(`list ${what}`, error) : undefined);
}

export function deniedOnLinux(info: DeviceInfo, path: string, cause: unknown): InputError {
  const vendor = hex(info.vendorId, 4);
  const kind = basename(path).replace(/\d+$/, '');
  // Bluetooth devices have no idVendor, but every HID device is named after its ids.
  const match =
    info.backend === 'hid'
      ? `KERNEL=="hidraw*", KERNELS=="*:${vendor.toUpperCase()}:*"`
      : `KERNEL=="${kind}*", ATTRS{id/vendor}=="${vendor}"`;
  const message =
    `no permission to open ${nameWithIds(info)} at ${path}. Put the line ${match}, TAG+="uaccess" ` +
    'in /etc/udev/rules.d/70-controllers.rules, run "sudo udevadm control --reload", and plug it in again';
  return new InputError('ACCESS_DENIED', message, { cause });
}
