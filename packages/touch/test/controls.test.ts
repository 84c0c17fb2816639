import { ArcadeStickButtons, createInput, virtualBackend } from '@kit/input';
import { describe, expect, test } from 'vitest';
import { fightStickLayout, standardPadLayout } from '../src/index.js';
import { alone, button, joystick, play, schema, toLeftStick } from './support.js';

describe('a button', () => {
  test('gives all its actions while any finger holds it', () => {
    const { pad, down, up } = play(
      alone(button(['leftBumper', 'rightTrigger', 'leftJoystickUp', 'guide'])),
    );
    const held = 'LB leftY=1 rightTrigger=1';
    expect([down(1), down('two'), up(1), pad.isActive('guide'), up('two'), up(9)]).toEqual([
      held,
      held,
      held,
      true,
      '',
      '',
    ]);
  });

  test('passes a finger to a plain neighbour, but not to or from a toggle', () => {
    const inner = [
      button('gamepadY'),
      button('gamepadB'),
      button('gamepadA', { toggle: true }),
      button('gamepadX'),
    ];
    const { down, move, up } = play({ content: { right: { inner } } });
    expect([down(1, '/0'), move(1, 37, 37), move(1, 0, 75), move(1, 300, 0), up(1)]).toEqual([
      'Y',
      'B',
      'B',
      'B',
      '',
    ]);
    expect([down(1, '/2'), move(1, -37, -37), up(1), down(1, '/2'), up(1)]).toEqual([
      'A',
      'A',
      'A',
      '',
      '',
    ]);
  });

  test('adds its pull once the finger has left it', () => {
    const { down, move } = play(alone(button('gamepadA', { pullAction: ['gamepadB', 'menu'] })));
    expect([down(1, '', 60, 0), move(1, 35, 0), move(1, 60, 31), move(1, 60, 0)]).toEqual([
      'A',
      'A',
      'Menu A B',
      'A',
    ]);
  });

  test.each([
    [['gamepadY'], 'Y Y Y Y Y'],
    [['gamepadY', 'gamepadB'], 'Y Y B B Y'],
    [['gamepadY', 'gamepadB', 'gamepadX'], 'Y B B X X'],
    [['gamepadY', 'gamepadB', 'gamepadA', 'gamepadX'], 'Y B A A X'],
  ])('with the segments %j gives one, clockwise from the top', (items, expected) => {
    const { down, move } = play(alone(button([], { pullAction: { type: 'segmented', items } })));
    down(1);
    const pulls = [
      [-10, -50],
      [50, -10],
      [10, 50],
      [-10, 50],
      [-50, -10],
    ];
    expect(pulls.map(([dx, dy]) => move(1, dx, dy)).join(' ')).toBe(expected);
  });

  test('with turbo is on for the first half of each interval', () => {
    const { down, read, time, up } = play(
      alone(button(['menu', { type: 'turbo', action: 'gamepadX', interval: 100 }])),
    );
    time.now = 1030;
    down(1);
    const pulses = [1030, 1079, 1080, 1129, 1130].map(
      (now) => Object.assign(time, { now }) && read(),
    );
    expect(pulses).toEqual(['Menu X', 'Menu X', 'Menu', 'Menu', 'Menu X']);
    time.now = 1190;
    expect([up(1), down(1)]).toEqual(['', 'Menu X']);
  });

  test('still acts when disabled, and is not there when invisible', () => {
    expect(play(alone(button('gamepadA', { enabled: false }))).down(1)).toBe('A');
    const { pad } = play(alone(button('gamepadA', { visible: false })));
    expect([pad.controls, pad.pointerDown(1, 654, 200)]).toEqual([[], false]);
  });

  test('is let go by a finger whose id comes down again elsewhere', () => {
    const { pad, down, read } = play(alone(button('gamepadA')));
    down(1);
    pad.pointerDown(1, 0, 0);
    expect(read()).toBe('');
  });
});

describe('arcade buttons', () => {
  const eight = fightStickLayout().content.right.inner[0];
  const { specialPunch: _punch, specialKick: _kick, ...six } = eight;

  test('press one, two that a finger lies between, or a whole row', () => {
    const { down, move } = play(alone(six));
    expect(down(1, '', -66, 3)).toBe('X');
    const touches = [
      [-39, -13],
      [-12, -29],
      [0, 0],
      [49, -45],
      [-68, -68],
      [75, 75],
      [72, 11],
      [0, 130],
    ];
    expect(touches.map(([dx, dy]) => move(1, dx, dy))).toEqual([
      ...['X Y', 'Y', 'B Y', 'RB', 'X Y RB', 'A B rightTrigger=1', 'rightTrigger=1', ''],
    ]);
  });

  test('have a fourth column, and may toggle or hide', () => {
    const mediumKick = { action: 'gamepadB', toggle: true };
    const { pad, read, up } = play(
      alone({ ...eight, mediumKick, lightPunch: { action: 'gamepadX', visible: false } }),
    );
    const [{ rows, buttons }] = pad.controls;
    expect(buttons).toHaveLength(7);
    for (const [id, { x, y }] of rows.entries()) {
      pad.pointerDown(id, x, y);
    }
    expect([read(), up(0), up(1)]).toEqual([
      'A B Y LB RB leftTrigger=1 rightTrigger=1',
      'A B leftTrigger=1 rightTrigger=1',
      'B',
    ]);
  });
});

describe('a directional pad', () => {
  const ring = (move) =>
    [0, 20, 25, 90, 135, 180, 230, 270, 320]
      .map((degrees) => {
        const radians = (degrees * Math.PI) / 180;
        return move(1, 50 * Math.sin(radians), -50 * Math.cos(radians)).replace(' ', '');
      })
      .join(' ');

  test('has eight directions, or four', () => {
    const eight = play(alone({ type: 'directionalPad' }));
    const four = play(
      alone({ type: 'directionalPad', interaction: { activationType: 'exclusive' } }),
    );
    expect([eight.down(1), four.down(1)]).toEqual(['', '']);
    expect(ring(eight.move)).toBe('Up Up UpRight Right DownRight Down DownLeft Left UpLeft');
    expect(ring(four.move)).toMatch(/^Up Up Up Right (Right|Down) Down Left Left Up$/);
  });

  test.each([
    ['4.1', undefined, 13.75],
    ['3.5', undefined, 27.5],
    ['4.1', 0.8, 44],
  ])(
    'in version %s with the dead zone %s is still in a square of %d',
    (version, deadzone, half) => {
      const { down, move } = play({
        $schema: schema(version),
        ...alone({ type: 'directionalPad', scale: 2, deadzone }),
      });
      expect([down(1, '', half - 1, half - 1), move(1, half + 1, 0)]).toEqual(['', 'Right']);
    },
  );
});

describe('a joystick', () => {
  function pushed(control, dx, dy, options) {
    const { down, move } = play(alone(joystick(control)), options);
    down(1);
    return move(1, dx, dy);
  }

  test('measures from the touch, within the unit circle, with up positive', () => {
    const { down, move, up } = play(alone(joystick()));
    expect([
      down(1, '', 10, 10),
      move(1, 10, -12.5),
      move(1, 310, 410),
      down(2),
      move(2, -45, 0),
      up(1),
    ]).toEqual([
      ...[
        '',
        'leftY=0.5',
        'leftX=0.6 leftY=-0.8',
        'leftX=0.6 leftY=-0.8',
        'leftX=0.6 leftY=-0.8',
        '',
      ],
    ]);
  });

  test('may measure from its centre, keep to its knob, or use one axis', () => {
    expect(play(alone(joystick({ relative: false }))).down(1, '', -9, 0)).toBe('leftX=-0.2');
    expect(pushed({ expand: false }, 15, 0)).toBe('leftX=0.5');
    expect(pushed({}, 45, 0, { width: 1600, height: 800, scale: 2 })).toBe('leftX=0.5');
    expect(pushed({ axis: { input: 'axisX', output: 'rightJoystickX' } }, 45, 300)).toBe(
      'rightX=1',
    );
  });

  test('acts from its threshold', () => {
    const acting = { action: 'leftThumb', actionThreshold: 1 };
    expect([
      pushed({ action: 'menu' }, 0, 0),
      pushed(acting, 0, -44),
      pushed(acting, 100, -100),
    ]).toEqual([...['Menu', 'leftY=0.978', 'LS leftX=0.707 leftY=0.707']]);
  });

  test.each([
    [{ deadzone: { threshold: 0.1, radial: true } }, 13.5, -18, 'leftX=0.33 leftY=0.44'],
    [{ deadzone: { threshold: 0.1, radial: false } }, 22.5, 4.5, 'leftX=0.55 leftY=-0.19'],
    [{ deadzone: { threshold: 0.1, radial: false } }, 0, 0, ''],
    [{ deadzone: { threshold: 0.2, radial: true }, sensitivity: 0.5 }, -45, 0, 'leftX=-0.6'],
    [{ sensitivity: 4 }, 27, 36, 'leftX=0.6 leftY=-0.8'],
    [{ responseCurve: { type: 'circular', range: [0, 1] } }, -27, 0, 'leftX=-0.2'],
    [{ responseCurve: { type: 'circular-inverse', range: [-1, 1] } }, 18, 0, 'leftX=0.8'],
    [{ input: 'axisY', output: 'rightJoystickY' }, 0, -9, 'rightY=0.2'],
    [{ input: 'axisUp', output: 'rightTrigger' }, 0, -9, 'rightTrigger=0.2'],
    [{ input: 'axisUp', output: 'rightTrigger' }, 0, 9, ''],
    [{ input: 'axisLeft', output: 'rightJoystickDown' }, -9, 0, 'rightY=-0.2'],
  ])('with %j takes %d, %d to "%s"', (mapping, dx, dy, expected) => {
    expect(pushed({ axis: { ...toLeftStick, ...mapping } }, dx, dy)).toBe(expected);
  });

  test('adds to the other controls, up to the limit', () => {
    const { down, move } = play(
      alone(joystick(), { left: { inner: [button('leftJoystickRight')] } }),
    );
    down(1, 'right/inner/0');
    expect([down(2, 'left/inner/0'), move(1, -9, 0), move(1, 45, 0)]).toEqual([
      'leftX=1',
      'leftX=0.8',
      'leftX=1',
    ]);
  });

  test('moves the mouse for as long as it is pushed, and keeps the remainder', () => {
    const { pad, down, move, up, time } = play(
      alone(joystick({ axis: { input: 'axisXY', output: 'relativeMouse', sensitivity: 0.5 } })),
    );
    down(1);
    time.now = 100;
    expect(move(1, 0, -22.5)).toBe('');
    time.now = 110;
    expect(pad.takeMouseMovement()).toEqual({ x: 0, y: -2 });
    time.now = 112;
    up(1);
    time.now = 999;
    expect([pad.takeMouseMovement(), pad.takeMouseMovement()]).toEqual([
      { x: 0, y: -1 },
      { x: 0, y: 0 },
    ]);
  });
});

test('a touchpad gives the mouse its movement, and a stick its speed until it stops', () => {
  const axis = [
    { input: 'axisXY', output: 'rightJoystick' },
    { input: 'axisX', output: 'relativeMouseX', sensitivity: 2.5 },
  ];
  const { pad, down, move, up, read, time } = play(
    alone({ type: 'touchpad', axis, action: 'gamepadX' }),
  );
  expect(down(1, '', 20, 0)).toBe('X');
  time.now = 10;
  expect([move(1, 23, -4), move(1, 25, -4)]).toEqual([
    'X rightX=0.3 rightY=0.4',
    'X rightX=0.5 rightY=0.4',
  ]);
  time.now = 31;
  expect([read(), up(1), down(1, '', -60, 0), pad.takeMouseMovement()]).toEqual([
    'X',
    '',
    'X',
    { x: 12, y: 0 },
  ]);
});

test('a throttle feeds one output each way, and a sticky one keeps only an upper value', () => {
  const throttle = { type: 'throttle', axisUp: 'rightTrigger', axisDown: 'leftTrigger' };
  const plain = play(alone({ ...throttle, relative: false }));
  expect([plain.down(1, '', 0, -15), plain.move(1, 99, 500), plain.up(1)]).toEqual([
    'rightTrigger=0.2',
    'leftTrigger=1',
    '',
  ]);
  const { pad, down, move, up } = play(alone({ ...throttle, sticky: true }));
  const states = [];
  pad.on('change', () => states.push(pad.controls[0].state));
  expect([
    down(1),
    move(1, 0, -30),
    up(1),
    down(1, '', 0, 20),
    move(1, 0, 5),
    move(1, 0, 65),
    up(1),
  ]).toEqual([
    ...[
      '',
      'rightTrigger=0.4',
      'rightTrigger=0.4',
      'rightTrigger=0.4',
      'rightTrigger=0.6',
      'leftTrigger=0.2',
      '',
    ],
  ]);
  expect(states.join(' ')).toBe(
    'activated activatedUp idleUp activatedUp activatedUp activatedDown idle',
  );
});

describe('sensors', () => {
  const withSensor = (type, axis, more) =>
    play({ content: { sensors: [{ type, axis, ...more }] } });

  test('a gyroscope aims where the device turns, until it falls silent', () => {
    const axis = [
      toLeftStick,
      { input: 'axisZY', output: 'rightJoystick' },
      { input: 'axisXY', output: 'relativeMouse', sensitivity: 8 },
    ];
    const { pad, read, time } = withSensor('gyroscope', axis);
    pad.setMotion('gyroscope', { x: 18, y: -45, z: 9 });
    time.now = 100;
    expect([pad.sensors, read(), pad.takeMouseMovement()]).toEqual([
      ['gyroscope'],
      'leftX=0.5 leftY=0.2 rightX=-0.1 rightY=0.2',
      { x: 36, y: -14 },
    ]);
    time.now = 60_000;
    expect([read(), pad.takeMouseMovement()]).toEqual(['', { x: 54, y: -22 }]);
  });

  test('an accelerometer leans towards the lower edge, from how the device was first held', () => {
    const { pad, read } = withSensor('accelerometer', toLeftStick);
    const g = 9.80665;
    pad.setMotion('accelerometer', { x: 0, y: 0.7 * g, z: 0.7 * g });
    expect(read()).toBe('');
    pad.setMotion('accelerometer', { x: -0.5 * g, y: 0.4 * g, z: 0.77 * g });
    expect(read()).toBe('leftX=0.5 leftY=0.3');
  });

  test('one that is disabled gives nothing', () => {
    const { pad, read } = withSensor('gyroscope', toLeftStick, { enabled: false });
    pad.setMotion('gyroscope', { x: 90, y: 0, z: 0 });
    expect([pad.sensors, read()]).toEqual([[], '']);
  });
});

test('@kit/input reads a touch controller as a gamepad, or as a stick', async () => {
  const virtual = virtualBackend();
  const input = await createInput({ backends: [virtual], clock: () => 0 });
  const [standard, fight] = [play(standardPadLayout()), play(fightStickLayout())];
  virtual.connectGamepad(standard.pad);
  virtual.connectGamepad(fight.pad, { kind: 'arcadeStick' });
  for (const [id, { pointer }] of standard.pad.controls.entries()) {
    standard.down(id, pointer, 0, -5);
    standard.move(id, 9, -20);
  }
  expect(standard.read()).toMatch(/^Menu View .*Up.* LB RB LS RS leftX=0.2 .*rightTrigger=1$/);
  expect(input.gamepads[0].getCurrentReading()).toEqual(standard.pad.getCurrentReading());
  const pressed = fight.find('right/inner/0').buttons.map(({ x, y }) => {
    fight.pad.pointerDown(1, x, y);
    const { buttons } = input.arcadeSticks[0].getCurrentReading();
    return Object.keys(ArcadeStickButtons).find((name) => ArcadeStickButtons[name] === buttons);
  });
  expect(pressed.join(' ')).toBe(
    'Action3 Action4 Action5 Special1 Action1 Action2 Action6 Special2',
  );
  await input.close();
});
