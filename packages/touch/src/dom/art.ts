import { CONTROL_RADIUS, polar } from '../engine/geometry.js';
import type {
  ButtonView,
  DirectionalPadView,
  JoystickView,
  ThrottleView,
  TouchpadView,
} from '../engine/views.js';
import type { ThrottleStyle } from '../format/types.js';
import { arc, type Painter, stroked } from './painter.js';
import { circle, type Drawing, group, moved, path, type Shape } from './svg.js';

const PULL_RING = 38;
const PULL_FACE_RING = 58;
const SEGMENT_GAP = 8;
const LARGE_IMAGE = 120;
/** Of a directional pad's arm, as a part of its length. */
const HALF_ARM_WIDTH = 0.28;

function segmentArt(painter: Painter, { segments, state }: ButtonView, index: number): Drawing {
  const { style, isPulled, actions } = segments[index];
  const isInUse = state === 'activated' || state === 'pulled';
  const sweep = 360 / segments.length;
  const gap = segments.length > 1 ? SEGMENT_GAP : 0;
  const { value: color, opacity } = style.background ?? {};
  const { x, y } = polar(sweep * index, PULL_FACE_RING);
  const hasFace = style.faceImage !== undefined || segments.length > 1;
  return (
    (isInUse || (state === 'idle' && style.faceImage !== undefined)) &&
    group(
      { opacity: style.opacity },
      arc(
        PULL_RING,
        sweep * (index - 0.5) + gap,
        sweep * (index + 0.5) - gap,
        stroked({ color, opacity }, isPulled ? 8 : 5),
      ),
      hasFace && group(moved(x, y, 0.75), painter.face({ faceImage: style.faceImage }, actions)),
    )
  );
}

export function buttonArt(painter: Painter, view: ButtonView): Drawing[] {
  const { style, state, actions, radius, scale } = view;
  return [
    painter.background(style.background, radius / scale, 2 * CONTROL_RADIUS),
    painter.face(style, actions, state === 'activated' || state === 'pulled'),
    ...view.segments.map((_, index) => segmentArt(painter, view, index)),
  ];
}

export function touchpadArt(painter: Painter, view: TouchpadView): Drawing[] {
  const { style, state, actions, isButton } = view;
  const radius = view.radius / view.scale;
  const isTouched = state === 'activated' || state === 'moving';
  // A wide pad lies over the game, so its icon is only a hint.
  const isFaint =
    !isButton && style.faceImage?.type === 'icon' && style.faceImage.opacity === undefined;
  return [
    painter.background(style.background, radius, isButton ? 2 * CONTROL_RADIUS : LARGE_IMAGE),
    !isButton && circle(radius, stroked({ color: painter.palette.color('contrastSecondary') })),
    group(
      { opacity: isFaint ? 0.4 : 1 },
      painter.face(style, isButton ? actions : [], isButton && isTouched),
    ),
  ];
}

export function joystickArt(painter: Painter, view: JoystickView): Drawing[] {
  const { style, deflection, scale } = view;
  const travel = view.travel / scale;
  const { stroke, indicator, opacity } = style.outline ?? {};
  const angle = (Math.atan2(deflection.x, -deflection.y) * 180) / Math.PI;
  const strength = Math.hypot(deflection.x, deflection.y);
  const rim = travel + CONTROL_RADIUS;
  const pointer = stroked(
    { color: indicator?.value, opacity: (indicator?.opacity ?? 1) * strength },
    4,
  );
  return [
    painter.background(style.background, Math.min(rim, LARGE_IMAGE / 2), LARGE_IMAGE),
    group(
      moved((view.origin.x - view.x) / scale, (view.origin.y - view.y) / scale),
      style.outline &&
        group(
          { opacity },
          circle(rim, stroked(stroke)),
          arc(rim + 6, angle - 18, angle + 18, pointer),
        ),
      group(
        moved(deflection.x * travel, deflection.y * travel),
        painter.knob(style.knob, view.state === 'activated'),
      ),
    ),
  ];
}

/** `id` is unique in the page, for the gradient. */
export function directionalPadArt(
  painter: Painter,
  view: DirectionalPadView,
  id: string,
): Drawing[] {
  const { style, direction } = view;
  const long = view.radius / view.scale;
  const wide = long * HALF_ARM_WIDTH;
  const cross = `M${-wide} ${-long}H${wide}V${-wide}H${long}V${wide}H${wide}V${long}H${-wide}V${wide}H${-long}V${-wide}H${-wide}z`;
  const stop = (offset: number): Shape => [
    'stop',
    { offset, 'stop-color': style.gradient?.color, 'stop-opacity': 1 - offset },
  ];
  const held = [direction.y < 0, direction.x > 0, direction.y > 0, direction.x < 0];
  const arm = (isHeld: boolean, index: number): Drawing =>
    isHeld &&
    path(`M${-wide} ${-long}H${wide}V${-wide}H${-wide}z`, {
      fill: `url(#${id})`,
      transform: `rotate(${90 * index})`,
    });
  return [
    painter.background(style.background, long * 1.09),
    path(cross, { fill: style.fill, ...stroked(style.stroke) }),
    ['linearGradient', { id, x2: 0, y2: 1 }, [stop(0), stop(1)]],
    ...held.map(arm),
  ];
}

export function throttleArt(
  painter: Painter,
  { style, travel, scale, value }: ThrottleView,
): Drawing[] {
  const end = travel / scale + CONTROL_RADIUS / 2;
  const knobY = (-value * travel) / scale;
  /** From the knob's edge, so that no line runs through it. */
  function axis({ stroke, cap }: ThrottleStyle['axisUp'] = {}, sign: number): Drawing {
    const from = knobY + sign * CONTROL_RADIUS;
    const tip = circle(3.5, { cy: sign * end, fill: cap?.value, opacity: cap?.opacity });
    return (
      from * sign < end && group({}, path(`M0 ${from}V${sign * end}`, stroked(stroke, 2.5)), tip)
    );
  }
  return [
    axis(style.axisUp, -1),
    axis(style.axisDown, 1),
    path('M-42 0h7M35 0h7', stroked(style.indicator, 2.5)),
    group(moved(0, knobY), painter.knob(style.knob)),
  ];
}

/** One of the dots that press a whole row of arcade buttons. */
export function rowArt({ palette }: Painter, isPressed: boolean): Drawing[] {
  return [
    circle(10, { fill: palette.color('contrastPrimary') }),
    circle(isPressed ? 8 : 4.5, {
      fill: palette.color('contentPrimary'),
      opacity: isPressed ? 1 : 0.4,
    }),
  ];
}
