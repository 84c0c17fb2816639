import { CONTROLLER_ACTIONS, iconNames, KICKS, PUNCHES } from '../names.js';
import {
  anything,
  between,
  choice,
  type Fields,
  mapped,
  number,
  object,
  type Rule,
} from '../rules.js';
import { actionRules } from './actions.js';
import { axisRules } from './axes.js';
import type { Dialect } from './dialect.js';
import type { PaintRules } from './paint.js';
import { styleRules } from './styles.js';

export interface ControlRules {
  onScreen: Record<string, Rule>;
  sensors: Record<string, Rule | false>;
  blank: Rule;
}

interface OldControl {
  type?: string;
  icon?: string;
  threshold?: number;
}

/** Says in today's words what versions 1 and 2 said with `icon` and `threshold`. */
function modernise({ icon, threshold, ...control }: OldControl): object {
  const face = { faceImage: { type: 'icon', value: icon } };
  const hasKnob = control.type === 'joystick' || control.type === 'throttle';
  return {
    ...(icon && { styles: { default: hasKnob ? { knob: face } : face } }),
    ...(threshold !== undefined && { actionThreshold: threshold }),
    ...control,
  };
}

function directionalPadFields(dialect: Dialect): Fields {
  const activationType = dialect.part(choice('activation type', ['exclusive', 'allowNeighboring']));
  const fraction = number('between 0 and 1', (value) => value > 0 && value < 1);
  const lenientScale = dialect.isLenient ? between(0.1, 10) : number();
  return {
    deadzone: dialect.orRef(dialect.enforces(4) ? fraction : number(), 4),
    scale: dialect.orRef(dialect.enforces(4) ? between(0.5, 2) : lenientScale, 4),
    interaction: dialect.since(3.4) && dialect.part(object('an interaction', { activationType })),
    ...dialect.switches(3.1),
  };
}

export function controlRules(dialect: Dialect, paint: PaintRules): ControlRules {
  const { controller, actions, pull } = actionRules(dialect);
  const axes = axisRules(dialect);
  const styles = styleRules(dialect, paint);
  const control = (what: string, fields: Fields): Rule =>
    mapped(object(what, { 'type!': anything, ...fields }), modernise);
  const icon = dialect.before(3) && paint.icon;
  const flag = dialect.flag();

  const arcadeButton = dialect.part(
    mapped(
      object('an arcade button', {
        'action!': dialect.since(4) ? actions : controller,
        // The reference has it, and no schema does.
        toggle: dialect.isLenient && flag,
        icon,
        styles: styles.arcadeButton,
        ...dialect.switches(3.1),
      }),
      modernise,
    ),
  );
  const arcadeNames = [...PUNCHES, ...KICKS].map((name) =>
    name.startsWith('special') ? name : `${name}!`,
  );
  const sensor = (what: string): Rule =>
    control(what, { 'axis!': axes.sensor, enabled: dialect.since(4) && flag });
  const hasAnyToggle = dialect.since(3.2) && !dialect.since(4);

  return {
    onScreen: {
      button: control('a button', {
        'action!': actions,
        pullAction: pull,
        toggle: hasAnyToggle ? anything : flag,
        icon: dialect.before(2) && paint.icon,
        styles: styles.button,
        ...dialect.switches(3),
      }),
      joystick: control('a joystick', {
        'axis!': axes.touch,
        action: actions,
        actionThreshold:
          dialect.since(3) &&
          dialect.orRef(
            dialect.enforces(4) ? number('of at least 0', (value) => value >= 0) : number(),
            4,
          ),
        threshold: dialect.before(3) && number(),
        expand: flag,
        relative: flag,
        icon: icon && choice('icon', [...iconNames(dialect.version), ...CONTROLLER_ACTIONS]),
        styles: styles.joystick,
        ...dialect.switches(3),
      }),
      directionalPad: control('a directional pad', {
        ...directionalPadFields(dialect),
        styles: styles.directionalPad,
      }),
      touchpad: control('a touchpad', {
        'axis!': axes.touch,
        action: actions,
        renderAsButton: flag,
        icon,
        styles: styles.touchpad,
        ...dialect.switches(3.1),
      }),
      throttle: control('a throttle', {
        'axisUp!': axes.throttle,
        'axisDown!': axes.throttle,
        relative: flag,
        sticky: flag,
        icon,
        styles: styles.throttle,
        ...dialect.switches(3.2),
      }),
      arcadeButtons: control(
        'arcadeButtons',
        Object.fromEntries(arcadeNames.map((name) => [name, arcadeButton])),
      ),
    },
    sensors: {
      gyroscope: sensor('a gyroscope'),
      accelerometer: dialect.since(1.1) && sensor('an accelerometer'),
    },
    blank: control('a blank', {}),
  };
}
