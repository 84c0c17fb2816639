import { coded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { ArcadeStickButtons, GamepadButtons } from '../src/index.js';
import { commands, held, hex, moved, PS3_STYLE, plug, ps3, virtualInput } from './support.js';

const stick = { descriptor: PS3_STYLE, kind: 'arcadeStick' };
const joystick = (body) => hex(`05010904a101 ${body} c0`);
const buttons = (count) => `0509 1901 29${count} 1500 2501 7501 95${count} 8102`;
const axes = (usages, range = '1500 26ff00') =>
  `0501 ${usages.map((usage) => `09${usage}`).join('')} ${range} 7508 950${usages.length} 8102`;

describe('a stick that kit has never seen', () => {
  test('has the usual panel', async () => {
    const { device, send } = await plug(stick);
    const panel = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13].map((number) => {
      send(ps3({ buttons: [number] }));
      return [...held(device), ...commands(device)].join(' ');
    });
    expect(panel).toEqual([
      ...['Action3', 'Action1 Accept', 'Action2 Cancel', 'Action4'],
      ...['Special1', 'Action5', 'Special2', 'Action6', 'View', 'Menu', '', '', ''],
    ]);
    expect(device.getButtonLabel(ArcadeStickButtons.Action1)).toBe('Button 2');
  });

  test('has eight directions on its hat, and rests at any other value', async () => {
    const { device, send } = await plug(stick);
    const directions = [0, 1, 2, 3, 4, 5, 6, 7, 8, 15, 255].map((hat) => {
      send(ps3({ hat }));
      return held(device).join(' ').replaceAll('Stick', '');
    });
    expect(directions).toEqual([
      ...['Up', 'Up Right', 'Right', 'Down Right', 'Down', 'Down Left', 'Left', 'Up Left'],
      ...['', '', ''],
    ]);
  });

  test.each([
    ['from 1 to 8', '1501 2508', { 0: [], 1: ['StickUp'], 7: ['StickLeft'], 9: [] }],
    ['of four positions', '1500 2503', { 1: ['StickRight'], 3: ['StickLeft'], 4: [] }],
    ['that counts its centre', '1500 2508', { 4: ['StickDown'], 8: [] }],
  ])('may have a hat %s', async (_, range, expected) => {
    const { device, send } = await plug({ descriptor: joystick(`0939 ${range} 7508 9501 8102`) });
    for (const [value, directions] of Object.entries(expected)) {
      send(Uint8Array.of(value));
      expect(held(device)).toEqual(directions);
    }
  });

  test('merges the hat with X and Y, and ignores its other axes', async () => {
    const { device, send } = await plug(stick);
    send(ps3({ x: 0, y: 255, z: 0, rz: 255 }));
    expect(held(device)).toEqual(['StickDown', 'StickLeft']);
    send(ps3({ hat: 0, x: 255 }));
    expect(held(device)).toEqual(['StickUp', 'StickRight']);
  });

  test('does not chatter when an axis jitters around the threshold', async () => {
    const { device, send } = await plug(stick);
    const seen = [185, 190, 192, 189, 193, 186, 170, 186].map((x) => {
      send(ps3({ x }));
      return held(device).length;
    });
    expect(seen).toEqual([0, 0, 1, 1, 1, 1, 0, 0]);
  });

  test('takes the last of a repeated axis', async () => {
    const descriptor = joystick(axes([30, 30, 30, 31, 32, 35]));
    const { device, send } = await plug({ descriptor });
    expect(device.kind).toBe('arcadeStick');
    send(hex('00 01 ff 7f 00 00'));
    expect(held(device)).toEqual(['StickRight']);
  });

  test('clamps an axis that leaves its range, unless that means untouched', async () => {
    const clamped = await plug({ descriptor: joystick(axes([30, 31], '15ff 2501')) });
    clamped.send(hex('fe 01'));
    expect(held(clamped.device)).toEqual(['StickDown', 'StickLeft']);
    const nullable = joystick(axes([30, 31], '15ff 2501').replace('8102', '8142'));
    const { device, send } = await plug({ descriptor: nullable });
    send(hex('80 01'));
    expect(held(device)).toEqual(['StickDown']);
  });

  test('may send directions as D-pad usages, and buttons as an array', async () => {
    const dpad = '0990 0991 0992 0993 1500 2501 7502 9504 8102';
    const list = '0509 1901 2908 1501 2508 7508 9502 8100';
    const { device, send } = await plug({ descriptor: joystick(dpad + list) });
    send(hex('41 02 08'));
    expect(held(device)).toEqual(['StickUp', 'StickLeft', 'Action1', 'Action6']);
    send(hex('00 08 00'));
    expect(held(device)).toEqual(['Action6']);
  });

  test('with one or two buttons has Action1', async () => {
    const { device, send } = await plug({ descriptor: joystick(axes([30, 31]) + buttons('02')) });
    send(hex('8080 01'));
    expect(held(device)).toEqual(['Action1']);
    expect(device.getButtonLabel(ArcadeStickButtons.Action3)).toBeUndefined();
  });

  const player = `${buttons('08')} ${axes([30, 31])}`;
  test.each([
    [
      'a collection and an id each',
      `05010904a101 8501 ${player} c0 05010904a101 8502 ${player} c0`,
      '02 02 8080',
    ],
    ['an id each', `05010904a101 8501 ${player} 8502 ${player} c0`, '02 02 8080'],
    ['one report', `05010904a101 ${player} c0 05010904a101 ${player} c0`, '008080 028080'],
    [
      'inner collections',
      `05010904a101 0905a100 ${player} c0 0905a100 ${player} c0 c0`,
      '008080 028080',
    ],
  ])('may have two players with %s', async (_, descriptor, report) => {
    const { input, send, disconnect } = await plug({ descriptor: hex(descriptor) });
    send(hex(report));
    expect(input.arcadeSticks.map((one) => [one.slot, one.part, held(one)])).toEqual([
      [0, 0, []],
      [1, 1, ['Action1']],
    ]);
    disconnect();
    expect(input.devices).toEqual([]);
  });

  test('may spread one player over two reports', async () => {
    const { input, device, send } = await plug({
      descriptor: joystick(`8501 ${buttons('08')} 8502 ${axes([30, 31])}`),
    });
    send(hex('01 02'));
    send(hex('02 00 80'));
    expect(input.devices).toHaveLength(1);
    expect(held(device)).toEqual(['StickLeft', 'Action1']);
  });

  test("may be a keyboard with MAME's keys", async () => {
    const descriptor = hex(`05010906a101 0507 19e0 29e7 1500 2501 7501 9508 8102
      1900 29ff 26ff00 7508 9503 8100 c0`);
    const { device, send } = await plug({ descriptor });
    send(hex('01 52 2c 1e'));
    expect([held(device), commands(device)]).toEqual([
      ['StickUp', 'Action1', 'Action3'],
      ['Menu', 'Accept', 'Up'],
    ]);
    send(hex('00 2c 00 00'));
    expect(held(device)).toEqual(['Action3']);
  });

  test('ignores a short or unknown report, and goes on', async () => {
    const { device, send } = await plug(stick);
    send(ps3({ buttons: [2] }));
    for (let length = 0; length < 7; length++) {
      send(new Uint8Array(length));
      expect(held(device)).toEqual(['Action1']);
    }
    send(ps3());
    expect(held(device)).toEqual([]);
  });
});

describe('a gamepad that kit has never seen', () => {
  test('rests at exactly 0 and reaches 1, with up positive', async () => {
    const { device, send } = await plug({ descriptor: PS3_STYLE });
    expect(device.kind).toBe('gamepad');
    expect(moved(device)).toEqual({});
    send(ps3({ x: 127, y: 128 }));
    expect(moved(device)).toEqual({});
    send(ps3({ x: 255, y: 0, z: 0, rz: 255, hat: 6, buttons: [2, 8] }));
    expect(held(device)).toEqual(['A', 'DPadLeft']);
    expect(moved(device)).toEqual({
      leftThumbstickX: 1,
      leftThumbstickY: 1,
      rightThumbstickX: -1,
      rightThumbstickY: -1,
      rightTrigger: 1,
    });
  });

  test("with Windows' layout for Xbox pads shares one axis between the triggers", async () => {
    const descriptor = joystick(axes([30, 31, 33, 34, 32]) + buttons('0a'));
    const { device, send } = await plug({ descriptor });
    send(hex('8080 ff80 00 4100'));
    expect([held(device), moved(device)]).toEqual([
      ['View', 'A'],
      { rightThumbstickX: 1, rightTrigger: 1 },
    ]);
    expect(device.getButtonLabel(GamepadButtons.LeftShoulder)).toBe('LB');
  });

  test.each(['Real Arcade Pro.4', 'FightStick TE2', 'Fighting Stick mini', 'GP2040-CE (Generic)'])(
    'is a stick if it is called %s',
    async (name) => {
      expect((await plug({ descriptor: PS3_STYLE, name })).device.kind).toBe('arcadeStick');
    },
  );
});

describe("an application's profiles", () => {
  const ids = { vendorId: 0x1234, productId: 0x5678 };

  test('each say what they know, and the first wins', async () => {
    const profiles = [
      { vendorId: 0x9999, kind: 'gamepad' },
      { ...ids, backend: 'joydev', bindings: 'a:b1' },
      { ...ids, bindings: 'a:b15, a:b14, b:-a2, dpup:a3~', labels: 'playstation' },
      { kind: 'arcadeStick', labels: 'xbox' },
    ];
    const { device, send } = await plug({ ...ids, descriptor: PS3_STYLE }, { profiles });
    send(ps3({ buttons: [15, 3], z: 0, rz: 0 }));
    expect(held(device)).toEqual(['StickUp', 'Action1', 'Action2']);
    expect(device.getButtonLabel(ArcadeStickButtons.Action2)).toBe('Circle');
    expect(device.getRawReading()).toEqual({
      buttons: [0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0],
      axes: [0, 0, -1, -1],
      hats: [0],
    });
  });

  test('can make an axis of buttons, and turn one round', async () => {
    const bindings = '-leftx:b0, +leftx:b1, -righty:h0.1, lefty:a1~, lefttrigger:a2~';
    const { device, send } = await plug({ descriptor: PS3_STYLE }, { profiles: [{ bindings }] });
    send(ps3({ buttons: [1], hat: 0, y: 0, z: 255 }));
    expect(moved(device)).toEqual({
      leftThumbstickX: -1,
      leftThumbstickY: -1,
      rightThumbstickY: 1,
    });
    send(ps3({ buttons: [1, 2], z: 0 }));
    expect(moved(device)).toEqual({ leftTrigger: 1 });
  });

  test('can stand in for a missing or wrong descriptor', async () => {
    const profiles = [{ ...ids, descriptor: PS3_STYLE }];
    for (const descriptor of [undefined, hex('c0')]) {
      const { device, send } = await plug({ ...ids, descriptor }, { profiles });
      send(ps3({ buttons: [2] }));
      expect(held(device)).toEqual(['A']);
    }
  });

  test.each([
    [{ bindings: 'jump:b1' }, 'INVALID_ARGUMENT', 'profiles[0]: unknown binding target "jump"'],
    [{ bindings: 'a:button1' }, 'INVALID_ARGUMENT', 'a needs a source such as b0'],
    [{ vendorId: '0079' }, 'INVALID_ARGUMENT', 'vendorId must be an integer'],
    [{ descriptor: hex('a1') }, 'BAD_DESCRIPTOR', 'profiles[0]'],
  ])('are checked at the start: %o', async (profile, code, message) => {
    await expect(virtualInput({ profiles: [profile] })).rejects.toThrow(coded(code, message));
  });
});

test('a device that cannot be read is refused, and takes no slot', async () => {
  const { virtual, input } = await virtualInput();
  expect(() => virtual.connectHid({ vendorId: 1, productId: 2 })).toThrow(
    coded('NO_DESCRIPTOR', '(0001:0002)'),
  );
  expect(() => virtual.connectHid({ descriptor: joystick('') })).toThrow(
    coded('BAD_DESCRIPTOR', 'declares no buttons'),
  );
  virtual.connectHid(stick);
  expect(input.devices.map(({ slot }) => slot)).toEqual([0]);
});
