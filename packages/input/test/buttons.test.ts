import { coded, seeded } from '@kit/internal/testing';
import { describe, expect, test, vi } from 'vitest';
import {
  ArcadeStickButtons,
  GamepadButtons,
  isPressed,
  justPressed,
  justReleased,
  matchesArrangement,
} from '../src/index.js';
import { commands, held, moved, virtualInput } from './support.js';

const { Action1, Action2, Action3, Action6 } = ArcadeStickButtons;

async function openStick(options) {
  const { virtual, input } = await virtualInput(options);
  return { ...virtual.connectArcadeStick(), stick: input.arcadeSticks[0] };
}

async function openPad(options) {
  const { virtual, input } = await virtualInput(options);
  const source = { reading: {}, getCurrentReading: vi.fn(() => source.reading) };
  virtual.connectGamepad(source);
  return { source, pad: input.gamepads[0] };
}

test('two readings show a transition, and one an arrangement', () => {
  const both = Action1 | Action2;
  expect([
    isPressed(Action1, both),
    isPressed({ buttons: both }, both),
    isPressed(both, 0),
  ]).toEqual([false, true, false]);
  expect([
    justPressed(Action1, both, both),
    justPressed(both, both, both),
    justPressed(0, Action1, both),
  ]).toEqual([true, false, false]);
  expect([justReleased(both, Action1, both), justReleased(both, Action1, Action1)]).toEqual([
    true,
    false,
  ]);
  const arrangement = { pressed: Action1, released: Action2 };
  expect(
    [Action1, Action1 | Action3, both, 0].map((bits) => matchesArrangement(bits, arrangement)),
  ).toEqual([true, true, false, false]);
});

describe('a tracker', () => {
  test('sees a tap between two polls, and so does a second one', async () => {
    const { stick, press, release } = await openStick();
    const [one, other] = [stick.trackButtons(), stick.trackButtons()];
    press('Action1');
    release('Action1');
    expect(held(stick)).toEqual([]);
    expect(one.update()).toMatchObject({ buttons: 0, pressed: Action1, released: Action1 });
    expect([one.justPressed(Action1), one.justReleased(Action1)]).toEqual([true, true]);
    expect(one.update().justPressed(Action1)).toBe(false);
    expect(other.update().justPressed(Action1)).toBe(true);
  });

  test('sees a chord once it is complete, and an unplug as a release', async () => {
    const { stick, press, disconnect } = await openStick();
    press('Action1');
    const tracker = stick.trackButtons();
    expect(tracker.update().pressed).toBe(0);
    press('Action2');
    tracker.update();
    expect(
      [Action1 | Action2, Action2 | Action3].map((chord) => tracker.justPressed(chord)),
    ).toEqual([true, false]);
    disconnect();
    expect(tracker.update()).toMatchObject({ buttons: 0, released: Action1 | Action2 });
  });

  test('agrees with a log of every change', async () => {
    const { stick, press, release } = await openStick({ socd: 'off' });
    const controls = Object.keys(ArcadeStickButtons).slice(1);
    const random = seeded(5);
    const tracker = stick.trackButtons();
    let buttons = 0;
    for (let frame = 0; frame < 2000; frame++) {
      const log = { pressed: 0, released: 0 };
      for (let changes = random.below(6); changes > 0; changes--) {
        const name = random.pick(controls);
        const bit = ArcadeStickButtons[name];
        log[buttons & bit ? 'released' : 'pressed'] |= bit;
        (buttons & bit ? release : press)(name);
        buttons ^= bit;
      }
      expect(tracker.update()).toMatchObject({ buttons, ...log });
    }
  });

  test('sees a tap on a device that must be asked, through the background poll', async () => {
    const { source, pad } = await openPad({ pollInterval: 1 });
    const tracker = pad.trackButtons();
    source.reading = { buttons: GamepadButtons.B };
    source.getCurrentReading.mockClear();
    await vi.waitUntil(() => source.getCurrentReading.mock.calls.length > 0);
    source.reading = {};
    expect(tracker.update()).toMatchObject({ buttons: 0, pressed: GamepadButtons.B });
  });
});

// Hold one, add its opposite, let that go, add it again, let the first go, and then both at once.
test.each([
  ['neutral', 'Left', 'Right', 'Left - Left - Right -'],
  ['neutral', 'Down', 'Up', 'Down - Down - Up -'],
  ['upPriority', 'Down', 'Up', 'Down Up Down Up Up Up'],
  ['upPriority', 'Up', 'Down', 'Up Up Up Up Down Up'],
  ['upPriority', 'Left', 'Right', 'Left - Left - Right -'],
  ['lastWins', 'Left', 'Right', 'Left Right Left Right Right -'],
  ['lastWins', 'Up', 'Down', 'Up Down Up Down Down -'],
  ['firstWins', 'Right', 'Left', 'Right Right Right Right Left -'],
  ['off', 'Up', 'Down', 'Up Up,Down Up Up,Down Down Up,Down'],
])('SOCD %s with %s and then %s', async (socd, one, other, expected) => {
  const { stick, press, release } = await openStick({ socd });
  const [first, second] = [`Stick${one}`, `Stick${other}`];
  const steps = [
    () => press(first),
    () => press(second),
    () => release(second),
    () => press(second),
    () => release(first),
    () => [release(second), press(first, second)],
  ];
  const seen = steps.map((step) => {
    step();
    expect(held(stick)).toEqual(commands(stick).map((name) => `Stick${name}`));
    return commands(stick).join() || '-';
  });
  expect(seen.join(' ')).toBe(expected);
});

describe('remapping', () => {
  test('swaps, doubles and silences the controls of a stick, and the labels follow', async () => {
    const { stick, press, release } = await openStick();
    press('Action1');
    const remap = {
      Action1: 'Action6',
      Action6: 'Action1',
      Special1: ['Action2', 'Action3'],
      Menu: null,
    };
    stick.configure({ remap });
    expect(held(stick)).toEqual(['Action6']);
    release('Action1');
    press('Action6', 'Special1', 'Menu');
    expect([held(stick), commands(stick)]).toEqual([
      ['Action1', 'Action2', 'Action3'],
      ['Accept', 'Cancel'],
    ]);
    const labels = [
      Action1,
      Action2,
      Action6,
      ArcadeStickButtons.Special1,
      Action1 | Action2,
      0,
      1.5,
    ];
    expect(labels.map((bit) => stick.getButtonLabel(bit))).toEqual(['RT', 'B', 'A', ...Array(4)]);
    expect(JSON.parse(JSON.stringify(stick.settings))).toEqual({ socd: 'neutral', remap });
  });

  test("keeps a trigger's travel, and turns triggers and buttons into each other", async () => {
    const { source, pad } = await openPad();
    pad.configure({
      remap: { LeftTrigger: ['RightTrigger', 'X'], RightTrigger: null, A: 'LeftTrigger' },
    });
    source.reading = { leftTrigger: 0.25, rightTrigger: 1 };
    expect([held(pad), moved(pad)]).toEqual([[], { rightTrigger: 0.25 }]);
    source.reading = { leftTrigger: 0.75, buttons: GamepadButtons.A };
    expect([held(pad), moved(pad)]).toEqual([['X'], { leftTrigger: 1, rightTrigger: 0.75 }]);
  });

  test('swaps thumbsticks in menus too, but inverts them only in the game', async () => {
    const { source, pad } = await openPad();
    pad.configure({ swapThumbsticks: true, invert: ['leftThumbstickY', 'rightThumbstickY'] });
    source.reading = { rightThumbstickY: 1, leftThumbstickX: 0.5 };
    expect(moved(pad)).toEqual({ leftThumbstickY: -1, rightThumbstickX: 0.5 });
    expect(commands(pad)).toEqual(['Up', 'ScrollRight']);
  });

  test.each([
    [{ socd: 'off', remap: { A: 'Action1' } }, 'unknown control "A"'],
    [{ socd: 'off', remap: { Action1: 16 } }, 'unknown control 16'],
    [{ remap: { Action1: 'constructor' } }, 'unknown control'],
    [{ deadZone: 0.1 }, 'unknown option "deadZone"'],
  ])('refuses %o and changes nothing', async (settings, message) => {
    const { stick } = await openStick();
    expect(() => stick.configure(settings)).toThrow(coded('INVALID_ARGUMENT', message));
    expect(stick.settings).toEqual({ socd: 'neutral', remap: {} });
  });
});

test('a dead zone is round, keeps the direction, and leaves the whole range', async () => {
  const { source, pad } = await openPad({ deadZone: 0.2, triggerDeadZone: 0.5 });
  source.reading = { leftThumbstickX: -0.1, leftThumbstickY: 0.15, leftTrigger: 0.5 };
  expect(moved(pad)).toEqual({});
  source.reading = {
    leftThumbstickX: 0.36,
    leftThumbstickY: -0.48,
    rightThumbstickX: 1,
    leftTrigger: 0.75,
    rightTrigger: 1,
  };
  expect(moved(pad)).toEqual({
    leftThumbstickX: expect.closeTo(0.3, 12),
    leftThumbstickY: expect.closeTo(-0.4, 12),
    rightThumbstickX: 1,
    leftTrigger: 0.5,
    rightTrigger: 1,
  });
});
