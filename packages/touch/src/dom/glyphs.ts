import type { Action } from '../format/types.js';
import { circle, group, moved, path, type Shape } from './svg.js';

const BUMPER = 'M-11 7V0q0-4 5-5.500l10-2q7 0 7 6V7z';
const TRIGGER = 'M-9 10q4-9 0-17 0-3 3-3H7q3 0 3 3V2q0 8-9 8z';
const THUMB = 'M-11 0q0-3 3-3H8q3 0 3 3v1H7v9M-7 10V1h-4V0M-2.500-10h5L0-7z';
const ARROW = 'M-4-8l4-4 4 4';
const ANGLES: Record<string, number> = { Up: 0, Right: 90, Down: 180, Left: 270 };
const MOST_SHOWN = 3;

const PICTURES: Record<string, string> = {
  menu: 'M-9-7H9M-9 0H9M-9 7H9',
  view: 'M-6 2h-4V-8H4v4M-3-1h13v9H-3z',
  guide: 'M-10 0L0-9l10 9M-7-2V9H7V-2',
  layer: 'M0-9l10 5L0 1l-10-5zM-10 1L0 6l10-5M-10 6l10 5 10-5',
};

export function lettering(text: string, size: number, y = 0): Shape {
  const font = { 'font-size': size, 'font-weight': 800, 'font-family': 'system-ui, sans-serif' };
  // A capital's middle is about this far above its baseline.
  return [
    'text',
    { y: y + size * 0.36, 'text-anchor': 'middle', fill: 'currentColor', stroke: 'none', ...font },
    text,
  ];
}

/** A picture of the gamepad's own control, about 22 dp wide and centred. */
function glyph(action: Action): Shape[] {
  if (typeof action !== 'string') {
    return action.type === 'turbo' ? glyph(action.action) : [path(PICTURES.layer)];
  }
  const [, source, rest] = /^(gamepad|dPad|left|right|)(.*)/.exec(action) ?? [];
  const side = source === 'left' ? 'L' : 'R';
  const mirrored = { transform: source === 'right' ? 'scale(-1 1)' : undefined };
  const turned = { transform: `rotate(${ANGLES[rest.replace('Joystick', '')]})` };
  switch (source === 'left' || source === 'right' ? rest : source) {
    case '':
      return [path(PICTURES[action])];
    case 'gamepad':
      return [circle(10, { fill: '#0007' }), lettering(rest, 12)];
    case 'dPad':
      return [path('M-7-10H7V3l-7 7-7-7zM-3-2l3-3 3 3', turned)];
    case 'Bumper':
      return [path(BUMPER, mirrored), lettering(`${side}B`, 9, 0.5)];
    case 'Trigger':
      return [
        path(TRIGGER, mirrored),
        group(moved(source === 'left' ? 1.2 : -1.2, 0), lettering(`${side}T`, 9)),
      ];
    case 'Thumb':
      return [path(THUMB), lettering(side, 10, 5.5)];
    default:
      return [circle(6.5), lettering(side, 8), path(ARROW, turned)];
  }
}

/** Side by side. A layer shows only if it is all that there is. */
export function glyphs(actions: Action[]): Shape[] {
  const pressed = actions.filter((action) => typeof action === 'string' || action.type === 'turbo');
  const shown = (pressed.length > 0 ? pressed : actions.slice(0, 1)).slice(0, MOST_SHOWN);
  const scale = [1, 0.9, 0.7][shown.length - 1];
  return shown.map((action, index) =>
    group(moved((index - (shown.length - 1) / 2) * 25 * scale, 0, scale), ...glyph(action)),
  );
}
