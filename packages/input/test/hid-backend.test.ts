import { coded, isLinux, isWindows, isWine, runNode, script, tempDir } from '@kit/internal/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { defineBackend } from '../src/backend.js';
import { createInput } from '../src/index.js';
import { createHidBackend } from '../src/node/hid-backend.js';
import { compile, hasCompiler, machine, until } from './machine.js';
import { held, hex, open, PS3_STYLE, ps3 } from './support.js';

async function start(system, options) {
  const input = await open({ backends: [createHidBackend(system, 5)], ...options });
  const events = [];
  input.on('added', (device) => events.push(`+${device.slot}`));
  input.on('removed', (device) => events.push(`-${device.slot}`));
  input.on('error', (error) => events.push(error.code));
  return { input, events };
}

// hidapi does not start under Wine 8.
test.skipIf(isWine)(
  'the real node-hid loads and enumerates, and closing lets the process exit',
  () => {
    const { stdout, stderr, status } = runNode(
      script(`
      import { createRequire } from 'node:module';
      import { createInput } from '@kit/input';
      import { systemBackends } from '@kit/input/node';
      const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => /HID.*node$/.test(file));
      const backends = systemBackends({ scanInterval: 5 });
      const before = isLoaded();
      const input = await createInput({ backends });
      input.on('error', () => {});
      await new Promise((resolve) => setTimeout(resolve, 50));
      console.log(before, isLoaded(), Array.isArray(input.arcadeSticks));
      await input.close();`),
      { timeout: 60_000 },
    );
    expect({ stdout, stderr, status }).toEqual({
      stdout: 'false true true\n',
      stderr: '',
      status: 0,
    });
  },
);

test.skipIf(!isLinux)("the real add-on has hidapi's calls for a descriptor", async () => {
  const { thisSystem } = await import('../src/node/system.js');
  const system = thisSystem();
  await (await system.loadNodeHid()).devicesAsync();
  const library = system.loadKoffi().load(system.hidAddon());
  expect(library.func('int hid_get_report_descriptor(void *, void *, size_t)')).toBeTypeOf(
    'function',
  );
  expect(library.func('void *hid_open_path(const char *)')(`${tempDir()}/absent`)).toBeNull();
});

// Its sysfs is made of symbolic links.
describe.skipIf(isWindows)('on Linux', () => {
  test('each controller is opened once, in order of port, and nothing else is', async () => {
    const { system, plugHid, scans } = machine();
    const usages = [
      [1, 6],
      [1, 4],
      [12, 1],
    ];
    const second = plugHid({ node: 'hidraw0', port: 'usb-10/input0', usages, serialNumber: '' });
    const first = plugHid({
      node: 'hidraw1',
      port: 'usb-9/input0',
      busType: 5,
      serialNumber: 'ab',
    });
    const keyboard = plugHid({ node: 'hidraw2', usages: [[1, 6]] });
    const { input } = await start(system, { profiles: [{ kind: 'arcadeStick' }] });
    expect(input.arcadeSticks).toMatchObject([
      {
        port: 'usb-9/input0',
        isWireless: true,
        serialNumber: 'ab',
        vendorId: 0x12ab,
        backend: 'hid',
      },
      { port: 'usb-10/input0', isWireless: false, serialNumber: undefined, name: 'Arcade Stick' },
    ]);
    second.send(ps3({ buttons: [2], hat: 2 }));
    await scans(3);
    expect(input.arcadeSticks.map(held)).toEqual([[], ['StickRight', 'Action1']]);
    expect([first, second, keyboard].map(({ openCount }) => openCount)).toEqual([1, 1, 0]);
    await input.close();
    expect([first.openCount, second.openCount]).toEqual([0, 0]);
  });

  test('a keyboard is opened if it is an iCade, or a profile names it', async () => {
    const { system, plugHid } = machine();
    const descriptor = hex('05010906a101 0507 1900 29ff 1500 26ff00 7508 9506 8100 c0');
    const keyboard = { usages: [[1, 6]], descriptor };
    plugHid({ ...keyboard, node: 'hidraw0', vendorId: 0x15e4, productId: 0x0132 });
    plugHid({ ...keyboard, node: 'hidraw1', vendorId: 0xd209, productId: 0x0420 });
    plugHid({ ...keyboard, node: 'hidraw2', vendorId: 0xd209, productId: 0x0001 });
    const { input } = await start(system, { profiles: [{ vendorId: 0xd209, productId: 0x0420 }] });
    expect(input.arcadeSticks.map(({ productId }) => productId)).toEqual([0x0132, 0x0420]);
  });

  test.each(['unplug', 'unlist'])(
    'an %s releases every button, and the slot waits',
    async (leave) => {
      const { system, plugHid } = machine();
      const { input, events } = await start(system);
      const one = plugHid({ node: 'hidraw0', port: 'left' });
      plugHid({ node: 'hidraw1', port: 'right' });
      one.send(ps3({ buttons: [2, 8], x: 0 }));
      await until(() => input.devices.length === 2 && held(input.devices[0]).length === 3);
      const [stick] = input.devices;
      one[leave]();
      await until(() => one.openCount === 0);
      expect([stick.isConnected, held(stick)]).toEqual([false, []]);
      plugHid({ node: 'hidraw7', port: 'left' });
      await until(() => input.devices.length === 2);
      expect(events).toEqual(['+0', '+1', '-0', '+0']);
    },
  );

  test('a device that is back at the same path before the next scan is opened again', async () => {
    const { system, plugHid } = machine();
    const first = plugHid();
    const { input, events } = await start(system);
    first.unplug();
    plugHid().send(ps3({ buttons: [3] }));
    await until(() => input.devices[0] && held(input.devices[0]).length > 0);
    expect(events).toEqual(['-0', '+0']);
  });

  test('a missing permission is told once with its fix, and mends by itself', async () => {
    const { system, plugHid, scans } = machine();
    const denied = plugHid({ refusal: 'Permission denied' });
    plugHid({ node: 'hidraw1', productId: 1 });
    const { input, events } = await start(system);
    await scans(5);
    expect(input.errors).toEqual([coded('ACCESS_DENIED', 'KERNELS=="*:12AB:*", TAG+="uaccess"')]);
    denied.refusal = undefined;
    await until(() => input.devices.length === 2);
    expect([events, input.errors]).toEqual([['ACCESS_DENIED', '+1'], []]);
  });

  test('the moment before udev grants access is no error', async () => {
    const { system, bus, plugHid } = machine();
    const { input, events } = await start(system);
    const device = plugHid({ refusal: 'Permission denied' });
    bus.beforeOpen = () => {
      bus.beforeOpen = () => {
        device.refusal = undefined;
      };
    };
    await until(() => input.devices.length === 1);
    expect(events).toEqual(['+0']);
  });

  test('with no listener, an error is a warning', async () => {
    const { system, plugHid } = machine();
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const broken = plugHid({ descriptor: hex('a101') });
    const input = await open({ backends: [createHidBackend(system, 5)] });
    await until(() => warn.mock.calls.length > 0);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/Arcade Stick \(12ab:5678\).*inside a collection/)],
    ]);
    expect([input.errors, broken.openCount]).toEqual([[coded('BAD_DESCRIPTOR')], 0]);
    broken.unplug();
    await until(() => input.errors.length === 0);
  });

  test('a scan that fails leaves the open devices, and the next one is tried', async () => {
    const { system, bus, plugHid, scans } = machine();
    plugHid();
    const { input, events } = await start(system);
    bus.listingError = new Error('udev is restarting');
    await scans(4);
    bus.listingError = undefined;
    await until(() => input.errors.length === 0);
    expect([events, input.devices.length]).toEqual([['IO_ERROR'], 1]);
  });

  test.each(['while it opens', 'from the listener'])(
    'closing %s leaves no handle',
    async (when) => {
      const { system, bus, plugHid } = machine();
      const { input } = await start(system);
      const closed = new Promise((resolve) => {
        const close = () => resolve(input.close());
        if (when === 'while it opens') {
          bus.beforeOpen = close;
        } else {
          input.on('added', close);
        }
      });
      const device = plugHid();
      await closed;
      expect([device.openCount, input.devices]).toEqual([0, []]);
    },
  );

  test('a silent Switch Pro Controller gets its handshake, and one that speaks does not', async () => {
    const { system, plugHid } = machine();
    const ids = { vendorId: 0x057e, productId: 0x2009, product: 'Pro Controller' };
    const report = Buffer.concat([hex('30 00 91 04 00 00 000880 000880')], 64);
    const [awake, silent] = [plugHid(ids), plugHid({ ...ids, node: 'hidraw1' })];
    awake.send(report);
    silent.send([0x81, 0x01]);
    silent.onWrite = ([id]) => silent.send(id === 0x01 ? report : [0x81, 0x02]);
    const { input } = await start(system);
    await until(() => input.devices.every((pad) => held(pad).includes('A')));
    expect(silent.written.map((bytes) => bytes.slice(-2))).toEqual([
      [0x80, 2],
      [0x80, 4],
      [3, 0x30],
    ]);
    expect(awake.written).toEqual([]);
  });
});

test('a missing library stops the start with its fix, and the earlier back ends with it', async () => {
  const { system, bus } = machine();
  const reason = 'libusb-1.0.so.0: cannot open shared object file: No such file or directory';
  bus.listingError = Object.assign(new Error(reason), { code: 'ERR_DLOPEN_FAILED' });
  const stop = vi.fn();
  const backends = [defineBackend('virtual', () => stop), createHidBackend(system, 5)];
  await expect(createInput({ backends })).rejects.toThrow(
    coded('MISSING_DEPENDENCY', 'apt install libusb-1.0-0'),
  );
  expect(stop).toHaveBeenCalledOnce();
});

describe('elsewhere', () => {
  const stick = { vendorId: 0x12ab, productId: 0x5678, product: 'Arcade Stick' };

  async function expectWorking(input, device) {
    device.send(ps3({ buttons: [2] }));
    await until(() => held(input.devices[0]).length > 0);
    expect(input.devices.map(held)).toEqual([['Action1']]);
  }

  test('macOS gives the descriptor through ioreg', async () => {
    const entry = (id, descriptor) => `<dict>
      <key>Elements</key><array><dict><key>ReportID</key><integer>0</integer></dict><dict/></array>
      <key>IORegistryEntryID</key>\n\t<integer>${id}</integer>
      <key>InputReportElements</key><array><dict><key>Size</key><integer>8</integer></dict></array>
      <key>ReportDescriptor</key>\n\t<data>\n\t${descriptor.toString('base64').replace(/.{20}/g, '$&\n\t')}\n\t</data>
    </dict>`;
    const plist = `<plist><array>${entry(4294968000, hex('c0'))}${entry(4294968001, PS3_STYLE)}</array></plist>`;
    const { system, bus } = machine({ platform: 'darwin', output: async () => plist });
    const device = bus.plug({ ...stick, path: 'DevSrvsID:4294968001', interface: -1 });
    bus.plug({ ...stick, path: 'DevSrvsID:1', refusal: '(0xE00002E2) not permitted' });
    const { input } = await start(system);
    await expectWorking(input, device);
    expect(input.devices[0].isWireless).toBe(true);
    expect(input.errors).toEqual([coded('ACCESS_DENIED', 'Input Monitoring')]);
  });

  test.skipIf(!hasCompiler)(
    'Windows gives it through hidapi, and leaves Xbox pads to XInput',
    async () => {
      const addon = compile(`
      #include <string.h>
      static const unsigned char descriptor[] = { ${[...PS3_STYLE]} };
      static int open_count;
      void *hid_open_path(const char *path) { return strstr(path, "vid_12ab") ? ++open_count, &open_count : 0; }
      int hid_get_report_descriptor(void *device, unsigned char *buffer, size_t size) {
        if (device != &open_count || size < sizeof descriptor) return -1;
        memcpy(buffer, descriptor, sizeof descriptor);
        return sizeof descriptor;
      }
      void hid_close(int *device) { --*device; }
      int still_open(void) { return open_count; }`);
      const { system, bus } = machine({ platform: 'win32', hidAddon: () => addon });
      const library = system.loadKoffi().load(addon);
      const device = bus.plug({ ...stick, path: '\\\\?\\hid#vid_12ab&pid_5678#7&1' });
      const xbox = bus.plug({ ...stick, path: '\\\\?\\HID#VID_045E&PID_028E&IG_00#8&2' });
      const backends = [createHidBackend(system, 5), defineBackend('xinput', () => () => {})];
      const { input } = await start(system, { backends });
      await expectWorking(input, device);
      expect([xbox.openCount, input.errors, library.func('int still_open()')()]).toEqual([
        0,
        [],
        0,
      ]);
    },
  );

  test('with no descriptor, a profile serves or the error says what would', async () => {
    const loadKoffi = () => {
      throw new Error("Cannot find module 'koffi'");
    };
    const { system, bus } = machine({ platform: 'win32', hidAddon: () => 'HID.node', loadKoffi });
    bus.plug({ ...stick, path: 'unknown' });
    const encoder = bus.plug({ vendorId: 0x0079, productId: 0x0006, path: 'encoder' });
    const { input } = await start(system);
    encoder.send(hex('7f7f807f7f2f00c0'));
    await until(() => held(input.devices[0]).length > 0);
    expect(input.arcadeSticks.map(held)).toEqual([['Action1']]);
    expect(input.errors).toEqual([coded('NO_DESCRIPTOR', 'npm install koffi')]);
  });
});
