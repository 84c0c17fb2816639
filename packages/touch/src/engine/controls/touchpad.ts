import type { Action, FaceStyle, Touchpad } from '../../format/types.js';
import { CONTROL_RADIUS, type Point } from '../geometry.js';
import type { Output } from '../output.js';
import { fill, type Theme } from '../theme.js';
import type { TouchpadView } from '../views.js';
import { faceStyle } from './button.js';
import { LiveControl, listOf, outputsOf } from './control.js';

/** A finger that has not moved for this many milliseconds has stopped. */
const STILL_AFTER = 20;
const STILL = { x: 0, y: 0 };

interface Sample {
  at: Point;
  time: number;
}

/** It gives the mouse the finger's movement, and a stick its speed in dp a millisecond. */
export class LiveTouchpad extends LiveControl<Touchpad> {
  #last: Sample | undefined;
  /** The latest from an earlier millisecond, since events can come in bursts. */
  #earlier: Sample | undefined;

  override onFingers(time: number, mouse: Output): void {
    const at = this.finger?.at;
    const last = this.#last;
    if (!at || !last) {
      this.#last = at && { at, time };
      this.#earlier = this.#last;
    } else if (at.x !== last.at.x || at.y !== last.at.y) {
      mouse.moveMouse(this.spec.axis, { x: at.x - last.at.x, y: at.y - last.at.y });
      this.#earlier = time - last.time >= 1 ? last : this.#earlier;
      this.#last = { at, time };
    }
  }

  activeActions(): Action[] {
    return this.finger ? listOf(this.spec.action) : [];
  }

  override deflect(output: Output, now: number): void {
    output.deflect(this.spec.axis, this.#velocity(now));
  }

  view(theme: Theme): TouchpadView {
    const { spec } = this;
    const actions = listOf(spec.action);
    const inUse = actions.length > 0 ? 'activated' : 'moving';
    const enabled = this.finger ? inUse : 'idle';
    const state = spec.enabled === false ? 'disabled' : enabled;
    const isButton = spec.renderAsButton === true;
    const surface: FaceStyle = {
      background: theme.isHighContrast
        ? fill('contrastPrimary')
        : fill('contentSecondary', this.finger ? 1 : 0.5),
    };
    return {
      type: 'touchpad',
      ...this.outline(isButton ? Math.min(CONTROL_RADIUS, this.place.socket) : this.place.socket),
      state,
      style: isButton
        ? faceStyle(theme, spec.styles, actions, state)
        : theme.style(surface, spec.styles, state),
      actions,
      isButton,
      outputs: outputsOf(spec.axis),
    };
  }

  #velocity(now: number): Point {
    const [from, to] = [this.#earlier, this.#last];
    if (!from || !to || now - to.time > STILL_AFTER) {
      return STILL;
    }
    const elapsed = Math.max(1, to.time - from.time);
    return { x: (to.at.x - from.at.x) / elapsed, y: (to.at.y - from.at.y) / elapsed };
  }
}
