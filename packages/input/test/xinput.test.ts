import { coded } from '@kit/internal/testing';
import koffi from 'koffi';
import { expect, test } from 'vitest';
import { createXInputBackend } from '../src/node/xinput.js';
import { compile, hasCompiler, until } from './machine.js';
import { held, moved, open } from './support.js';

// The structures as Xinput.h declares them, so that a C compiler decides the offsets.
const XINPUT = `
  #include <stdint.h>
  typedef struct { uint16_t buttons; uint8_t left, right; int16_t lx, ly, rx, ry; } Gamepad;
  typedef struct { uint32_t packet; Gamepad gamepad; } State;
  typedef struct { uint8_t type, subtype; uint16_t flags; Gamepad gamepad; uint16_t motors[2]; } Capabilities;
  static Gamepad pads[4];
  static uint8_t subtypes[4];
  void plug(int slot, int subtype) { subtypes[slot] = subtype; }
  void set(int slot, int buttons, int left, int right, int lx, int ly, int rx, int ry) {
    pads[slot] = (Gamepad){ buttons, left, right, lx, ly, rx, ry };
  }
  uint32_t XInputGetState(uint32_t slot, State *state) {
    *state = (State){ 1, pads[slot] };
    return subtypes[slot] ? 0 : 1167;
  }
  uint32_t XInputGetCapabilities(uint32_t slot, uint32_t flags, Capabilities *capabilities) {
    *capabilities = (Capabilities){ 1, subtypes[slot], slot == 2 ? 2 : 0, {0}, { 0, slot == 2 } };
    return subtypes[slot] ? 0 : 1167;
  }
  typedef struct { uint16_t left, right; } Vibration;
  static Vibration motors[4];
  int speed(int slot, int isRight) { return isRight ? motors[slot].right : motors[slot].left; }
  uint32_t XInputSetState(uint32_t slot, Vibration *vibration) {
    motors[slot] = *vibration;
    return 0;
  }`;

// The oldest library has none of this.
const BATTERIES = `
  typedef struct { uint8_t type, level; } Battery;
  static Battery batteries[4][2];
  void power(int slot, int part, int type, int level) { batteries[slot][part] = (Battery){ type, level }; }
  uint32_t XInputGetBatteryInformation(uint32_t slot, uint8_t part, Battery *battery) {
    *battery = batteries[slot][part];
    return 0;
  }`;

function windows(load) {
  return [createXInputBackend({ platform: 'win32', loadKoffi: () => ({ load }) }, 5)];
}

test.skipIf(!hasCompiler)('XInput gives sticks and pads, through the real koffi', async () => {
  const library = koffi.load(compile(XINPUT));
  const plug = library.func('void plug(int, int)');
  const set = library.func('void set(int, int, int, int, int, int, int, int)');
  plug(0, 3);
  plug(2, 1);
  const load = (name) => (name === 'xinput9_1_0.dll' ? library : koffi.load('/absent'));
  const input = await open({ backends: windows(load) });
  const [stick, pad] = input.devices;
  expect(input.devices).toMatchObject([
    { kind: 'arcadeStick', isWireless: false },
    { kind: 'gamepad', isWireless: true },
  ]);

  set(0, 0x1000 | 0x0200 | 0x0001, 0, 255, 0, 0, 0, 0);
  expect(held(stick)).toEqual(['StickUp', 'Action1', 'Action5', 'Action6']);
  const names = Array.from({ length: 16 }, (_, bit) => {
    set(2, 1 << bit, 51, 0, -32_768, 32_767, 0, -32_767);
    return held(pad).join();
  });
  expect(names.join(' ')).toBe(
    'DPadUp DPadDown DPadLeft DPadRight Menu View LeftThumbstick RightThumbstick LeftShoulder RightShoulder   A B X Y',
  );
  expect(moved(pad)).toEqual({
    leftTrigger: 0.2,
    leftThumbstickX: -1,
    leftThumbstickY: 1,
    rightThumbstickY: -1,
  });

  expect([pad.getBatteryReport(), pad.hasHeadset]).toEqual([undefined, undefined]);

  plug(0, 0);
  expect([held(stick), input.devices]).toEqual([[], [pad]]);
  plug(3, 3);
  await until(() => input.devices.length === 2);
  expect(input.devices[0]).toMatchObject({ kind: 'arcadeStick', slot: 0, port: '3' });
});

test.skipIf(!hasCompiler)('XInput gives motors, batteries and headsets', async () => {
  const library = koffi.load(compile(XINPUT + BATTERIES));
  const plug = library.func('void plug(int, int)');
  const power = library.func('void power(int, int, int, int)');
  const speed = library.func('int speed(int, int)');
  const [GAMEPAD, HEADSET, WIRED, NIMH] = [0, 1, 1, 3];
  plug(1, 1);
  plug(2, 1);
  power(1, GAMEPAD, WIRED, 3);
  power(2, GAMEPAD, NIMH, 1);
  const input = await open({ backends: windows(() => library) });
  const [plain, pad] = input.gamepads;
  expect([plain.canVibrate, plain.getBatteryReport()]).toEqual([false, undefined]);
  expect(pad.getBatteryReport()).toEqual({ status: 'discharging', level: 0.4 });

  const plugged = new Promise((resolve) => input.on('headsetConnected', resolve));
  expect(pad.hasHeadset).toBe(false);
  power(2, HEADSET, WIRED, 3);
  expect(await plugged).toBe(pad);

  pad.vibrate({ leftMotor: 1, rightMotor: 0.2 });
  expect([speed(2, 0), speed(2, 1)]).toEqual([65_535, 13_107]);
  await input.close();
  expect([speed(2, 0), speed(2, 1)]).toEqual([0, 0]);
});

test('what XInput lacks is named', async () => {
  const absent = () => {
    throw new Error('not found');
  };
  const startOn = (system) => open({ backends: [createXInputBackend(system, 5)] });
  await expect(startOn({ platform: 'linux' })).rejects.toThrow(coded('UNSUPPORTED', 'Windows'));
  await expect(startOn({ platform: 'win32', loadKoffi: absent })).rejects.toThrow(
    coded('MISSING_DEPENDENCY', 'npm install koffi'),
  );
  await expect(open({ backends: windows(absent) })).rejects.toThrow(
    coded('MISSING_DEPENDENCY', 'xinput1_4.dll'),
  );
});
