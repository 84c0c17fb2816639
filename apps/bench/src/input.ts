import { getHeapStatistics } from 'node:v8';
import { ArcadeStickButtons, createInput, GamepadButtons, virtualBackend } from '@kit/input';
import type { Benchmark, Measurement } from './benchmark.js';
import { installPeers, loadPeer } from './peers.js';

/** Takes a report, and gives 1 if Cross is then down. */
type Step = (report: Buffer) => number;

interface NodeGamepad {
  _loadConfiguration(): void;
  _onControllerFrame(report: Buffer): void;
  _states: { x: boolean };
}

const STEPS = 2_000_000;
/** Few enough that their garbage fits in the young generation, so that none is collected. */
const WEIGHED_STEPS = 50_000;

/** The input report of PS4 controllers: four axes, a hat, 14 buttons, two triggers, and padding. */
const DESCRIPTOR = Buffer.from(
  `05010905a1018501 0930093109320935 150026ff00 75089504 8102 0939 2507 75049501 8142
   0509 1901290e 2501 7501950e 8102 9506 8103 0501 09330934 26ff00 75089502 8102 9536 8103 c0`.replace(
    /\s/g,
    '',
  ),
  'hex',
);

/** Every axis moves in every report. The peer can read only one button of a byte at a time. */
const REPORTS = Array.from({ length: 256 }, (_, n) => {
  const faceButton = 0x10 << (n % 3);
  const state = [1, n * 7, n * 11, n * 13, n * 17, 8 | faceButton, 1 << (n % 8), 0, n, 255 - n];
  return Buffer.concat([Buffer.from(state)], 64);
});

function run(step: Step, count: number): number {
  let pressed = 0;
  for (let index = 0; index < count; index++) {
    pressed += step(REPORTS[index % REPORTS.length]);
  }
  return pressed;
}

function time(work: string, step: Step): Measurement {
  run(step, STEPS);
  const start = performance.now();
  const answer = run(step, STEPS);
  return { work: `${work}, ns`, cost: ((performance.now() - start) * 1e6) / STEPS, answer };
}

function weigh(work: string, step: Step): Measurement {
  run(step, STEPS);
  const weights = Array.from({ length: 5 }, () => {
    globalThis.gc?.();
    const before = getHeapStatistics().used_heap_size;
    run(step, WEIGHED_STEPS);
    return (getHeapStatistics().used_heap_size - before) / WEIGHED_STEPS;
  });
  return { work: `${work}, bytes`, cost: Math.round(Math.min(...weights)), answer: 0 };
}

function measure(stick: Step, gamepad: Step, gamepadWithClock: Step): Measurement[] {
  return [
    time("Report to a stick's reading", stick),
    time("Report to a gamepad's reading", gamepad),
    weigh('Garbage a step', gamepad),
    weigh("Garbage a step, with the game's own clock", gamepadWithClock),
  ];
}

async function kitStep(kind: 'arcadeStick' | 'gamepad', clock?: () => number): Promise<Step> {
  const virtual = virtualBackend();
  const hid = virtual.connectHid({ descriptor: DESCRIPTOR, kind });
  const [device] = (await createInput({ backends: [virtual], clock })).devices;
  if (device.kind === 'arcadeStick') {
    const reading = device.getCurrentReading();
    return (report) => {
      hid.send(report);
      return Math.sign(device.getCurrentReading(reading).buttons & ArcadeStickButtons.Action1);
    };
  }
  const reading = device.getCurrentReading();
  return (report) => {
    hid.send(report);
    return Math.sign(device.getCurrentReading(reading).buttons & GamepadButtons.A);
  };
}

function nodeGamepadStep(): Step {
  const Gamepad = loadPeer<new (type: string) => NodeGamepad>('node-gamepad');
  const pad = new Gamepad('ps4/dualshock4');
  // What connect() does, without the device.
  pad._loadConfiguration();
  return (report) => {
    pad._onControllerFrame(report);
    return Number(pad._states.x);
  };
}

export const input: Benchmark = {
  prepare: installPeers,
  contenders: {
    async kit() {
      const frameTime = performance.now();
      const withClock = await kitStep('gamepad', () => frameTime);
      return measure(await kitStep('arcadeStick'), await kitStep('gamepad'), withClock);
    },
    'node-gamepad': () => measure(nodeGamepadStep(), nodeGamepadStep(), nodeGamepadStep()),
  },
  nodeFlags: ['--expose-gc', '--min-semi-space-size=16'],
};
