import { readdirSync, rmSync } from 'node:fs';
import { coded, isLinux } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { ArcadeStickButtons, parseControllerDatabase } from '../src/index.js';
import { createHidBackend } from '../src/node/hid-backend.js';
import { createJoydevBackend } from '../src/node/joydev.js';
import { machine, until } from './machine.js';
import { commands, held, moved, open } from './support.js';

const [BUTTON, AXIS, INITIAL] = [1, 2, 0x80];
const MAX = 32_767;
const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);

// What xpad declares: A, B, X, Y, the shoulders, Back, Start, Guide and the stick clicks.
const XPAD_KEYS = [0x130, 0x131, 0x133, 0x134, 0x136, 0x137, 0x13a, 0x13b, 0x13c, 0x13d, 0x13e];
const XPAD = { keys: XPAD_KEYS, axes: [0, 1, 2, 3, 4, 5, 0x10, 0x11] };
const XPAD_STICK = { keys: [...XPAD_KEYS, 0x138, 0x139], axes: [0, 1, 3, 4, 0x10, 0x11] };
const GENERIC = { ids: '12ab:5678:0110', keys: range(0x120, 12), axes: [0, 1] };

describe.skipIf(!isLinux)('joydev', () => {
  async function start(description, options) {
    const { system, plugJoystick } = machine();
    const joystick = plugJoystick(description);
    const input = await open({ backends: [createJoydevBackend(system, 5)], ...options });
    return { ...joystick, input, plugJoystick, device: input.devices[0] };
  }

  test('reads an Xbox pad', async () => {
    const { device, send } = await start(XPAD);
    expect(device).toMatchObject({
      kind: 'gamepad',
      name: 'Pad',
      vendorId: 0x045e,
      port: 'usb-js0',
    });
    expect(moved(device)).toEqual({});
    send([AXIS | INITIAL, 2, -MAX], [AXIS | INITIAL, 5, -MAX], [BUTTON | INITIAL, 2, 1]);
    expect([held(device), moved(device)]).toEqual([['X'], {}]);
    send(
      [AXIS, 1, -MAX],
      [AXIS, 3, MAX],
      [AXIS, 5, MAX],
      [AXIS, 6, -MAX],
      [AXIS, 7, MAX],
      [BUTTON, 7, 1],
    );
    expect(held(device)).toEqual(['Menu', 'X', 'DPadDown', 'DPadLeft']);
    expect(moved(device)).toEqual({ leftThumbstickY: 1, rightThumbstickX: 1, rightTrigger: 1 });
  });

  test('knows a stick by triggers that are buttons, and sees a tap between polls', async () => {
    const { device, send } = await start(XPAD_STICK, { pollInterval: 1e6 });
    const tracker = device.trackButtons();
    send([BUTTON, 7, 1], [BUTTON, 0, 1], [BUTTON, 0, 0]);
    send([AXIS, 5, -MAX], [BUTTON, 200, 1], [AXIS, 200, 5], [9, 0, 1]);
    expect(held(device)).toEqual(['StickUp', 'Action6']);
    expect(tracker.update().justPressed(ArcadeStickButtons.Action1)).toBe(true);
  });

  test('reads directions that xpad sends as buttons, with no state between those of one report', async () => {
    const { device, send } = await start({
      keys: [...XPAD_STICK.keys, ...range(0x2c0, 4)],
      axes: [],
    });
    const tracker = device.trackButtons();
    send([BUTTON, 13, 1], [BUTTON, 14, 1], [BUTTON, 16, 1]);
    expect(tracker.update().pressed).toBe(ArcadeStickButtons.StickDown);
  });

  test("reads Sony's driver by position", async () => {
    const { device, send } = await start({ ...XPAD, ids: '054c:09cc:8111' });
    send([BUTTON, 2, 1]);
    expect(held(device)).toEqual(['Y']);
  });

  test('reads a generic encoder in the order of its buttons, however many events wait', async () => {
    const { device, send } = await start(GENERIC, { pollInterval: 1e6 });
    for (let count = 0; count < 300; count++) {
      send([BUTTON, 5, 1], [BUTTON, 5, 0]);
    }
    send([BUTTON, 1, 1], [BUTTON, 9, 1], [AXIS, 0, MAX]);
    expect([held(device), commands(device)]).toEqual([
      ['StickRight', 'Action1'],
      ['Menu', 'Accept', 'Right'],
    ]);
  });

  test("takes the database's Linux line for its version", async () => {
    const database = parseControllerDatabase(`
      03000000ab1200007856000010010000,Mine,b:b0,platform:Linux,
      03000000ab1200007856000011010000,Newer,x:b0,platform:Linux,
      03000000ab1200007856000000000000,Other,y:b0,platform:Windows,`);
    const { device, send } = await start(GENERIC, { database });
    send([BUTTON, 0, 1]);
    expect(held(device)).toEqual(['Action2']);
  });

  test('releases on an unplug, finds the device again, and leaks no file', async () => {
    const { input, device, send, unplug, plugJoystick } = await start(XPAD_STICK);
    const openFiles = () => readdirSync('/proc/self/fd').length;
    const before = openFiles();
    send([BUTTON, 0, 1]);
    expect(held(device)).toEqual(['Action1']);
    unplug();
    expect([held(device), device.isConnected]).toEqual([[], false]);
    plugJoystick({ node: 'js1', name: 'Motion sensors', keys: [], axes: [0, 1, 2] });
    plugJoystick({ ...XPAD_STICK, node: 'js2' });
    await until(() => input.devices.length > 0);
    expect(input.devices).toMatchObject([{ slot: 0, port: 'usb-js2' }]);
    await input.close();
    // The two that remain are the test's own ends of the pipes.
    expect(openFiles()).toBe(before);
  });

  test('names a node that it cannot open', async () => {
    const { system, plugJoystick } = machine();
    plugJoystick(XPAD);
    rmSync(`${system.root}/dev/input/js0`);
    const input = await open({ backends: [createJoydevBackend(system, 5)] });
    input.on('error', () => {});
    expect(input.errors).toEqual([coded('IO_ERROR', 'Pad (045e:028e)')]);
  });

  test('beside the HID back end, takes only what that cannot open', async () => {
    const { system, plugHid, plugJoystick, scans } = machine();
    plugJoystick({ ...GENERIC, node: 'js0', hid: plugHid({ node: 'hidraw0' }) });
    const denied = plugHid({ node: 'hidraw1', refusal: 'Permission denied' });
    plugJoystick({ ...GENERIC, node: 'js1', hid: denied });
    plugJoystick({ ...XPAD, node: 'js2' });
    const input = await open({
      backends: [createHidBackend(system, 5), createJoydevBackend(system, 5)],
    });
    const errors = [];
    input.on('error', (error) => errors.push(error));
    denied.refusal = undefined;
    await scans(4);
    expect(input.devices.map(({ backend, port }) => `${backend} ${port}`)).toEqual([
      'hid usb-1/input0',
      'joydev usb-js1',
      'joydev usb-js2',
    ]);
    expect([errors, input.errors]).toEqual([[], []]);
  });
});

test('joydev is refused on another system', async () => {
  const backends = [createJoydevBackend({ platform: 'darwin' }, 5)];
  await expect(open({ backends })).rejects.toThrow(coded('UNSUPPORTED', 'only on Linux'));
});
