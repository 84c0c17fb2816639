import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { coded, hasCorpus, isLinux } from '@kit/internal/testing';
import koffi from 'koffi';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { browserBackend } from '../src/browser.js';
import { createHidBackend } from '../src/node/hid-backend.js';
import { createJoydevBackend } from '../src/node/joydev.js';
import { bitmap, compile, hasCompiler, machine, until } from './machine.js';
import { corpusDevice, hex, open, plug, virtualInput } from './support.js';

const STILL = { leftMotor: 0, rightMotor: 0, leftTrigger: 0, rightTrigger: 0 };

function useFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
}

function errorsOf(input) {
  const errors = [];
  input.on('error', (error) => errors.push(error));
  return errors;
}

async function virtualPad(vibrate = vi.fn()) {
  const { virtual, input } = await virtualInput();
  const { disconnect } = virtual.connectGamepad({ getCurrentReading: () => ({}), vibrate });
  const lefts = () => vibrate.mock.calls.map(([{ leftMotor }]) => leftMotor);
  return { input, pad: input.gamepads[0], vibrate, lefts, disconnect };
}

test('only changes are sent, and a call replaces all of the last, with its duration', async () => {
  useFakeTimers();
  const { pad, vibrate, lefts } = await virtualPad();
  pad.vibrate({});
  pad.vibrate({ leftMotor: 1, rightTrigger: 0.5 }, { duration: 100 });
  pad.vibrate({ leftMotor: 1, rightTrigger: 0.5 }, { duration: 100 });
  expect(vibrate.mock.calls).toEqual([[{ ...STILL, leftMotor: 1, rightTrigger: 0.5 }]]);
  vi.advanceTimersByTime(99);
  pad.vibrate({ leftMotor: 0.5 }, { duration: 100 });
  vi.advanceTimersByTime(99);
  expect(vibrate).toHaveBeenLastCalledWith({ ...STILL, leftMotor: 0.5 });
  vi.advanceTimersByTime(1);
  expect(lefts()).toEqual([1, 0.5, 0]);
});

test.each(['disconnect', 'close'])('a %s stops the motors for good', async (how) => {
  useFakeTimers();
  const { input, pad, lefts, disconnect } = await virtualPad();
  pad.vibrate({ leftMotor: 1 }, { duration: 1e12 });
  await (how === 'close' ? input.close() : disconnect());
  pad.vibrate({ leftMotor: 0.5 }, { duration: 100 });
  expect([lefts(), pad.canVibrate, vi.getTimerCount()]).toEqual([[1, 0], false, 0]);
});

test('a failure is one error event, and one try to stop', async () => {
  const { input, pad, lefts } = await virtualPad(vi.fn().mockRejectedValue(new Error('stalled')));
  const errors = errorsOf(input);
  pad.vibrate({ leftMotor: 1 });
  await until(() => !pad.canVibrate);
  pad.vibrate({ leftMotor: 1 });
  expect(errors).toEqual([
    coded('IO_ERROR', 'cannot vibrate Virtual gamepad (0000:0000): stalled'),
  ]);
  expect([lefts(), pad.isConnected]).toEqual([[1, 0], true]);
});

test('wrong arguments are refused, even by a pad with no motors', async () => {
  const { virtual, input } = await virtualInput();
  virtual.connectGamepad({ getCurrentReading: () => ({}) });
  const [pad] = input.gamepads;
  expect(pad.canVibrate).toBe(false);
  for (const wrong of [[1], [{ left: 1 }], [{ leftMotor: 2 }], [{}, { duration: Number.NaN }]]) {
    expect(() => pad.vibrate(...wrong)).toThrow(coded('INVALID_ARGUMENT'));
  }
});

/** In bytes, with its id. It is written apart from kit's parser, which skips output. */
function declaredOutputLength(descriptor, wantedId) {
  const [OUTPUT, REPORT_SIZE, REPORT_ID, REPORT_COUNT] = [0x90, 0x74, 0x84, 0x94];
  const last = {};
  let bits = 8;
  for (let at = 0; at < descriptor.length; at++) {
    const [tag, size] = [descriptor[at] & 0xfc, [0, 1, 2, 4][descriptor[at] & 3]];
    last[tag] = size && descriptor.readUIntLE(at + 1, size);
    if (tag === OUTPUT && last[REPORT_ID] === wantedId) {
      bits += last[REPORT_SIZE] * last[REPORT_COUNT];
    }
    at += size;
  }
  return bits / 8;
}

describe('HID reports', () => {
  async function reportsFor(hid, ...vibrations) {
    const reports = [];
    const onOutput = (report) => reports.push(Buffer.from(report));
    const { device } = await plug({ ...hid, kind: 'gamepad', onOutput });
    for (const vibration of vibrations) {
      device.vibrate(vibration);
    }
    return reports;
  }

  const STRENGTHS = { leftMotor: 1, rightMotor: 0.2, leftTrigger: 0.1, rightTrigger: 0.5 };

  test.runIf(hasCorpus).each([
    ['sony-dualshock4-usb', '05 010000 33ff'],
    ['sony-dualshock4-bluetooth', '11c400 010000 33ff'],
    ['sony-dualsense-bluetooth', '310010 0300 33ff'],
    ['xbox-one-s-bluetooth', '030f 0a326414 ff00eb'],
    ['xbox-series-ble', '030f 0a326414 ff00eb'],
  ])('%s gets one of the length that it declares', async (name, start) => {
    const { hid } = corpusDevice(name);
    const [report] = await reportsFor({ ...hid, isWireless: !name.endsWith('usb') }, STRENGTHS);
    const expected = Buffer.alloc(declaredOutputLength(hid.descriptor, report[0]));
    hex(start).copy(expected);
    if (/sony.*bluetooth/.test(name)) {
      expected.writeUInt32LE(crc32(expected.subarray(0, -4), crc32(hex('a2'))), 74);
    }
    expect(report).toEqual(expected);
  });

  test("a DualSense's are numbered over Bluetooth, and not over USB", async () => {
    const ids = { vendorId: 0x054c, productId: 0x0ce6 };
    const many = Array.from({ length: 18 }, (_, step) => ({ leftMotor: (step + 1) / 20 }));
    const reports = await reportsFor({ ...ids, isWireless: true }, ...many);
    expect(reports.slice(14).map((report) => report[1])).toEqual([0xe0, 0xf0, 0, 0x10]);
    const [wired] = await reportsFor(ids, STRENGTHS);
    expect(wired).toEqual(Buffer.concat([hex('02 0300 33ff')], 48));
  });

  test('a slow device gets the latest strength, and a stop before it is closed', async () => {
    const { system, bus } = machine({ platform: 'win32' });
    const device = bus.plug({ vendorId: 0x054c, productId: 0x09cc, path: 'pad' });
    const input = await open({ backends: [createHidBackend(system, 5)] });
    const waiting = [];
    device.onWrite = () => new Promise((resolve) => waiting.push(resolve));
    for (const leftMotor of [0.2, 0.4, 0.6, 1]) {
      input.gamepads[0].vibrate({ leftMotor });
    }
    await until(() => waiting.length === 1);
    waiting[0]();
    await until(() => waiting.length === 2);
    const closing = input.close();
    device.onWrite = undefined;
    setTimeout(waiting[1], 30);
    await closing;
    expect(device.written.map((report) => report[5])).toEqual([51, 255, 0]);
    expect(device.openCount).toBe(0);
  });
});

test.each([
  [undefined, 'dual-rumble'],
  [['dual-rumble', 'trigger-rumble'], 'trigger-rumble'],
])("a browser's effect is renewed before it ends, with the effects %s", async (effects, type) => {
  useFakeTimers();
  const playEffect = vi.fn().mockRejectedValue(new Error('the page is hidden'));
  const vibrationActuator = { effects, playEffect, reset: vi.fn().mockResolvedValue('complete') };
  const plain = { id: 'Pad', mapping: 'standard', axes: [0, 0, 0, 0], buttons: [] };
  vi.stubGlobal('navigator', { getGamepads: () => [{ ...plain, vibrationActuator }, plain] });
  onTestFinished(() => vi.unstubAllGlobals());
  const [pad, other] = (await open({ backends: [browserBackend()] })).gamepads;
  pad.vibrate({ leftMotor: 1, rightMotor: 0.2, leftTrigger: 0.1 }, { duration: 7000 });
  await vi.advanceTimersByTimeAsync(20_000);
  const effect = { strongMagnitude: 1, weakMagnitude: 0.2, leftTrigger: 0.1, rightTrigger: 0 };
  expect(playEffect.mock.calls).toEqual(Array(2).fill([type, { ...effect, duration: 5000 }]));
  expect(vibrationActuator.reset).toHaveBeenCalledOnce();
  expect([pad.canVibrate, other.canVibrate]).toEqual([true, false]);
});

// The kernel's own header decides the request's number and the offsets.
const DRIVER = `
  #include <errno.h>
  #include <linux/input.h>
  #include <stdio.h>
  static char text[100];
  static int uploads;
  const char *uploaded(void) { return text; }
  int upload(int descriptor, unsigned long request, struct ff_effect *effect) {
    if (request != EVIOCSFF || effect->type != FF_RUMBLE || ++uploads > 2) {
      errno = ENOSPC;
      return -1;
    }
    struct ff_rumble_effect *rumble = &effect->u.rumble;
    sprintf(text, "%d %d %d %d", effect->id, rumble->strong_magnitude, rumble->weak_magnitude, effect->replay.length);
    effect->id = 7;
    return 0;
  }
  int played(struct input_event *events, int index) {
    return events[index].type == EV_FF && events[index].code == 7 ? events[index].value : -1;
  }`;

describe.runIf(isLinux && hasCompiler)('joydev', () => {
  async function start(loadKoffi) {
    const { system, put, plugJoystick } = machine({ loadKoffi });
    const more = { 'capabilities/ff': bitmap([0x50, 0x51]), 'event12/dev': '' };
    const controls = { keys: [0x130, 0x131], axes: [0, 1, 2, 3, 4, 5] };
    plugJoystick({ ...controls, more });
    plugJoystick({ ...controls, node: 'js1' });
    put('/dev/input/event12', '');
    const backends = [createJoydevBackend(system, 5)];
    const input = await open({ backends, profiles: [{ kind: 'gamepad' }] });
    const events = () => readFileSync(`${system.root}/dev/input/event12`);
    return { pads: input.gamepads, errors: errorsOf(input), events };
  }

  test('uploads one effect to the event node, changes it and stops it', async () => {
    const library = koffi.load(compile(DRIVER));
    const uploaded = library.func('const char *uploaded()');
    const played = library.func('int played(void *, int)');
    const libc = { func: (prototype) => library.func(prototype.replace('ioctl', 'upload')) };
    const { pads, errors, events } = await start(() => ({ load: () => libc, errno: koffi.errno }));
    expect(pads.map((pad) => pad.canVibrate)).toEqual([true, false]);
    pads[0].vibrate({ leftMotor: 1, rightMotor: 0.2 });
    expect(uploaded()).toBe('-1 65535 13107 30000');
    pads[0].vibrate({ rightMotor: 1 });
    expect(uploaded()).toBe('7 0 65535 30000');
    pads[0].vibrate({ leftMotor: 0.5 });
    expect(errors).toEqual([coded('IO_ERROR', 'ENOSPC')]);
    expect([0, 1, 2].map((index) => played(events(), index))).toEqual([1, 1, 0]);
  });

  test("the real ioctl's refusal is told", async () => {
    const { pads, errors } = await start(() => koffi);
    pads[0].vibrate({ leftMotor: 1 });
    expect(errors).toEqual([coded('IO_ERROR', 'ENOTTY')]);
  });

  test('a missing koffi is told when it is first needed', async () => {
    const { pads, errors } = await start(() => {
      throw new Error('not found');
    });
    expect(errors).toEqual([]);
    pads[0].vibrate({ leftMotor: 1 });
    expect(errors).toEqual([coded('MISSING_DEPENDENCY', 'npm install koffi')]);
  });
});
