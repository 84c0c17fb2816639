import { execFileSync, spawnSync } from 'node:child_process';
import {
  closeSync,
  constants,
  mkdirSync,
  openSync,
  rmSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { tempDir } from '@kit/internal/testing';
import { vi } from 'vitest';
import { PS3_STYLE } from './support.js';

const require = createRequire(import.meta.url);

export const NODE_HID_SOURCE = require.resolve('node-hid');
export const hasCompiler = spawnSync('cc', ['--version']).status === 0;

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 2 });

/** Builds a shared library, to call through the real koffi. */
export function compile(source) {
  const folder = tempDir({ 'library.c': source });
  execFileSync('cc', ['-shared', '-fPIC', '-o', 'library.so', 'library.c'], { cwd: folder });
  return join(folder, 'library.so');
}

/** A bitmap as sysfs prints it on a 64-bit machine. */
export function bitmap(codes) {
  const digits = codes.reduce((bits, code) => bits | (1n << BigInt(code)), 0n).toString(16);
  const words = digits.padStart(Math.ceil(digits.length / 16) * 16, '0').match(/.{16}/g);
  return words.map((word) => word.replace(/^0+(?=.)/, '')).join(' ');
}

/** A machine whose /sys and /dev are real files in a folder, with a fake node-hid. */
export function machine(overrides = {}) {
  const root = tempDir();
  const { nodeHid, bus } = require('./fake-node-hid.cjs').fakeNodeHid(NODE_HID_SOURCE);
  const system = {
    platform: 'linux',
    root,
    loadNodeHid: async () => nodeHid,
    loadKoffi: () => require('koffi'),
    hidAddon: () => undefined,
    ...overrides,
  };
  let serial = 0;
  function put(path, content) {
    mkdirSync(dirname(root + path), { recursive: true });
    writeFileSync(root + path, content);
  }
  function link(path, target) {
    rmSync(root + path, { force: true });
    mkdirSync(dirname(root + path), { recursive: true });
    symlinkSync(root + target, root + path);
  }

  function plugHid({
    node = 'hidraw0',
    port = 'usb-1/input0',
    busType = 3,
    descriptor = PS3_STYLE,
    ...entry
  } = {}) {
    const folder = `/sys/devices/hid${++serial}`;
    put(`${folder}/report_descriptor`, descriptor);
    put(
      `${folder}/uevent`,
      `DRIVER=hid-generic\nHID_ID=000${busType}:00001234:00005678\nHID_PHYS=${port}\n`,
    );
    put(`${folder}/hidraw/${node}/dev`, '');
    link(`/sys/class/hidraw/${node}/device`, folder);
    const defaults = {
      vendorId: 0x12ab,
      productId: 0x5678,
      product: 'Arcade Stick',
      path: `/dev/${node}`,
    };
    return Object.assign(bus.plug({ ...defaults, ...entry }), { folder });
  }

  /** The node is a pipe, which reads without blocking as a joystick does. */
  function plugJoystick({
    node = 'js0',
    name = 'Pad',
    ids = '045e:028e:0114',
    keys,
    axes,
    hid,
    more,
  }) {
    const folder = `/sys/devices/input${++serial}`;
    const [vendor, product, version] = ids.split(':');
    const files = {
      name,
      phys: `usb-${node}`,
      uniq: '',
      'id/bustype': '0003',
      'id/vendor': vendor,
      'id/product': product,
      'id/version': version,
      'capabilities/key': bitmap(keys),
      'capabilities/abs': bitmap(axes),
      ...more,
    };
    for (const [file, content] of Object.entries(files)) {
      put(`${folder}/${file}`, `${content}\n`);
    }
    if (hid) {
      link(`${folder}/device`, hid.folder);
    }
    const path = `${root}/dev/input/${node}`;
    mkdirSync(dirname(path), { recursive: true });
    execFileSync('mkfifo', [path]);
    const pipe = openSync(path, constants.O_RDWR);
    link(`/sys/class/input/${node}/device`, folder);
    let time = 0;
    return {
      /** Events of one moment, each as type, number and value. */
      send(...events) {
        const bytes = Buffer.alloc(8 * events.length);
        time += 4;
        for (const [index, [type, number, value]] of events.entries()) {
          bytes.writeUInt32LE(time, 8 * index);
          bytes.writeInt16LE(value, 8 * index + 4);
          bytes.set([type, number], 8 * index + 6);
        }
        writeSync(pipe, bytes);
      },
      unplug() {
        rmSync(`${root}/sys/class/input/${node}`, { recursive: true });
        rmSync(path);
        closeSync(pipe);
      },
    };
  }

  async function scans(count) {
    const goal = bus.scans + count;
    await until(() => bus.scans >= goal);
  }

  return { system, bus, put, plugHid, plugJoystick, scans };
}
