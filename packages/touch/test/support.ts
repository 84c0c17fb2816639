import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTouchController, loadLayout } from '../src/index.js';

export const corpusPath = (...parts) => join(process.env.KIT_CORPUS, 'touch', ...parts);
export const corpusBytes = (...parts) => readFileSync(corpusPath(...parts));
export const corpusJson = (...parts) => JSON.parse(new TextDecoder().decode(corpusBytes(...parts)));

export const schema = (version, kind = 'layout') =>
  `https://example.com/schemas/${kind}/v${version}/${kind}.json`;

export const errorsOf = (diagnostics) => diagnostics.filter(({ severity }) => severity === 'error');

export const button = (action, more) => ({ type: 'button', action, ...more });
export const toLeftStick = { input: 'axisXY', output: 'leftJoystick' };
export const joystick = (more) => ({ type: 'joystick', axis: toLeftStick, ...more });

/** A layout with one control, in the middle of the right wheel. */
export const alone = (control, more) => ({ content: { right: { inner: [control] }, ...more } });

const BUTTONS = `Menu View A B X Y Up Down Left Right LB RB LS RS`.split(' ');

/** What is not at rest, to three places. */
export function summary({ timestamp: _timestamp, buttons, ...axes }) {
  const moved = Object.entries(axes)
    .filter(([, value]) => !Object.is(value, 0))
    .map(([name, value]) => `${name.replace('Thumbstick', '')}=${Number(value.toFixed(3))}`);
  return [...BUTTONS.filter((_, bit) => buttons & (1 << bit)), ...moved].join(' ');
}

/** On this screen the right wheel's centre is at 654, 200 and the left one's at 146, 200. */
export function play(source, { context, ...options } = {}) {
  const time = { now: 0 };
  const pad = createTouchController(loadLayout(source, { context }), {
    width: 800,
    height: 400,
    clock: () => time.now,
    ...options,
  });
  const read = () => summary(pad.getCurrentReading());
  const find = (end) => pad.controls.find(({ pointer }) => pointer.endsWith(end));
  const origins = new Map();
  return {
    pad,
    time,
    read,
    find,
    /** Touches a control, by the end of its pointer, this far from its centre. */
    down(id, end = '', dx = 0, dy = 0) {
      const { x, y } = find(end);
      origins.set(id, { x, y });
      pad.pointerDown(id, x + dx, y + dy);
      return read();
    },
    move(id, dx, dy) {
      const { x, y } = origins.get(id);
      pad.pointerMove(id, x + dx, y + dy);
      return read();
    },
    up(id) {
      pad.pointerUp(id);
      return read();
    },
  };
}
