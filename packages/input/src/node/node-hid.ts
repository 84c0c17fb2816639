import { accessSync, constants } from 'node:fs';
import { basename } from 'node:path';
import { hasCode, messageOf } from '@kit/internal';
import { describeDevice } from '../backend.js';
import { BUS_BLUETOOTH } from '../buses.js';
import { failure, InputError } from '../errors.js';
import { nameWithIds } from '../hid/plan.js';
import { builtInProfile } from '../hid/profiles/index.js';
import { isController, KEYBOARD, usageOf } from '../hid/usages.js';
import type { DeviceInfo } from '../types.js';
import { deniedOnLinux } from './failures.js';
import { byPort, readText, realPath } from './sysfs.js';
import { missingPackage, type System } from './system.js';

interface Enumerated {
  vendorId: number;
  productId: number;
  interface: number;
  path?: string;
  serialNumber?: string;
  manufacturer?: string;
  product?: string;
  usagePage?: number;
  usage?: number;
}

export interface HidHandle {
  on(event: 'data', listener: (report: Uint8Array) => void): unknown;
  on(event: 'error', listener: (reason: unknown) => void): unknown;
  write(report: number[]): Promise<number>;
  close(): Promise<void>;
}

/** The part of node-hid 3 that kit uses. */
export interface NodeHid {
  devicesAsync(): Promise<Enumerated[]>;
  HIDAsync: { open(path: string, options: { nonExclusive: boolean }): Promise<HidHandle> };
}

export interface FoundHid {
  path: string;
  info: DeviceInfo;
  /** Those of its top-level collections. */
  usages: number[];
  /** Its folder in sysfs, on Linux. */
  folder: string | undefined;
}

/** The service ids of HID over Bluetooth and over Bluetooth LE, which Windows puts in the path. */
const WINDOWS_BLUETOOTH = /0000(1124|1812)-0000-1000-8000-00805f9b34fb/i;

export async function loadNodeHid(system: System): Promise<NodeHid> {
  try {
    return await system.loadNodeHid();
  } catch (cause) {
    throw missingPackage('node-hid', 'read HID devices', cause);
  }
}

/** node-hid loads its add-on on the first call, and that is when a missing library shows. */
function listingFailure(cause: unknown): InputError {
  const reason = messageOf(cause).split('\n')[0];
  if (/libusb|libudev/.test(reason)) {
    const message = `node-hid needs libusb and libudev. On Debian or Ubuntu run "sudo apt install libusb-1.0-0 libudev1" (${reason})`;
    return new InputError('MISSING_DEPENDENCY', message, { cause });
  }
  if (hasCode(cause, 'ERR_DLOPEN_FAILED') || /binding/i.test(reason)) {
    const message = `cannot load node-hid's add-on: run "npm rebuild node-hid" (${reason})`;
    return new InputError('MISSING_DEPENDENCY', message, { cause });
  }
  return failure('list HID devices', cause);
}

function locate(
  system: System,
  entry: Enumerated,
  path: string,
): Partial<DeviceInfo> & { folder?: string } {
  if (system.platform !== 'linux') {
    const isWireless =
      system.platform === 'win32' ? WINDOWS_BLUETOOTH.test(path) : entry.interface === -1;
    // macOS numbers a device afresh each time, so its path says nothing about the port.
    return { isWireless, port: system.platform === 'win32' ? path : undefined };
  }
  const folder = realPath(`${system.root}/sys/class/hidraw/${basename(path)}/device`);
  const uevent = folder ? readText(`${folder}/uevent`) : '';
  const bus = /^HID_ID=([0-9a-f]+):/im.exec(uevent)?.[1];
  return {
    folder,
    port: /^HID_PHYS=(.+)$/m.exec(uevent)?.[1],
    isWireless: bus === undefined ? undefined : Number.parseInt(bus, 16) === BUS_BLUETOOTH,
  };
}

/** Every HID device, once each, although node-hid lists a path for each top-level collection. */
export async function listHid(system: System, hid: NodeHid): Promise<FoundHid[]> {
  let entries: Enumerated[];
  try {
    entries = await hid.devicesAsync();
  } catch (cause) {
    throw listingFailure(cause);
  }
  const found = new Map<string, FoundHid>();
  for (const entry of entries) {
    const { path, usagePage = 0, usage = 0, vendorId, productId, serialNumber } = entry;
    if (path === undefined) {
      continue;
    }
    const { folder, ...place } = locate(system, entry, path);
    const name = entry.product?.trim() || entry.manufacturer?.trim() || 'HID device';
    const info = describeDevice('hid', { name, vendorId, productId, serialNumber, ...place });
    const usages = [...(found.get(path)?.usages ?? []), usageOf(usagePage, usage)];
    found.set(path, { path, info, folder, usages });
  }
  return [...found.values()].sort((a, b) => byPort(a.info, b.info));
}

/** A keyboard counts only if it is known to be a stick: by kit, or as `isNamed` by the application. */
export function isGameDevice({ info, usages }: FoundHid, isNamed = false): boolean {
  const isKnown = isNamed || builtInProfile(info)?.createTranslator !== undefined;
  return usages.some(isController) || (isKnown && usages.includes(KEYBOARD));
}

/** node-hid's errors have no code, so the file system is asked. */
function isDenied(system: System, path: string, cause: unknown): boolean {
  if (system.platform === 'linux') {
    try {
      accessSync(system.root + path, constants.R_OK | constants.W_OK);
    } catch (error) {
      if (hasCode(error, 'EACCES', 'EPERM')) {
        return true;
      }
    }
  }
  return /denied|not permitted|privilege/i.test(messageOf(cause));
}

export async function openHid(
  system: System,
  hid: NodeHid,
  { path, info }: FoundHid,
): Promise<HidHandle> {
  try {
    return await hid.HIDAsync.open(path, { nonExclusive: true });
  } catch (cause) {
    if (!isDenied(system, path, cause)) {
      throw failure(`open ${nameWithIds(info)}`, cause);
    }
    if (system.platform === 'linux') {
      throw deniedOnLinux(info, path, cause);
    }
    const fix =
      system.platform === 'darwin'
        ? 'Allow this program under Privacy & Security, Input Monitoring'
        : 'Close the program that holds it. Windows lets none open a keyboard: use keyboardBackend for that';
    throw new InputError('ACCESS_DENIED', `no permission to open ${nameWithIds(info)}. ${fix}`, {
      cause,
    });
  }
}

/** node-hid starts its reader on the next tick, and throws there if the handle has been closed. */
export function startReading(
  handle: HidHandle,
  onReport: (report: Uint8Array) => void,
  onUnplug: () => void,
): Promise<void> {
  // An unplug is one error, after which nothing more is read.
  handle.on('error', onUnplug);
  handle.on('data', onReport);
  return new Promise((resolve) => process.nextTick(resolve));
}

/** A handle whose device has gone may fail to close, and there is nothing left to do about it. */
export async function closeHid(handle: HidHandle): Promise<void> {
  try {
    await handle.close();
  } catch {}
}
