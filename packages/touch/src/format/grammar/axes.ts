import { JOYSTICK_DIRECTIONS, TRIGGERS } from '../names.js';
import {
  anything,
  between,
  choice,
  either,
  type Fields,
  fail,
  flag,
  list,
  number,
  object,
  type Rule,
  tagged,
  when,
} from '../rules.js';
import type { Dialect } from './dialect.js';

const STICKS = ['leftJoystick', 'rightJoystick'];
const STICK_AXES = ['leftJoystickX', 'leftJoystickY', 'rightJoystickX', 'rightJoystickY'];
const MOUSE_AXES = ['relativeMouseX', 'relativeMouseY'];
const MOUSE_DIRECTIONS = [
  'relativeMouseUp',
  'relativeMouseDown',
  'relativeMouseLeft',
  'relativeMouseRight',
];

const oneAxisOnSensor: Rule = {
  ...anything,
  check: (_value, pointer, problems) =>
    fail(
      problems,
      pointer,
      'from version 4.0 a sensor cannot map a single axis',
      () => 'Use axisXY, or version 3.5',
    ),
};

export interface AxisRules {
  touch: Rule;
  sensor: Rule;
  throttle: Rule;
}

/** Real layouts map one axis to a whole stick or the mouse, and mean the same axis of that. */
function withNamedAxis(rule: Rule): Rule {
  return {
    ...rule,
    check(value: { input: string; output: string }, pointer, problems) {
      const isWhole = [...STICKS, 'relativeMouse'].includes(value.output);
      const named = isWhole ? { ...value, output: value.output + value.input.slice(-1) } : value;
      return rule.check(named as never, pointer, problems);
    },
  };
}

function curveRule(dialect: Dialect): Rule {
  const bound = dialect.enforces(4) ? dialect.orRef(between(-1, 1), 4) : number();
  const range = dialect.orRef(list(bound, 2, 2), 4);
  if (dialect.since(4)) {
    dialect.defines(range);
  }
  const type = dialect.orRef(choice('curve', ['circular', 'circular-inverse']), 4);
  return dialect.part(object('a response curve', { 'type!': type, 'range!': range }));
}

export function axisRules(dialect: Dialect): AxisRules {
  const threshold = dialect.part(number(), 4);
  const radial = dialect.isLenient ? 'radial' : 'radial!';
  const deadzone2D = dialect.part(
    object('a dead zone', { 'threshold!': threshold, [radial]: flag }),
  );
  const deadzone1D = dialect.isLenient
    ? deadzone2D
    : dialect.part(object('a dead zone', { 'threshold!': threshold }));
  const responseCurve = curveRule(dialect);
  const sensitivity = dialect.orRef(
    dialect.enforces(4) ? number('above 0', (value) => value > 0) : number(),
    4,
  );

  /** One kind of input, to the gamepad or the mouse. */
  function mapping(
    outputs: string[],
    mouse: string[],
    deadzone: Rule,
    refSince: number,
    shapesMouse = false,
  ): Rule {
    const shaping = { deadzone, responseCurve };
    const fields = (output: Rule): Fields => ({
      'input!': anything,
      'output!': output,
      sensitivity,
    });
    const toMouse = object('a mapping to the mouse', {
      ...fields(anything),
      ...(shapesMouse && shaping),
    });
    const output = dialect.orRef(choice('output', [...outputs, ...mouse]), refSince);
    return either(
      when((value: { output: string }) => mouse.includes(value.output), toMouse),
      object('a mapping', { ...fields(output), ...shaping }),
    );
  }

  const never = Number.POSITIVE_INFINITY;
  const magnitudes = [...TRIGGERS, ...JOYSTICK_DIRECTIONS];
  const plane = mapping(
    STICKS,
    ['relativeMouse'],
    deadzone2D,
    dialect.since(4) ? never : 3.4,
    dialect.before(4),
  );
  const oneAxis = mapping(STICK_AXES, MOUSE_AXES, deadzone1D, never, dialect.isLenient);
  const line = dialect.isLenient ? withNamedAxis(oneAxis) : oneAxis;
  const half = mapping(
    magnitudes,
    dialect.before(4) ? MOUSE_DIRECTIONS : [],
    deadzone1D,
    3.4,
    dialect.isLenient,
  );
  function byInput(axisZY: Rule | false, single = { line, half }): Rule {
    const halves = {
      axisUp: single.half,
      axisDown: single.half,
      axisLeft: single.half,
      axisRight: single.half,
    };
    return tagged(
      'a mapping',
      { axisXY: plane, axisZY, axisX: single.line, axisY: single.line, ...halves },
      'input',
    );
  }

  const touch = dialect.part(byInput(false));
  const onSensor = dialect.enforces(4)
    ? { line: oneAxisOnSensor, half: oneAxisOnSensor }
    : undefined;
  const inSensorList =
    dialect.enforces(4) || dialect.isLenient
      ? byInput(dialect.isLenient && plane, onSensor)
      : touch;
  const sensor = either(dialect.part(byInput(plane, onSensor)), list(inSensorList));
  const touches = either(touch, list(touch));
  if (dialect.since(4)) {
    dialect.definable.push(sensor, touches);
  }
  const throttle = dialect.orRef(choice('output', dialect.since(4) ? magnitudes : TRIGGERS), 3.4);
  return { touch: touches, sensor, throttle };
}
