import { expect, test } from 'vitest';
import { alone, button, joystick, play, toLeftStick } from './support.js';

const color = (value) => ({ type: 'color', value });
const icon = (value) => ({ type: 'icon', value });
const looks = ({ controls: [{ state, style }] }) => ({ state, ...style });

test("a button takes each property from its state, then the default, and shows the default's background only in use", () => {
  const styles = {
    default: { faceImage: icon('jump'), background: color('#111'), opacity: 0.9 },
    activated: { faceImage: { type: 'asset', value: 'Leap' } },
    pulled: { opacity: 0.5 },
    toggled: { background: color('#222') },
  };
  const { pad, down, move, up } = play(
    alone(button('menu', { toggle: true, pullAction: 'view', styles })),
  );
  expect(looks(pad)).toEqual({ state: 'idle', faceImage: icon('jump'), opacity: 0.9 });
  down(1);
  expect(looks(pad)).toEqual({ state: 'activated', ...styles.default, ...styles.activated });
  move(1, 50, 0);
  expect(looks(pad)).toEqual({ state: 'pulled', ...styles.default, opacity: 0.5 });
  up(1);
  expect(looks(pad)).toEqual({ state: 'toggled', ...styles.default, ...styles.toggled });
});

test('a disabled control is its default, dimmed, unless it has a style of its own', () => {
  const styles = { default: { opacity: 0.5 }, activated: { opacity: 1 } };
  const dimmed = play(alone(button('gamepadA', { enabled: false, styles })));
  dimmed.down(1);
  expect(looks(dimmed.pad)).toEqual({ state: 'disabled', opacity: 0.2 });
  const own = play(
    alone(
      button('gamepadA', {
        enabled: false,
        styles: { ...styles, disabled: { faceImage: icon('close') } },
      }),
    ),
  );
  expect(looks(own.pad)).toEqual({ state: 'disabled', opacity: 0.5, faceImage: icon('close') });
});

test.each([
  ['gamepadA', '#7eb902'],
  [['gamepadB'], '#f25127'],
  ['gamepadX', '#00a2ee'],
  ['gamepadY', '#ffb807'],
  [['gamepadA', 'gamepadB'], '#fff'],
])('a button for %j lights up in %s', (action, expected) => {
  const { pad, down } = play(alone(button(action)));
  down(1);
  expect(looks(pad).background.value).toBe(expected);
  pad.configure({ highContrast: true });
  expect(looks(pad).background.value).toBe('#ffffffe6');
});

test('only the segment that is pulled has the pulled style', () => {
  const styles = {
    default: { pullIndicator: [{ faceImage: icon('sword') }, { faceImage: icon('block') }] },
    idle: { pullIndicator: [null, { opacity: 0.5 }] },
    activated: { pullIndicator: { background: color('#111') } },
    pulled: { pullIndicator: { background: color('#222') } },
  };
  const { pad, down, move } = play(
    alone(button('menu', { pullAction: { type: 'segmented', items: ['view', 'guide'] }, styles })),
  );
  const segments = () =>
    pad.controls[0].segments.map(({ style }) =>
      [style.faceImage.value, style.opacity, style.background.value].join(),
    );
  expect(segments()).toEqual(['sword,,#fff', 'block,0.5,#fff']);
  down(1);
  move(1, 0, 50);
  expect(segments()).toEqual(['sword,,#111', 'block,,#222']);
});

test('a joystick is moving until its action fires, merges its knob, and has an outline only in use', () => {
  const styles = {
    default: {
      knob: { faceImage: icon('walk'), stroke: { type: 'solid', opacity: 0.3 } },
      outline: { opacity: 0.7 },
    },
    activated: { knob: { faceImage: icon('run') } },
  };
  const { pad, down, move } = play(
    alone(joystick({ action: 'leftThumb', actionThreshold: 0.9, styles })),
  );
  expect(looks(pad)).not.toHaveProperty('outline');
  down(1);
  expect(looks(pad)).toMatchObject({
    state: 'moving',
    outline: { opacity: 0.7 },
    knob: { faceImage: icon('walk') },
  });
  move(1, 99, 0);
  expect(looks(pad)).toMatchObject({
    state: 'activated',
    knob: {
      faceImage: icon('run'),
      stroke: { color: '#fff', opacity: 0.3 },
      background: { value: '#ffffff1a' },
    },
  });
});

test.each([
  [undefined, 'moving'],
  ['menu', 'activated'],
])('a touched touchpad with the action %s is %s', (action, state) => {
  const { pad, down } = play(alone({ type: 'touchpad', axis: toLeftStick, action }));
  down(1);
  expect(looks(pad).state).toBe(state);
});

test("a colour comes from high contrast, then the default, then the system, and the layout's beats the context's", () => {
  const context = {
    styles: {
      colors: {
        default: { a: '#001', b: '#002', c: '#003' },
        highContrast: { b: '#004', c: '#005' },
      },
    },
  };
  const colors = {
    default: { b: '#006', system_contentPrimary: '#007' },
    highContrast: { c: '#008' },
  };
  const styles = { default: { fill: 'colors/b', gradient: { color: 'colors/c' } } };
  const { pad } = play(
    { styles: { colors }, ...alone({ type: 'directionalPad', styles }) },
    { context },
  );
  const all = () => [
    looks(pad).fill,
    looks(pad).gradient.color,
    looks(pad).stroke.color,
    pad.color('colors/a'),
    pad.color('colors/system_contrastPrimary'),
  ];
  expect(all()).toEqual(['#006', '#003', '#007', '#001', '#0000']);
  pad.configure({ highContrast: true });
  expect(all()).toEqual(['#004', '#008', '#007', '#001', '#000000bf']);
});
