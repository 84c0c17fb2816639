import { coded, runNode, script } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as kit from '../src/index.js';
import { held, moved, open, PS3_STYLE, ps3, virtualInput } from './support.js';

const { createInput, virtualBackend, GamepadButtons } = kit;
const model = { vendorId: 1, productId: 2 };
const slots = (input) => input.devices.map(({ name, slot }) => `${name}${slot}`).join(' ');

test("the bits have Windows.Gaming.Input's values", () => {
  const inOrder = (text) => ({
    None: 0,
    ...Object.fromEntries(text.split(/\s+/).map((name, index) => [name, 2 ** index])),
  });
  expect(kit.ArcadeStickButtons).toEqual(
    inOrder(`StickUp StickDown StickLeft StickRight Action1 Action2 Action3 Action4 Action5
      Action6 Special1 Special2`),
  );
  expect(kit.GamepadButtons).toEqual(
    inOrder(`Menu View A B X Y DPadUp DPadDown DPadLeft DPadRight LeftShoulder RightShoulder
      LeftThumbstick RightThumbstick Paddle1 Paddle2 Paddle3 Paddle4`),
  );
  expect(kit.RequiredUINavigationButtons).toEqual(
    inOrder('Menu View Accept Cancel Up Down Left Right'),
  );
  expect(kit.OptionalUINavigationButtons).toEqual(
    inOrder(`Context1 Context2 Context3 Context4 PageUp PageDown PageLeft PageRight ScrollUp
      ScrollDown ScrollLeft ScrollRight`),
  );
});

test('devices are listed, announced and readable from the listener', async () => {
  const virtual = virtualBackend();
  virtual.connectGamepad({ getCurrentReading: () => ({}) }, { name: 'early' });
  const input = await open({ backends: [virtual] });
  const events = [];
  input.on('added', (device) =>
    events.push(['added', device.name, input.devices.length, held(device)]),
  );
  const stop = input.on('removed', (device) =>
    events.push(['removed', device.name, input.devices.length, held(device)]),
  );
  const before = input.arcadeSticks;
  const hid = virtual.connectHid({ name: 'late', descriptor: PS3_STYLE, kind: 'arcadeStick' });
  const [stick] = input.arcadeSticks;
  expect([before.length, input.gamepads.length]).toEqual([0, 1]);
  expect(input.navigationControllers.map(({ device }) => device)).toEqual(input.devices);
  hid.send(ps3({ buttons: [2] }));
  hid.disconnect();
  hid.disconnect();
  hid.send(ps3({ buttons: [2] }));
  expect([stick.isConnected, held(stick)]).toEqual([false, []]);
  stop();
  virtual.connectArcadeStick({ name: 'last' }).disconnect();
  expect(events).toEqual([
    ['added', 'late', 2, []],
    ['removed', 'late', 1, []],
    ['added', 'last', 2, []],
  ]);
});

test('a reading is a snapshot, stamped on the clock of performance.now', async () => {
  const { virtual, input } = await virtualInput();
  const control = virtual.connectArcadeStick();
  const [stick] = input.arcadeSticks;
  const before = performance.now();
  const first = stick.getCurrentReading();
  control.press('Action1');
  const reused = { timestamp: 0, buttons: 0 };
  expect(stick.getCurrentReading(reused)).toBe(reused);
  const times = [before, first.timestamp, reused.timestamp, performance.now()];
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect([first.buttons, reused.buttons]).toEqual([0, 16]);
});

test("anything with a gamepad's reading becomes one, exactly", async () => {
  const { virtual, input } = await virtualInput({ clock: () => 7 });
  let reading = {
    timestamp: 1,
    buttons: 2 ** 18 - 1,
    leftThumbstickX: 0.1,
    leftThumbstickY: 0.7,
    rightThumbstickX: -0.3,
    rightThumbstickY: -1,
    leftTrigger: 0.2,
    rightTrigger: 1,
  };
  virtual.connectGamepad({ getCurrentReading: () => reading });
  const [pad] = input.gamepads;
  expect(pad.getCurrentReading()).toEqual({ ...reading, timestamp: 7 });
  for (const [name, buttons] of Object.entries(GamepadButtons).slice(1)) {
    reading = { buttons };
    expect(held(pad)).toEqual([name]);
  }
  reading = { leftThumbstickX: Number.NaN, leftThumbstickY: 9, leftTrigger: -1 };
  expect(moved(pad)).toEqual({ leftThumbstickY: 1 });
});

describe('slots and users', () => {
  test('survive a reconnect, with the settings, while others come and go', async () => {
    const { virtual, input } = await virtualInput();
    const connect = (name) => virtual.connectArcadeStick({ ...model, name, serialNumber: name });
    const [a, b] = [connect('a'), connect('b')];
    const [first] = input.devices;
    const user = { id: 'u7', name: 'Winner', score: 3 };
    const changed = [];
    input.on('userChanged', (device) => changed.push(device));
    expect(input.devices.map((device) => device.user.name)).toEqual(['Player 1', 'Player 2']);
    input.setUser(first, user);
    first.configure({ socd: 'lastWins' });
    a.disconnect();
    connect('c');
    expect(slots(input)).toBe('b1 c2');
    b.disconnect();
    connect('b');
    connect('a');
    expect(slots(input)).toBe('a0 b1 c2');
    expect(input.devices[0].user).toBe(user);
    expect(input.devices[0].settings.socd).toBe('lastWins');
    expect(changed).toEqual([first]);
    expect(() => input.setSlot(first, 1)).toThrow(coded('DISCONNECTED'));
  });

  test.each([undefined, '0001'])(
    'of twins with the serial number %s go by port',
    async (serialNumber) => {
      const { virtual, input } = await virtualInput();
      const connect = (port) =>
        virtual.connectArcadeStick({ ...model, name: port, port, serialNumber });
      for (const twin of [connect('left'), connect('right')]) {
        twin.disconnect();
      }
      connect('right');
      connect('other');
      expect(slots(input)).toBe('other0 right1');
    },
  );

  test('pass to a spare device once all the players are seated', async () => {
    const { virtual, input } = await virtualInput({ players: 2 });
    const connect = (name) => virtual.connectArcadeStick({ name });
    const a = connect('a');
    input.devices[0].configure({ socd: 'off' });
    a.disconnect();
    connect('b');
    connect('spare');
    connect('a');
    expect(slots(input)).toBe('spare0 b1 a2');
    expect(input.devices[0]).toMatchObject({
      user: { name: 'Player 1' },
      settings: { socd: 'neutral' },
    });
  });

  test('can be swapped', async () => {
    const { virtual, input } = await virtualInput();
    const a = virtual.connectArcadeStick({ name: 'a' });
    virtual.connectArcadeStick({ name: 'b' });
    input.setSlot(input.devices[1], 0);
    a.disconnect();
    virtual.connectArcadeStick({ name: 'a' });
    expect(slots(input)).toBe('b0 a1');
  });
});

test('closing releases everything, and leaves another input on the same back end alone', async () => {
  const { virtual, input } = await virtualInput();
  const other = await open({ backends: [virtual] });
  const control = virtual.connectArcadeStick();
  const [stick] = input.devices;
  const removed = [];
  input.on('removed', (device) => removed.push(device));
  control.press('Action2');
  await input[Symbol.asyncDispose]();
  control.press('Action1');
  expect([input.devices, held(stick), removed]).toEqual([[], [], []]);
  expect(held(other.devices[0])).toEqual(['Action1', 'Action2']);
});

test('a listener that throws is an uncaught error, and stops nothing', () => {
  const { stdout } = runNode(
    script(`
      import { createInput, virtualBackend } from '@kit/input';
      process.on('uncaughtException', (error) => console.log(error.message));
      const virtual = virtualBackend();
      const input = await createInput({ backends: [virtual] });
      input.on('added', () => { throw new Error('mine'); });
      input.on('added', () => console.log('second'));
      virtual.connectGamepad({ getCurrentReading: () => ({}) });
      console.log(input.devices.length);`),
  );
  expect(stdout).toBe('second\n1\nmine\n');
});

test.each([
  [undefined, 'expected an object'],
  [{}, 'backends must be an array of back ends'],
  [{ backends: [virtualBackend] }, 'backends must be'],
  [{ backends: [], socd: 'last' }, 'socd must be one of'],
  [{ backends: [], deadZone: 1 }, 'deadZone must be'],
  [{ backends: [], deadzone: 0.1 }, 'unknown option "deadzone"'],
])('the options %o are refused', async (options, message) => {
  await expect(createInput(options)).rejects.toThrow(coded('INVALID_ARGUMENT', message));
});

test('a misspelt event or a bad descriptor is refused at once', async () => {
  const { input } = await virtualInput();
  expect(() => input.on('connected', () => {})).toThrow(coded('INVALID_ARGUMENT', '"added"'));
  expect(() => virtualBackend().connectHid({ descriptor: Uint8Array.of(0xc0) })).toThrow(
    coded('BAD_DESCRIPTOR'),
  );
});

test('from report to reading, nothing is allocated', () => {
  const source = `
    import { getHeapStatistics } from 'node:v8';
    import { createInput, virtualBackend } from '@kit/input';
    const virtual = virtualBackend();
    // A game's frame time, since Node's own clock boxes the number that it gives.
    let frameTime = performance.now();
    const clock = () => frameTime;
    const input = await createInput({ backends: [virtual], deadZone: 0.1, socd: 'lastWins', clock });
    const descriptor = Buffer.from(process.argv[1], 'hex');
    const senders = ['arcadeStick', 'gamepad'].map((kind) => virtual.connectHid({ descriptor, kind }));
    const [stick, pad] = input.devices;
    const readings = [stick.getCurrentReading(), pad.getCurrentReading()];
    const tracker = stick.trackButtons();
    const reports = Array.from({ length: 64 }, (_, n) => Buffer.from([n * 37, n * 91, n % 9, n * 4, n * 53, n * 7, n]));
    function bytesPerStep(steps, isReused) {
      frameTime = performance.now();
      gc();
      const before = getHeapStatistics().used_heap_size;
      for (let step = 0; step < steps; step++) {
        senders[0].send(reports[step & 63]);
        senders[1].send(reports[step & 63]);
        stick.getCurrentReading(readings[0]);
        readings[1] = pad.getCurrentReading(isReused ? readings[1] : undefined);
        tracker.update();
      }
      return (getHeapStatistics().used_heap_size - before) / steps;
    }
    const least = (isReused) => Math.min(...Array.from({ length: 8 }, () => bytesPerStep(100000, isReused)));
    console.log(JSON.stringify([least(true), least(false)]));`;
  // A young generation this large is never collected during a run.
  const flags = ['--expose-gc', '--min-semi-space-size=128', '--max-semi-space-size=128'];
  const [reused, fresh] = JSON.parse(
    runNode([...flags, ...script(source, PS3_STYLE.toString('hex'))]).stdout,
  );
  // V8's smallest object has 16 bytes.
  expect(reused).toBeLessThan(1);
  expect(fresh).toBeGreaterThan(16);
});
