import { readFileSync } from 'node:fs';
import { hasCorpus, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import {
  ArcadeStickButtons,
  GamepadButtons,
  parseControllerDatabase,
  parseReportDescriptor,
} from '../src/index.js';
import {
  commands,
  corpusDevice,
  corpusNames,
  corpusPath,
  held,
  hex,
  moved,
  plug,
} from './support.js';

const padded = (text, length) => Buffer.concat([hex(text)], length);

function stateOf(device) {
  return {
    held: held(device),
    commands: commands(device),
    ...(device.kind === 'gamepad' && moved(device)),
  };
}

describe.skipIf(!hasCorpus)('with the descriptors of real devices', () => {
  const plugReal = (name, options) => plug(corpusDevice(name).hid, options);
  const recorded = (name) =>
    corpusDevice(name)
      .reports.filter(({ origin }) => origin === 'recorded')
      .map((one) => hex(one.hex));

  test('each is the right kind, with the right number of players', async () => {
    const kinds = {};
    for (const name of corpusNames()) {
      const { input } = await plugReal(name);
      const kind = input.devices.map((device) => device.kind).join(' ');
      kinds[kind] = [...(kinds[kind] ?? []), name];
    }
    expect(kinds.arcadeStick).toEqual([
      ...['daemonbite-arcade-encoder', 'dragonrise-zero-delay', 'gp2040ce-astro-city-mini'],
      ...['gp2040ce-generic', 'gp2040ce-ps4', 'gp2040ce-switch', 'ion-icade'],
      'windows-xusb-arcade-stick',
    ]);
    expect(kinds['gamepad gamepad gamepad gamepad']).toEqual(['mayflash-gamecube-adapter']);
    expect(kinds.gamepad).toHaveLength(11);
  });

  test('the zero-delay encoder gives its recorded presses and none of its jitter', async () => {
    const { device, send } = await plugReal('dragonrise-zero-delay');
    const seen = recorded('dragonrise-zero-delay').map((report) => {
      send(report);
      return held(device)[0] ?? commands(device)[0] ?? '';
    });
    expect(seen).toEqual([
      '',
      '',
      '',
      '',
      'Action3',
      'Action1',
      'Special2',
      'Action6',
      'View',
      'Menu',
      '',
      '',
    ]);
  });

  test('the iCade holds a control from its first letter until its second', async () => {
    const { device, send } = await plugReal('ion-icade');
    const seen = recorded('ion-icade').map((report) => {
      send(report);
      return held(device).join();
    });
    const tapped = [
      'StickLeft',
      'StickDown',
      'StickRight',
      'Action3',
      'Action1',
      'Action4',
      'Action2',
      'Action5',
      'Action6',
      'Special1',
      'Special2',
    ];
    expect(seen).toEqual(['StickUp', 'StickUp', '', ...tapped.flatMap((name) => [name, ''])]);
  });

  test.each(['sony-dualshock3-usb', 'zeroplus-ps4-style'])(
    '%s is at rest in its recording',
    async (name) => {
      const { device, send } = await plugReal(name, { deadZone: 0.2 });
      for (const report of recorded(name)) {
        send(report);
        expect(stateOf(device)).toEqual({ held: [], commands: [] });
      }
    },
  );

  test.each([
    ['hori-horipad-steam', recorded, ['A']],
    ['windows-xusb-arcade-stick', () => [hex('0102 03 00')], ['StickRight', 'Action1', 'Action6']],
    [
      'daemonbite-arcade-encoder',
      () => [hex('0200 ff ff 01 00')],
      ['StickDown', 'StickLeft', 'Action1'],
    ],
    [
      'gp2040ce-astro-city-mini',
      () => [hex('01 7f 7f ff 00 4f 0000')],
      ['StickUp', 'StickRight', 'Action1'],
    ],
    [
      'gp2040ce-ps4',
      () => [padded('01 80808080 22 0800 0000', 64)],
      ['StickRight', 'Action1', 'Action6'],
    ],
  ])('%s', async (name, reportsOf, expected) => {
    const { device, send } = await plugReal(name);
    send(reportsOf(name)[0]);
    expect(held(device)).toEqual(expected);
  });

  test.each(['sony-dualshock4-bluetooth', 'sony-dualsense-bluetooth'])(
    '%s stays one player when it moves to its vendor report',
    async (name) => {
      const { input, device, send } = await plugReal(name);
      send(hex('01 00808080 28 0400 3300'));
      const before = stateOf(device);
      expect(before).toMatchObject({
        held: ['A'],
        leftThumbstickX: -1,
        leftTrigger: expect.closeTo(0.2, 9),
      });
      send(hex('01 80808080 08 0000 0000'));
      const isDualSense = name.includes('dualsense');
      send(
        padded(isDualSense ? '31 10 00808080 3300 07 28 04' : '11 c000 00808080 28 0400 3300', 78),
      );
      expect(stateOf(device)).toEqual(before);
      expect(input.devices).toHaveLength(1);
      expect(device.getButtonLabel(GamepadButtons.A)).toBe('Cross');
    },
  );

  test.each([
    ['dragonrise-zero-delay'],
    ['gp2040ce-astro-city-mini'],
    ['gp2040ce-generic'],
    ['gp2040ce-ps4'],
    ['gp2040ce-switch'],
    ['sony-dualshock3-usb'],
    ['sony-dualshock4-usb'],
    ['sony-dualsense-bluetooth'],
    ['xbox-one-s-bluetooth'],
    ['xbox-series-ble'],
  ])('without the descriptor of %s, its profile reads every report the same', async (name) => {
    const { hid, reports } = corpusDevice(name);
    const real = await plug({ ...hid, isWireless: true });
    const blind = await plug({ ...hid, isWireless: true, descriptor: undefined });
    const [first] = parseReportDescriptor(hid.descriptor).reports;
    const main = reports
      .map((one) => hex(one.hex))
      .filter((one) => first.id === 0 || one[0] === first.id);
    expect(main.length).toBeGreaterThanOrEqual(8);
    for (const report of main) {
      real.send(report);
      blind.send(report);
      expect(stateOf(blind.device)).toEqual(stateOf(real.device));
    }
  });

  // The database is other people's work with the real devices in their hands.
  test.each([
    ['gp2040ce-ps4', 'Mac OS X'],
    ['gp2040ce-astro-city-mini', 'Windows'],
    ['gp2040ce-astro-city-mini', 'Mac OS X'],
    ['gp2040ce-astro-city-mini', 'Linux'],
    ['gp2040ce-neogeo-mini', 'Linux'],
    ['gp2040ce-switch', 'Windows'],
    ['hori-horipad-steam', 'Linux'],
    ['mayflash-gamecube-adapter', 'Windows'],
    ['sony-dualshock3-usb', 'Mac OS X'],
    ['sony-dualshock4-usb', 'Mac OS X'],
    ['sony-dualsense-bluetooth', 'Windows'],
    ['8bitdo-sn30-pro-dinput', 'Mac OS X'],
    ['xbox-series-ble', 'Mac OS X'],
  ])("kit's mapping of %s agrees with SDL's line for %s", async (name, platform) => {
    const { hid } = corpusDevice(name);
    const lines = readFileSync(corpusPath('gamecontrollerdb.txt'), 'utf8').split('\n');
    const { entries } = parseControllerDatabase(lines.join('\n'));
    const entry = entries.find(
      (one) =>
        one.vendorId === hid.vendorId &&
        one.productId === hid.productId &&
        one.platform === platform,
    );
    const line = lines.find(
      (one) => one.startsWith(entry.guid) && one.includes(`platform:${platform}`),
    );
    // Under other ids, so that no built-in profile can help.
    const database = parseControllerDatabase(
      line.replace(/^\w+/, '03000000341200007856000000000000'),
    );
    const kit = await plug({ ...hid, kind: 'gamepad' });
    const sdl = await plug(
      { ...hid, vendorId: 0x1234, productId: 0x5678, kind: 'gamepad' },
      { database },
    );
    const [{ id, length }] = parseReportDescriptor(hid.descriptor).reports;
    const compared = (device) => {
      const { buttons, leftThumbstickX, leftThumbstickY, rightThumbstickX, rightThumbstickY } =
        device.getCurrentReading();
      const isDigital = name.includes('astro') || name.includes('switch');
      const faces = buttons & 0b1100_0011_1111;
      return isDigital
        ? {
            faces,
            directions: name.includes('astro')
              ? device.navigation.getCurrentReading().requiredButtons
              : 0,
          }
        : {
            buttons: buttons & 0x3fff,
            leftThumbstickX,
            leftThumbstickY,
            rightThumbstickX,
            rightThumbstickY,
          };
    };
    const random = seeded(1);
    for (let round = 0; round < 200; round++) {
      const report = random
        .bytes(length)
        .map((byte) => (name.includes('astro') ? [0, 127, 255][byte % 3] : byte));
      report[0] = id || report[0];
      kit.send(report);
      sdl.send(report);
      expect(compared(kit.device)).toEqual(compared(sdl.device));
    }
  });

  test("SDL's whole database does not spoil a device that its lines get wrong", async () => {
    const database = parseControllerDatabase(readFileSync(corpusPath('gamecontrollerdb.txt')));
    for (const name of ['xbox-one-s-bluetooth', 'sony-dualshock3-usb', 'nintendo-switch-pro-usb']) {
      const plain = await plugReal(name);
      const loaded = await plugReal(name, { database });
      for (const report of corpusDevice(name).reports) {
        plain.send(hex(report.hex));
        loaded.send(hex(report.hex));
        expect(stateOf(loaded.device)).toEqual(stateOf(plain.device));
      }
    }
    const { input, send } = await plugReal('mayflash-gamecube-adapter', { database });
    send(hex('03 0200 80808080 0000 08'));
    expect(input.gamepads.map(held)).toEqual([[], [], ['A'], []]);
  });

  test('a PS4 stick has PlayStation labels', async () => {
    const { device } = await plugReal('gp2040ce-ps4');
    const labels = Object.values(ArcadeStickButtons).map((bit) => device.getButtonLabel(bit));
    expect(labels.join()).toBe(',Up,Down,Left,Right,Cross,Circle,Square,Triangle,R1,R2,L1,L2');
  });
});

test("the Switch Pro Controller's two reports give the same readings", async () => {
  const { device, send } = await plug({ vendorId: 0x057e, productId: 0x2009 });
  const expected = {
    held: ['Menu', 'A', 'Y', 'DPadUp', 'LeftShoulder'],
    commands: ['Menu', 'Accept', 'Up', 'Left', 'Context2', 'PageDown', 'PageLeft', 'ScrollUp'],
    leftThumbstickX: -1,
    rightThumbstickY: 1,
    rightTrigger: 1,
  };
  send(hex('3f 9902 00 0000 0080 0080 0000'));
  expect(stateOf(device)).toEqual(expected);
  send(hex('3f 0000 08 0080 0080 0080 0080'));
  send(padded('30 00 91 86 02 42 000180 00f8ff', 64));
  expect(stateOf(device)).toEqual(expected);
  expect(device.getButtonLabel(GamepadButtons.A)).toBe('B');
});

test('a DualSense on USB needs no descriptor', async () => {
  const { device, send } = await plug({ vendorId: 0x054c, productId: 0x0ce6, isWireless: false });
  send(padded('01 80808080 00ff 2a 48 00', 64));
  expect([held(device), moved(device)]).toEqual([['B'], { rightTrigger: 1 }]);
});
