import { hasCorpus, isLinux } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { createHidBackend } from '../src/node/hid-backend.js';
import { createJoydevBackend } from '../src/node/joydev.js';
import { machine } from './machine.js';
import { corpusDevice, hex, open, plug, virtualInput } from './support.js';

const PADS = {
  'DualShock 3': { vendorId: 0x054c, productId: 0x0268 },
  'DualShock 4': { vendorId: 0x054c, productId: 0x09cc },
  DualSense: { vendorId: 0x054c, productId: 0x0ce6 },
  'Switch Pro': { vendorId: 0x057e, productId: 0x2009 },
  Xbox: { vendorId: 0x045e, productId: 0x02fd },
};

function report(id, length, at = 1, ...bytes) {
  const whole = new Uint8Array(length);
  whole[0] = id;
  whole.set(bytes, at);
  return whole;
}

test.each([
  ['DualShock 4', report(1, 64, 30, 0x13), 'charging', 0.35, false],
  ['DualShock 4', report(1, 64, 30, 0x3b), 'full', 1, true],
  ['DualShock 4', report(1, 64, 30, 0x1e), 'unknown', undefined, false],
  ['DualShock 4', report(0x11, 78, 32, 0x6a), 'discharging', 1, true],
  ['DualSense', report(1, 64, 53, 0x17, 0x01), 'charging', 0.75, true],
  ['DualSense', report(1, 64, 53, 0x28, 0x04), 'full', 1, false],
  ['DualSense', report(0x31, 78, 54, 0x00, 0x03), 'discharging', 0.05, true],
  ['DualSense', report(0x31, 78, 54, 0xb5), 'unknown', undefined, false],
  ['DualShock 3', report(1, 49, 30, 4), 'discharging', 0.75, undefined],
  ['Switch Pro', report(0x30, 64, 2, 0x71), 'charging', 0.75, undefined],
  ['Xbox', report(4, 2, 1, 0x85), 'discharging', 0.4, undefined],
])('%s, case %#', async (name, sent, status, level, hasHeadset) => {
  const { device, send } = await plug(PADS[name]);
  expect([device.getBatteryReport(), device.hasHeadset]).toEqual([undefined, undefined]);
  send(sent);
  expect([device.getBatteryReport(), device.hasHeadset]).toEqual([{ status, level }, hasHeadset]);
});

test.each([
  ['a short Bluetooth report', 'DualSense', true, report(1, 10)],
  ['one that Windows has padded', 'DualSense', true, report(1, 78)],
  ['one that Windows has padded', 'DualShock 4', true, report(1, 547)],
  ["a wired stick with a pad's ids", 'DualShock 4', false, report(1, 64)],
])('%s is not taken for the flat battery of a %s', async (_what, name, isWireless, sent) => {
  const { device, send } = await plug({ ...PADS[name], isWireless });
  send(sent);
  expect(device.getBatteryReport()).toBeUndefined();
});

test.runIf(hasCorpus)('a DualShock 3 that was recorded on its cable is charging', async () => {
  const { hid, reports } = corpusDevice('sony-dualshock3-usb');
  const { device, send } = await plug(hid);
  send(hex(reports.find(({ origin }) => origin === 'recorded').hex));
  expect(device.getBatteryReport().status).toBe('charging');
});

test('each change of the jack is one event, and an unplugged pad knows nothing', async () => {
  const { input, device, send, disconnect } = await plug(PADS['DualShock 4']);
  const events = [];
  input.on('headsetConnected', (one) => events.push(['in', one === device, one.hasHeadset]));
  input.on('headsetDisconnected', (one) => events.push(['out', one === device, one.hasHeadset]));
  for (const status of [0x15, 0x35, 0x36, 0x76, 0x16, 0x17, 0x37]) {
    send(report(1, 64, 30, status));
  }
  disconnect();
  expect(events).toEqual([
    ['in', true, true],
    ['out', true, false],
    ['in', true, true],
  ]);
  expect([device.getBatteryReport(), device.hasHeadset]).toEqual([undefined, undefined]);
});

test("a virtual gamepad passes on its source's battery and headset", async () => {
  const { virtual, input } = await virtualInput();
  const events = [];
  input.on('headsetConnected', () => events.push('in'));
  input.on('headsetDisconnected', () => events.push('out'));
  const low = { status: 'discharging', level: 0.1 };
  const source = { getCurrentReading: () => ({}), getBatteryReport: () => low, hasHeadset: true };
  virtual.connectGamepad(source);
  const [pad] = input.gamepads;
  expect([pad.getBatteryReport(), pad.hasHeadset]).toEqual([low, true]);
  source.hasHeadset = false;
  pad.getCurrentReading();
  expect(events).toEqual(['out']);
});

test.runIf(isLinux).each(['hid', 'joydev'])("%s reads a Linux driver's battery", async (name) => {
  const { system, put, plugHid, plugJoystick } = machine();
  const hid = plugHid();
  plugJoystick({ keys: [0x130], axes: [0, 1], hid });
  const create = name === 'hid' ? createHidBackend : createJoydevBackend;
  const [device] = (await open({ backends: [create(system, 5)] })).devices;
  const supply = (file, text) => put(`${hid.folder}/power_supply/pad-battery/${file}`, `${text}\n`);
  expect(device.getBatteryReport()).toBeUndefined();
  supply('status', 'Not charging');
  supply('capacity_level', 'Low');
  expect(device.getBatteryReport()).toEqual({ status: 'unknown', level: 0.25 });
  supply('status', 'Discharging');
  supply('capacity', 0);
  expect(device.getBatteryReport()).toEqual({ status: 'discharging', level: 0 });
  supply('present', 0);
  expect(device.getBatteryReport()).toBeUndefined();
});
