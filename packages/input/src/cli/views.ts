import { printable } from '@kit/internal';
import { ArcadeStickButtons, GamepadButtons, RequiredUINavigationButtons } from '../buttons.js';
import type { Input } from '../input-types.js';
import type { ButtonTracker, Device } from '../types.js';
import { complain, kindOf, namesOf } from './output.js';
import { pictureOf } from './picture.js';

/** Shows an input's devices. */
export interface View {
  /** `time` is in milliseconds. */
  show(time: number): void;
  close(): void;
}

// No cursor and no wrapping, and back.
const BEGIN_DRAWING = '\x1b[?25l\x1b[?7l';
const END_DRAWING = '\x1b[?7h\x1b[?25h\n';
const CLEAR_LINE = '\x1b[K';
const CLEAR_BELOW = '\x1b[J';

function trackerCache(): (device: Device) => ButtonTracker {
  const trackers = new WeakMap<Device, ButtonTracker>();
  return (device) => {
    const tracker = trackers.get(device) ?? device.trackButtons();
    trackers.set(device, tracker);
    return tracker.update();
  };
}

function wrap(text: string): string[] {
  const width = Math.max(20, process.stdout.columns || 80);
  return text.match(new RegExp(`.{1,${width}}`, 'g')) ?? [];
}

function screenView(input: Input): View {
  const trackerOf = trackerCache();
  let shown = '';
  // They are part of the picture.
  input.on('error', () => {});
  process.stdout.write(BEGIN_DRAWING);
  return {
    show() {
      const pictures = input.devices.map((device) => {
        const { buttons, pressed } = trackerOf(device);
        return [...pictureOf(device, buttons | pressed), ''];
      });
      const lines = [
        ...(pictures.length > 0 ? pictures.flat() : ['Waiting for a stick or a gamepad.', '']),
        ...input.errors.flatMap((error) => wrap(printable(error.message))),
        'Ctrl+C ends this.',
      ].slice(0, process.stdout.rows || undefined);
      const screen = lines.join(`${CLEAR_LINE}\n`);
      if (screen !== shown) {
        const linesUp = shown.split('\n').length - 1;
        const toTop = linesUp > 0 ? `\r\x1b[${linesUp}A` : '\r';
        process.stdout.write(toTop + screen + CLEAR_BELOW);
        shown = screen;
      }
    },
    close: () => void process.stdout.write(END_DRAWING),
  };
}

function stateOf(device: Device, buttons: number): string {
  if (device.kind === 'arcadeStick') {
    const { View, Menu } = RequiredUINavigationButtons;
    const { requiredButtons } = device.navigation.getCurrentReading();
    const names = [
      ...namesOf(buttons, ArcadeStickButtons),
      ...namesOf(requiredButtons, { View, Menu }),
    ];
    return names.join(' ');
  }
  const { timestamp: _timestamp, buttons: _buttons, ...axes } = device.getCurrentReading();
  // To a tenth, so that a thumbstick at rest does not fill the page.
  const moved = Object.entries(axes).filter(([, value]) => Math.abs(value) >= 0.05);
  const values = moved.map(([name, value]) => `${name}=${value.toFixed(1)}`);
  return [...namesOf(buttons, GamepadButtons), ...values].join(' ');
}

function lineView(input: Input): View {
  const trackerOf = trackerCache();
  const shown = new Map<Device, string>();
  input.on('error', (error) => complain(error.message));
  function show(time: number): void {
    const say = (device: Device, text: string): void =>
      console.log(`${(time / 1000).toFixed(3)}  P${device.slot + 1}  ${printable(text)}`);
    for (const device of [...shown.keys()].filter(({ isConnected }) => !isConnected)) {
      shown.delete(device);
      say(device, 'removed');
    }
    for (const device of input.devices) {
      if (!shown.has(device)) {
        say(device, `added: ${device.name} (${kindOf(device)})`);
      }
      const { buttons, pressed } = trackerOf(device);
      const state = stateOf(device, buttons | pressed);
      if (state !== (shown.get(device) ?? '')) {
        say(device, state || '-');
      }
      shown.set(device, state);
    }
  }
  return { show, close: () => {} };
}

export function createView(input: Input): View {
  return process.stdout.isTTY ? screenView(input) : lineView(input);
}
