import type { IconName } from '../../format/types.js';
import type { Shape } from '../svg.js';
import { borrowedIcons } from './borrowed.js';
import { ownIcons } from './own.js';

let icons: Record<IconName, readonly Shape[]> | undefined;

/** Strokes on a grid of 24. `undefined` for a name that is an action and not an icon. */
export function iconArt(name: string): readonly Shape[] | undefined {
  icons ??= { ...borrowedIcons(), ...ownIcons() };
  return icons[name as IconName];
}
