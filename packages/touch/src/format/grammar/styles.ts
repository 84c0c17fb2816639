import { either, type Fields, list, nothing, object, type Rule } from '../rules.js';
import type { Dialect } from './dialect.js';
import type { PaintRules } from './paint.js';

type Styled = 'button' | 'arcadeButton' | 'touchpad' | 'joystick' | 'directionalPad' | 'throttle';

/** Each control's `styles`, or `false` where this version has none. */
export function styleRules(dialect: Dialect, paint: PaintRules): Record<Styled, Rule | false> {
  const { opacity, color, fill, stroke, background, faceImage } = paint;
  const part = (what: string, fields: Fields): Rule => dialect.part(object(what, fields));
  const style = (fields: Fields): Rule => part('this style', fields);
  /** Each key is one state or several. */
  function states(styles: Record<string, Rule | false>): Rule {
    const pairs = Object.entries(styles).flatMap(([names, rule]) =>
      names.split(' ').map((name) => [name, rule]),
    );
    return part('styles', Object.fromEntries(pairs));
  }

  const face = { opacity, background, faceImage };
  const plain = style(face);
  const iconOnly = dialect.since(3.2) ? plain : style({ faceImage: paint.iconImage });
  const knob = part('a knob', { ...face, stroke });

  const segment = part('a pull indicator', {
    background: fill,
    ...(dialect.since(4.1) && { faceImage, opacity }),
  });
  const pullIndicator = dialect.defines(
    either(segment, dialect.since(4.1) && list(either(segment, nothing), 1, 4)),
  );
  const pullable = style({ ...face, pullIndicator });

  const joystick = (outline: Fields): Rule =>
    style({
      opacity,
      background,
      knob,
      outline: part('an outline', { opacity, stroke, ...outline }),
    });

  const cross = { opacity, background, stroke, fill: color };
  const throttleAxis = (): Rule => part('an axis', { stroke, cap: fill });

  return {
    button:
      dialect.since(2) &&
      states({
        'default activated pulled': pullable,
        idle: dialect.since(4.1) ? pullable : plain,
        'disabled toggled': plain,
      }),
    arcadeButton:
      dialect.since(3) &&
      states(
        dialect.since(3.1) ? { 'default idle activated disabled': plain } : { default: iconOnly },
      ),
    touchpad:
      dialect.since(3) &&
      states(
        dialect.since(3.1)
          ? { 'default idle activated moving disabled': plain }
          : { default: iconOnly },
      ),
    joystick:
      dialect.since(3) &&
      states({
        'default activated moving': joystick({ indicator: fill }),
        'idle disabled': joystick({}),
      }),
    directionalPad:
      dialect.since(3.1) &&
      states({
        'default activated': style({ ...cross, gradient: part('a gradient', { color }) }),
        'idle disabled': style(cross),
      }),
    throttle:
      dialect.since(3) &&
      states(
        dialect.since(3.2)
          ? {
              [`default idle idleUp activated activatedUp activatedDown${dialect.since(3.3) ? ' disabled' : ''}`]:
                style({
                  opacity,
                  knob,
                  indicator: stroke,
                  axisUp: throttleAxis(),
                  axisDown: throttleAxis(),
                }),
            }
          : { default: style({ knob: part('a knob', { faceImage: paint.iconImage }) }) },
      ),
  };
}
