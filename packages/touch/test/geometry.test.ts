import { coded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import {
  createTouchController,
  fightStickLayout,
  loadLayout,
  menuLayout,
  standardPadLayout,
} from '../src/index.js';
import { alone, button, joystick, play } from './support.js';

const one = button('gamepadA');

/** Each control's angle and distance from the right wheel's centre. */
function around(wheel, options) {
  return play({ content: { right: wheel } }, options)
    .pad.controls.map(({ x, y }) => {
      const angle = ((Math.atan2(x - 654, 200 - y) * 180) / Math.PI + 360) % 360;
      return `${Number(angle.toFixed(1)) % 360}/${Number(Math.hypot(x - 654, y - 200).toFixed(1))}`;
    })
    .join(' ');
}

const places = ({ controls }) => controls.map(({ x, y }) => `${x},${y}`).join(' ');

test.each([
  [{ inner: [one] }, '0/0'],
  [{ inner: [one, one, one] }, '0/37.5 120/37.5 240/37.5'],
  [{ inner: [one, one, one, one] }, '0/37.5 90/37.5 180/37.5 270/37.5'],
  [{ outer: [one, null, one] }, '22.5/105 112.5/105'],
  [{ outer: [[one], [one, null], one] }, '45/135 135/105 202.5/105'],
  [{ outer: [null, null, null, null, [one, one, one]] }, '202.5/105 225/165 247.5/105'],
  [{ outer: [null, null, null, null, null, null, null, [one]] }, '0/135'],
  [{ outer: [one, null, null, null, null, null, null, [one]] }, '22.5/105'],
])('wheel %# has its controls where Microsoft has them', (wheel, expected) => {
  expect(around(wheel)).toBe(expected);
});

const EVERY_ZONE = {
  content: {
    left: { inner: [one] },
    right: { inner: [one] },
    upper: { right: [one, null, one] },
    lower: { center: one, leftCenter: [one, one], rightCenter: [one] },
  },
};

test('zones follow the safe area, the scale and the shape of the screen', () => {
  const at = (options) => places(play(EVERY_ZONE, options).pad);
  expect(at()).toBe('146,200 654,200 770,30 650,30 400,370 340,370 280,370 460,370');
  expect(at({ safeArea: { left: 40, right: 20, top: 4, bottom: 6 } })).toBe(
    '186,199 634,199 750,34 630,34 410,364 350,364 290,364 470,364',
  );
  expect(at({ width: 1600, height: 800, scale: 2 })).toBe(
    '292,400 1308,400 1540,60 1300,60 800,740 680,740 560,740 920,740',
  );
  expect(at({ width: 320, height: 700 })).toMatch(/^73,575 247,575 305,15 /);
});

test('a player can move, resize and turn a wheel', () => {
  const wheels = { right: { x: -100, y: 20, scale: 0.5, rotation: 67.5 } };
  const { pad } = play({ content: { right: { outer: [one] } } }, { wheels });
  expect(pad.controls).toMatchObject([{ x: 800 - 73 - 100 + 52.5, y: 220, radius: 15 }]);
});

test.each([
  [844, 390],
  [667, 375],
  [568, 320],
  [390, 844],
  [1366, 1024],
  [200, 100],
])(
  "at %i by %i kit's own layouts are on the screen, and no control covers another",
  (width, height) => {
    for (const layout of [standardPadLayout(), fightStickLayout(), menuLayout()]) {
      const pad = createTouchController(loadLayout(layout), { width, height });
      for (const { x, y, scale, pointer } of pad.controls.flatMap(
        (control) => control.buttons ?? control,
      )) {
        expect(Math.min(x, y, width - x, height - y) / scale, pointer).toBeGreaterThan(29.9);
        pad.pointerDown(1, x, y);
        const touched = pad.controls
          .flatMap((control) => control.buttons ?? control)
          .filter(({ state }) => state !== 'idle');
        expect(touched.map((control) => control.pointer)).toEqual([pointer]);
      }
    }
  },
);

test('the middle of a wheel is split equally, and a touch elsewhere is no control', () => {
  const inner = ['gamepadY', 'gamepadB', 'gamepadA', 'gamepadX'].map((action) => button(action));
  const { pad, read } = play({
    content: { right: { inner, outer: [button('menu'), null, [button('view'), null]] } },
  });
  const at = (dx, dy) => [pad.pointerDown(1, 654 + dx, 200 + dy), read()].join();
  expect([at(2, -3), at(52, 50), at(-50, 52), at(-74, 0), at(-77, 0)]).toEqual([
    'true,Y',
    'true,B',
    'true,A',
    'true,X',
    'false,',
  ]);
  expect([at(30, -72), at(97, 40), at(40, 97)]).toEqual(['true,Menu', 'true,View', 'true,View']);
});

test('a new size lets the fingers go and keeps a toggle, and the same size changes nothing', () => {
  const { pad, down, up, read, move } = play(
    alone(button('gamepadA', { toggle: true }), { left: { inner: [joystick()] } }),
  );
  down(1, 'right/inner/0');
  up(1);
  down(2, 'left/inner/0');
  pad.configure({ width: 800, highContrast: true });
  expect(move(2, 45, 0)).toBe('A leftX=1');
  pad.configure({ width: 900 });
  expect([read(), move(2, 45, 0), places(pad)]).toEqual(['A', 'A', '146,200 754,200']);
});

test.each([
  [{ height: 1 }, 'width must be'],
  [{ width: 1, height: 1, scale: 0 }, 'scale must be'],
  [{ width: 1, height: 1, safeArea: { lft: 1 } }, 'unknown option "lft"'],
  [{ width: 1, height: 1, wheels: { left: { x: '1' } } }, 'wheels.left: x must be'],
])('the options %j are refused', (options, message) => {
  expect(() => createTouchController(loadLayout(alone(one)), options)).toThrow(
    coded('INVALID_ARGUMENT', message),
  );
});

test('a file that has not been loaded is refused', () => {
  expect(() => createTouchController(alone(one), { width: 1, height: 1 })).toThrow(
    coded('INVALID_ARGUMENT', 'loadLayout'),
  );
});
