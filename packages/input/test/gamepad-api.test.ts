import { coded } from '@kit/internal/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { browserBackend } from '../src/browser.js';
import { keyboardBackend } from '../src/index.js';
import { held, moved, open } from './support.js';

function gamepad({ id = 'Pad', mapping = '', axes, buttonCount = 12, down = {} }) {
  const buttons = Array.from({ length: buttonCount }, (_, index) => ({
    value: down[index] ?? 0,
    pressed: (down[index] ?? 0) > 0.1,
  }));
  return { id, mapping, axes, buttons, connected: true };
}

/** Like Chromium, it gives a new snapshot on each call. */
async function start(first) {
  const state = { ...first };
  vi.stubGlobal('navigator', { getGamepads: () => [null, gamepad(state)] });
  onTestFinished(() => vi.unstubAllGlobals());
  const input = await open({ backends: [browserBackend()] });
  return { state, input, device: input.devices[0] };
}

const STANDARD = { mapping: 'standard', axes: [0, 0, 0, 0], buttonCount: 18 };

test.each([
  [
    'Wireless Controller (STANDARD GAMEPAD Vendor: 054c Product: 09cc)',
    'Wireless Controller',
    0x054c,
    0x09cc,
  ],
  ['USB Gamepad  (Vendor: 0079 Product: 0011)', 'USB Gamepad', 0x79, 0x11],
  ['54c-ce6-DualSense', 'DualSense', 0x054c, 0x0ce6],
  ['Xbox 360 Controller (XInput STANDARD GAMEPAD)', 'Xbox 360 Controller', 0, 0],
  ['Pro Controller Extended Gamepad', 'Pro Controller Extended Gamepad', 0, 0],
])('the id %s', async (id, name, vendorId, productId) => {
  expect((await start({ ...STANDARD, id })).device).toMatchObject({ name, vendorId, productId });
});

test('a standard pad has analogue triggers, up positive, and nothing on its extra buttons', async () => {
  const { state, device } = await start(STANDARD);
  Object.assign(state, { axes: [0.5, -1, 0, 0.25], down: { 0: 1, 6: 0.3, 12: 1, 16: 1, 17: 1 } });
  expect(held(device)).toEqual(['A', 'DPadUp']);
  expect(moved(device)).toEqual({
    leftThumbstickX: 0.5,
    leftThumbstickY: 1,
    rightThumbstickY: -0.25,
    leftTrigger: 0.3,
  });
});

test('a hat on axis 9 has eight directions, and rests above 1 or before its first value', async () => {
  const withHat = (value) => [0, 0, 0, 0, 0, 0, 0, 0, 0, value];
  const { state, device } = await start({ id: '0079-0006-Generic USB Joystick', axes: withHat(0) });
  const seen = [
    0, 3.2857, 1.2857, -1, -0.71429, -0.42857, -0.14286, 0.14286, 0.42857, 0.71429, 1,
  ].map((value) => {
    state.axes = withHat(value);
    return held(device).join('').replaceAll('Stick', '');
  });
  expect(seen.join()).toBe(',,,Up,UpRight,Right,DownRight,Down,DownLeft,Left,UpLeft');
  Object.assign(state, { axes: [-1, 0, 1, 0, 0, 1, 0, 0, 0, 3.2857], down: { 1: 1, 7: 1 } });
  expect(held(device)).toEqual(['StickLeft', 'Action1', 'Action6']);
});

test('a hat on another axis shows itself by its rest value', async () => {
  const { state, device } = await start({ id: 'Arcade', axes: [0, 0, 1.2857] });
  state.axes = [0, 0, 0.14286];
  expect(held(device)).toEqual(['StickDown']);
});

test('on Linux the last two axes are the hat, unless they act as something else', async () => {
  const { state, device } = await start({ axes: [0, 0, 0, 0, 0, 0] });
  state.axes = [0, 0, 0.5, 0, 1, -1];
  expect([held(device), moved(device)]).toEqual([
    ['DPadUp', 'DPadRight'],
    { rightThumbstickX: 0.5 },
  ]);
  state.axes = [0, 0, 0, 0, -0.4, -1];
  expect(held(device)).toEqual([]);
  const triggers = await start({ axes: [0, 0, 0, 0, -1, -1] });
  expect(held(triggers.device)).toEqual([]);
});

test('another pad at the same index is another device', async () => {
  const { state, input, device } = await start({ ...STANDARD, down: { 0: 1 } });
  state.id = 'Other';
  expect(held(device)).toEqual([]);
  expect(input.devices).toMatchObject([{ name: 'Other', slot: 1 }]);
});

test('outside a browser, its back ends say what to use', async () => {
  await expect(open({ backends: [browserBackend()] })).rejects.toThrow(
    coded('UNSUPPORTED', '@kit/input/node'),
  );
  await expect(open({ backends: [keyboardBackend()] })).rejects.toThrow(
    coded('UNSUPPORTED', 'terminalBackend'),
  );
  expect(() => keyboardBackend({ keys: { Action1: 'z' } })).toThrow(
    coded('INVALID_ARGUMENT', '"KeyZ"'),
  );
  expect(() => keyboardBackend({ keys: { Fire: 'KeyZ' } })).toThrow(
    coded('INVALID_ARGUMENT', '"Fire"'),
  );
});
