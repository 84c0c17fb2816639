import { coded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { loadLayout, menuLayout } from '../src/index.js';
import { alone, button, joystick, play, toLeftStick } from './support.js';

const layer = (target) => ({ type: 'layer', target });
const blank = { type: 'blank' };
const [a, b, x, y] = ['A', 'B', 'X', 'Y'].map((letter) => button(`gamepad${letter}`));
const letters = (pad) =>
  pad.controls.flatMap(({ actions }) => /^gamepad(.)/.exec(actions[0])?.[1] ?? []).join('');

function withLayers(base, layers, toggle = false) {
  const right = Object.keys(layers).map((name) => button(layer(name), { toggle }));
  return play({ content: { ...base, upper: { right }, layers } });
}

describe('a layer', () => {
  test.each([
    [{ outer: [a, a, a] }, { outer: [null, blank, b, x] }, 'ABX'],
    [{ inner: [a, a] }, { inner: [blank, b] }, 'B'],
    [{ inner: [a, a] }, { inner: [b] }, 'B'],
    [{ inner: [a] }, { outer: [b] }, 'AB'],
    [{ outer: [[a, a, a]] }, { outer: [[null, b, blank]] }, 'AB'],
    [{ outer: [[a, a, a]] }, { outer: [[null, b]] }, 'B'],
    [{ outer: [[a, a], x, y] }, { outer: [null, null, b] }, 'AABY'],
    [{ outer: [a, x, y] }, { outer: [[b]] }, 'BY'],
    [{ outer: [[a, a], x] }, { outer: [null, blank] }, 'X'],
  ])('%# lies over the wheel slot by slot', (below, above, expected) => {
    const { pad, down, up } = withLayers({ left: below }, { top: { left: above } });
    const before = letters(pad);
    down(1, 'upper/right/0');
    expect([letters(pad), pad.layers]).toEqual([expected, ['top']]);
    up(1);
    expect([letters(pad), pad.layers]).toEqual([before, []]);
  });

  test('goes on top of those that were opened before it', () => {
    const { pad, down, up } = withLayers(
      { lower: { center: a } },
      { one: { lower: { center: b } }, two: { lower: { center: x, leftCenter: [y] } } },
    );
    const seen = [() => down(2, 'right/1'), () => down(1, 'right/0'), () => up(2), () => up(1)].map(
      (step) => {
        step();
        return letters(pad);
      },
    );
    expect(seen).toEqual(['XY', 'BY', 'B', 'A']);
  });

  test('leaves a finger on the control that it covers, until that is lifted', () => {
    const { down, move, up } = withLayers(
      { left: { inner: [joystick()] } },
      { top: { left: { inner: [b] } } },
    );
    down(1, 'left/inner/0');
    expect([
      down(2, 'right/0'),
      move(1, 45, 0),
      down(3, 'left/inner/0'),
      up(1),
      up(2),
      up(3),
    ]).toEqual([...['', 'leftX=1', 'B leftX=1', 'B', 'B', '']]);
  });

  test.each([[blank], [b]])(
    'cannot cover the toggle that holds it open, even after a resize',
    (over) => {
      const { pad, down, up } = withLayers({}, { top: { upper: { right: [over] } } }, true);
      down(1);
      up(1);
      pad.configure({ width: 700 });
      expect([pad.layers, pad.controls]).toMatchObject([
        ['top'],
        [{ pointer: '/content/upper/right/0', x: 670 }],
      ]);
      expect([down(1), pad.layers]).toEqual(['', []]);
    },
  );

  test('switches sensors, and is not opened by a disabled button or by a name that is not its own', () => {
    const gyroscope = { type: 'gyroscope', axis: toLeftStick };
    const { pad, down } = withLayers(
      { sensors: [gyroscope] },
      { top: { sensors: [blank, { ...gyroscope, type: 'accelerometer' }] } },
    );
    down(1);
    expect(pad.sensors).toEqual(['accelerometer']);
    for (const control of [
      button(['menu', layer('top')], { enabled: false }),
      button(['menu', layer('constructor')]),
    ]) {
      const other = play(alone(control, { layers: { top: {} } }));
      expect([other.down(1), other.pad.layers]).toEqual(['Menu', []]);
    }
  });
});

describe('state', () => {
  const state = (name) => ({ $ref: `../../context.json#/state/${name}` });
  const context = {
    state: { shown: true, action: 'gamepadA', opacity: 1, spare: 0 },
    allowedStateValues: { opacity: [1] },
  };
  const layout = alone(
    button(state('action'), {
      visible: state('shown'),
      styles: { default: { opacity: state('opacity') } },
    }),
    {
      left: { inner: [joystick()] },
    },
  );

  test('changes controls under the fingers, and lets go of one that it hides', () => {
    const { pad, down, move, read, find } = play(layout, { context });
    down(1, 'right/inner/0');
    down(2, 'left/inner/0');
    move(2, 45, 0);
    pad.updateState([
      { op: 'replace', path: '/action', value: 'gamepadB' },
      { path: '/opacity', value: 0.5 },
    ]);
    expect([read(), find('right/inner/0').style.opacity]).toEqual(['B leftX=1', 0.5]);
    pad.updateState({ shown: false });
    expect([read(), pad.controls.length]).toEqual(['leftX=1', 1]);
    pad.updateState({ shown: true });
    expect([read(), pad.state]).toEqual([
      'leftX=1',
      { shown: true, action: 'gamepadB', opacity: 0.5, spare: 0 },
    ]);
  });

  test.each([
    [
      { shown: false, opacity: 2 },
      'at /content/right/inner/0/styles/default/opacity, 2 is not allowed',
    ],
    [{ shown: false, action: 'jump' }, 'unknown action "jump"'],
    [{ shown: false, opcity: 0 }, 'Did you mean "opacity"?'],
    [{ shown: false, spare: null }, 'spare must be a string'],
    [[{ op: 'remove', path: '/shown' }], 'can only replace'],
  ])('takes none of %j', (changes, message) => {
    const { pad } = play(layout, { context });
    expect(() => pad.updateState(changes)).toThrow(coded('BAD_STATE', message));
    expect([pad.state, pad.controls.length]).toEqual([context.state, 2]);
  });

  test('reaches the layouts that are not shown, and no other controller', () => {
    const game = loadLayout(layout, { context });
    const { pad, down } = play(menuLayout(), { layouts: { Game: game } });
    expect(() => pad.updateState({ opacity: 'dim' })).toThrow(coded('BAD_STATE'));
    expect(pad.show('game', { action: 'menu' })).toBe(true);
    expect([pad.layoutName, down(1, 'right/inner/0'), game.state.action]).toEqual([
      'Game',
      'Menu',
      'gamepadA',
    ]);
  });
});

test('hiding or switching releases everything, and showing the same layout does not', () => {
  const { pad, down, read } = play(alone(button('gamepadA', { toggle: true })), {
    layouts: { menu: loadLayout(menuLayout()) },
  });
  down(1);
  expect([pad.show(), pad.show('absent'), read()]).toEqual([true, false, 'A']);
  pad.hide();
  expect([pad.isShown, pad.controls, read(), pad.pointerDown(1, 654, 200)]).toEqual([
    false,
    [],
    '',
    false,
  ]);
  pad.show();
  expect([read(), down(1), pad.show('MENU'), read()]).toEqual(['', 'A', true, '']);
  pad.show(loadLayout(alone(b)));
  expect([pad.layoutName, down(1)]).toEqual([undefined, 'B']);
});
