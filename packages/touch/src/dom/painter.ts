import { CONTROL_RADIUS, polar } from '../engine/geometry.js';
import { actionColorOf, letterOf, type SystemColor } from '../engine/theme.js';
import type { Action, ControllerAction, FaceStyle, KnobStyle, Stroke } from '../format/types.js';
import { glyphs, lettering } from './glyphs.js';
import { iconArt } from './icons/index.js';
import { type Attributes, circle, type Drawing, group, moved, path, type Shape } from './svg.js';

const LINE_WIDTH = 1.6;
const ICON_SCALE = 1.2;
const PLATE_RADIUS = 22;
/** An icon moves up and left to make room for its badge. */
const BADGE_ROOM = 4.5;
const SHRUNK = 0.75;

/** What the art needs from outside. */
export interface Palette {
  color(name: SystemColor): string;
  image(name: string, limit: number): Shape | undefined;
}

export function stroked({ color, opacity }: Stroke = {}, width = LINE_WIDTH): Attributes {
  return { stroke: color ?? 'none', 'stroke-opacity': opacity, 'stroke-width': width };
}

/** Angles run clockwise from the top. */
export function arc(radius: number, from: number, to: number, attributes: Attributes): Shape {
  const [start, end] = [polar(from, radius), polar(to, radius)];
  const d = `M${start.x} ${start.y}A${radius} ${radius} 0 ${Number(to - from > 180)} 1 ${end.x} ${end.y}`;
  return to - from >= 360 ? circle(radius, attributes) : path(d, attributes);
}

/** The parts that controls share. Each is centred and in dp. */
export class Painter {
  constructor(readonly palette: Palette) {}

  background(background: FaceStyle['background'], radius: number, limit = 2 * radius): Drawing {
    const { opacity } = background ?? {};
    if (background?.type === 'asset') {
      return group({ opacity }, this.palette.image(background.value, limit));
    }
    return background && circle(radius, { fill: background.value, opacity });
  }

  /** With no image, or a missing one, it shows the actions themselves. */
  face({ faceImage, background }: FaceStyle, actions: Action[], isShrunk = false): Shape {
    const { palette } = this;
    const image = faceImage?.type === 'asset' && palette.image(faceImage.value, 2 * CONTROL_RADIUS);
    const name = faceImage?.type === 'icon' ? faceImage.value : undefined;
    const icon = name && iconArt(name);
    const own = name && !icon ? [name as ControllerAction] : actions;
    const ink = icon || background ? 'contentPrimary' : actionColorOf(own);
    const hasBadge =
      icon && letterOf(actions) && faceImage?.type === 'icon' && faceImage.label?.type !== 'none';
    const corner = -12 * ICON_SCALE - (hasBadge ? BADGE_ROOM : 0);
    const lines = icon ? [group(moved(corner, corner, ICON_SCALE), ...icon)] : glyphs(own);
    return group(
      { opacity: faceImage?.opacity, ...moved(0, 0, isShrunk ? SHRUNK : 1) },
      image ||
        (lines.length > 0 &&
          group(
            {},
            circle(PLATE_RADIUS, { fill: palette.color('contrastPrimary') }),
            group(
              { color: palette.color(ink), stroke: 'currentColor', 'stroke-width': LINE_WIDTH },
              ...lines,
            ),
          )),
      hasBadge ? this.#badge(actions) : undefined,
    );
  }

  knob(style: KnobStyle = {}, isShrunk = false): Shape {
    return group(
      { opacity: style.opacity },
      this.background(style.background, CONTROL_RADIUS),
      circle(CONTROL_RADIUS - LINE_WIDTH / 2, stroked(style.stroke)),
      this.face(style, [], isShrunk),
    );
  }

  #badge(actions: Action[]): Shape {
    const fill = this.palette.color(actionColorOf(actions));
    // In high contrast the badge itself is white.
    const color = /^#f{6}|^#f{3}.?$/i.test(fill) ? '#000' : '#fff';
    return group(
      { color, ...moved(9.5, 11.5) },
      circle(7, { fill }),
      lettering(letterOf(actions) ?? '', 9),
    );
  }
}
