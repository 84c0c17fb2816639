import type { Action, DirectionalPad } from '../../format/types.js';
import { type Place, type Point, polar, sectorOf } from '../geometry.js';
import { PLAIN_STROKE, system, type Theme } from '../theme.js';
import type { DirectionalPadView } from '../views.js';
import { LiveControl } from './control.js';

const ARM_LENGTH = 27.5;

export class LiveDirectionalPad extends LiveControl<DirectionalPad> {
  /** It depends on the layout's version. */
  defaultDeadzone = 0.25;

  override get area(): Place['area'] {
    const { x, y, scale, area } = this.place;
    const radius = this.#radius() * scale;
    return radius > area.core
      ? { x, y, radius: Math.max(area.radius, radius * 1.2), core: radius }
      : area;
  }

  activeActions(): Action[] {
    const { x, y } = this.#direction();
    const held = { dPadUp: y < 0, dPadDown: y > 0, dPadLeft: x < 0, dPadRight: x > 0 };
    return (Object.keys(held) as (keyof typeof held)[]).filter((name) => held[name]);
  }

  view(theme: Theme): DirectionalPadView {
    const inUse = this.finger ? 'activated' : 'idle';
    const state = this.spec.enabled === false ? 'disabled' : inUse;
    const builtIn = {
      fill: system(theme.isHighContrast ? 'contrastPrimary' : 'contentSecondary'),
      stroke: PLAIN_STROKE,
      gradient: { color: system('contentPrimary') },
    };
    return {
      type: 'directionalPad',
      ...this.outline(this.#radius()),
      state,
      style: theme.style<DirectionalPadView['style']>(builtIn, this.spec.styles, state),
      actions: ['dPadUp', 'dPadDown', 'dPadLeft', 'dPadRight'],
      direction: this.#direction(),
    };
  }

  #radius(): number {
    return ARM_LENGTH * (this.spec.scale ?? 1);
  }

  /** The dead centre is square, and the sectors are equal. */
  #direction(): Point {
    const { at = { x: 0, y: 0 } } = this.finger ?? {};
    const { deadzone = this.defaultDeadzone, interaction } = this.spec;
    if (Math.max(Math.abs(at.x), Math.abs(at.y)) <= Math.max(0, deadzone) * this.#radius()) {
      return { x: 0, y: 0 };
    }
    const count = interaction?.activationType === 'exclusive' ? 4 : 8;
    const { x, y } = polar((360 * sectorOf(at, count)) / count, 1);
    return { x: Math.round(x) + 0, y: Math.round(y) + 0 };
  }
}
