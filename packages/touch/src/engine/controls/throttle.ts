import type { Action, Throttle, ThrottleStyle } from '../../format/types.js';
import { clamp } from '../geometry.js';
import type { Output } from '../output.js';
import { fill, PLAIN_STROKE, type Theme } from '../theme.js';
import type { ThrottleView } from '../views.js';
import { builtInKnob, LiveControl } from './control.js';

export class LiveThrottle extends LiveControl<Throttle> {
  /** From -1 to 1, with up positive. */
  #value = 0;
  /** What a sticky one was left at, which a relative touch goes on from. */
  #kept = 0;

  override get isLatched(): boolean {
    return this.#kept > 0;
  }

  override onFingers(): void {
    const { finger, spec } = this;
    if (finger) {
      const isRelative = spec.relative !== false;
      const pushed = ((isRelative ? finger.start.y : 0) - finger.at.y) / this.place.socket;
      this.#value = clamp((isRelative ? this.#kept : 0) + pushed, -1, 1);
    } else {
      this.#kept = spec.sticky ? Math.max(0, this.#value) : 0;
      this.#value = this.#kept;
    }
  }

  override unlatch(): void {
    this.#kept = 0;
    this.#value = 0;
  }

  activeActions(): Action[] {
    return [];
  }

  override deflect(output: Output): void {
    output.add(this.#value > 0 ? this.spec.axisUp : this.spec.axisDown, {
      x: Math.abs(this.#value),
      y: 0,
    });
  }

  view(theme: Theme): ThrottleView {
    const { spec, place } = this;
    const state = this.#state();
    const axis = { stroke: { ...PLAIN_STROKE, opacity: 0.5 }, cap: fill('contentPrimary') };
    const builtIn: ThrottleStyle = {
      knob: builtInKnob(theme),
      indicator: PLAIN_STROKE,
      axisUp: axis,
      axisDown: axis,
    };
    return {
      type: 'throttle',
      ...this.outline(place.socket),
      state,
      style: theme.style(builtIn, spec.styles, state),
      actions: [],
      travel: place.socket * place.scale,
      value: this.#value,
      outputs: [spec.axisUp, spec.axisDown],
    };
  }

  #state(): ThrottleView['state'] {
    if (this.spec.enabled === false) {
      return 'disabled';
    }
    if (!this.finger) {
      return this.#value > 0 ? 'idleUp' : 'idle';
    }
    const pushed = this.#value > 0 ? 'activatedUp' : 'activatedDown';
    return this.#value === 0 ? 'activated' : pushed;
  }
}
