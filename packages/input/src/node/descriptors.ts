import { descriptorInPlist } from './ioreg.js';
import type { FoundHid } from './node-hid.js';
import { readBytes } from './sysfs.js';
import type { System } from './system.js';

/** hidapi's own limit. */
const LONGEST = 4096;

async function fromIoreg(system: System, path: string): Promise<Uint8Array | undefined> {
  const entryId = /^DevSrvsID:(\d+)$/.exec(path)?.[1];
  if (entryId === undefined) {
    return undefined;
  }
  const plist = await system.output('/usr/sbin/ioreg', [
    '-a',
    '-r',
    '-d',
    '1',
    '-c',
    'IOHIDDevice',
  ]);
  return descriptorInPlist(plist, entryId);
}

/** node-hid has no call for this, but its add-on happens to export hidapi's. */
function fromHidapi(system: System, path: string): Uint8Array | undefined {
  const addon = system.hidAddon();
  if (addon === undefined) {
    return undefined;
  }
  const library = system.loadKoffi().load(addon);
  const open = library.func('void *hid_open_path(const char *path)');
  const read = library.func(
    'int hid_get_report_descriptor(void *device, void *buffer, size_t size)',
  );
  const close = library.func('void hid_close(void *device)');
  const device = open(path);
  if (!device) {
    return undefined;
  }
  try {
    const buffer = Buffer.alloc(LONGEST);
    const length: number = read(device, buffer, LONGEST);
    return length > 0 ? buffer.subarray(0, length) : undefined;
  } finally {
    close(device);
  }
}

/**
 * By the first route that works, or `undefined`. Call it while node-hid has the device open: on
 * macOS that is what makes hidapi share it.
 */
export async function readDescriptor(
  system: System,
  found: FoundHid,
): Promise<Uint8Array | undefined> {
  const routes = [
    () => found.folder && readBytes(`${found.folder}/report_descriptor`),
    () => fromIoreg(system, found.path),
    () => fromHidapi(system, found.path),
  ];
  for (const route of routes) {
    try {
      const descriptor = await route();
      if (descriptor && descriptor.length > 0) {
        return descriptor;
      }
    } catch {
      // Such as koffi not being installed. The error for no descriptor at all says what to do.
    }
  }
  return undefined;
}
