import { coded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import {
  GamepadButtons,
  OptionalUINavigationButtons as Optional,
  RequiredUINavigationButtons as Required,
} from '../src/index.js';
import { commands, held, virtualInput } from './support.js';

async function openMenu(options) {
  const time = { now: 0 };
  const { virtual, input } = await virtualInput({ clock: () => time.now });
  const control = virtual.connectArcadeStick();
  const menu = input.devices[0].navigation.trackCommands(options);
  const pollAt = (now) => {
    time.now = now;
    return menu.poll();
  };
  return { ...control, virtual, input, pollAt };
}

test('a stick has the required commands only, and View and Menu only as commands', async () => {
  const { input, press } = await openMenu();
  const [stick] = input.devices;
  press('View', 'Menu');
  expect(held(stick)).toEqual([]);
  press('StickUp', 'StickLeft', 'Action1', 'Action2', 'Action3', 'Action5', 'Action6', 'Special1');
  expect(commands(stick)).toEqual(['Menu', 'View', 'Accept', 'Cancel', 'Up', 'Left']);
  expect(stick.navigation.getRequiredButtonLabel(Required.View)).toBe('View');
  expect(stick.navigation.getOptionalButtonLabel(Optional.Context1)).toBeUndefined();
});

test.each([
  ['Accept', 'A', { buttons: GamepadButtons.A }],
  ['Cancel', 'B', { buttons: GamepadButtons.B }],
  ['Down', 'Down', { buttons: GamepadButtons.DPadDown }],
  ['Up', 'Up', { leftThumbstickY: 0.8, leftThumbstickX: 0.3 }],
  ['Left', 'Left', { leftThumbstickX: -0.6 }],
  ['Context1', 'X', { buttons: GamepadButtons.X }],
  ['Context2', 'Y', { buttons: GamepadButtons.Y }],
  ['Context3', 'LS', { buttons: GamepadButtons.LeftThumbstick }],
  ['Context4', 'RS', { buttons: GamepadButtons.RightThumbstick }],
  ['PageUp', 'LT', { leftTrigger: 1 }],
  ['PageDown', 'RT', { rightTrigger: 0.6 }],
  ['PageLeft', 'LB', { buttons: GamepadButtons.LeftShoulder }],
  ['PageRight', 'RB', { buttons: GamepadButtons.RightShoulder }],
  ['ScrollDown', 'Right stick', { rightThumbstickY: -1 }],
  ['ScrollRight', 'Right stick', { rightThumbstickX: 1 }],
])("a gamepad's %s is %s", async (command, label, reading) => {
  const { virtual, input } = await virtualInput();
  virtual.connectGamepad({ getCurrentReading: () => reading });
  const { navigation } = input.gamepads[0];
  expect(commands(navigation.device)).toEqual([command]);
  expect(
    command in Required
      ? navigation.getRequiredButtonLabel(Required[command])
      : navigation.getOptionalButtonLabel(Optional[command]),
  ).toBe(label);
});

test('a direction repeats at its own rate whatever the frame rate, and Accept never', async () => {
  const { press, release, pollAt } = await openMenu({ delay: 300, interval: 100 });
  press('StickDown', 'Action1');
  const fired = [];
  for (let now = 0; now < 700; now += 30) {
    fired.push(...pollAt(now).map((command) => `${command}@${now}`));
  }
  expect(fired).toEqual(['Accept@0', 'Down@0', 'Down@300', 'Down@420', 'Down@510', 'Down@600']);
  expect([pollAt(9000), pollAt(9050), pollAt(9100)]).toEqual([['Down'], [], ['Down']]);
  release('StickDown');
  press('StickDown');
  expect([pollAt(9200), pollAt(9499), pollAt(9500)]).toEqual([['Down'], [], ['Down']]);
  release('StickDown');
  expect(pollAt(20_000)).toEqual([]);
});

test('taps within one frame come in the order that they were made', async () => {
  const { press, release, pollAt } = await openMenu();
  for (const control of ['StickRight', 'StickDown', 'Action1']) {
    press(control);
    release(control);
  }
  expect([pollAt(0), pollAt(1000)]).toEqual([['Right', 'Down', 'Accept'], []]);
});

test('a menu for every device ignores what was held when it opened', async () => {
  const { virtual, input, press, pollAt } = await openMenu();
  press('Action1', 'StickUp');
  const menu = input.trackCommands();
  virtual.connectArcadeStick().press('Action2');
  pollAt(5000);
  expect(menu.poll()).toEqual([{ command: 'Cancel', device: input.devices[1] }]);
  expect(menu.poll()).toEqual([]);
  expect(() => input.trackCommands({ interval: 0 })).toThrow(coded('INVALID_ARGUMENT'));
});
