import type { Action, Joystick, JoystickStyle } from '../../format/types.js';
import { CONTROL_RADIUS, type Place, type Point } from '../geometry.js';
import type { Output } from '../output.js';
import { fill, PLAIN_STROKE, type Theme } from '../theme.js';
import type { JoystickView } from '../views.js';
import { builtInKnob, LiveControl, listOf, outputsOf } from './control.js';

const CENTRE = { x: 0, y: 0 };
/** One that does not expand still takes a touch just outside its knob. */
const FIXED_REACH = 42;

export class LiveJoystick extends LiveControl<Joystick> {
  override get area(): Place['area'] {
    const { x, y, scale, area } = this.place;
    const own = { x, y, radius: FIXED_REACH * scale, core: CONTROL_RADIUS * scale };
    return this.spec.expand === false ? own : area;
  }

  activeActions(): Action[] {
    const { x, y } = this.#deflection();
    // Rounding must not keep a stick at its rim from reaching a threshold of 1.
    const isFarEnough = Math.hypot(x, y) + 1e-9 >= (this.spec.actionThreshold ?? 0);
    return this.finger && isFarEnough ? listOf(this.spec.action) : [];
  }

  override deflect(output: Output): void {
    output.deflect(this.spec.axis, this.#deflection());
  }

  override drift(mouse: Output, elapsed: number): void {
    const { x, y } = this.#deflection();
    mouse.moveMouse(this.spec.axis, { x: x * elapsed, y: y * elapsed });
  }

  view(theme: Theme): JoystickView {
    const { spec, place } = this;
    const state = this.#state();
    const isInUse = state === 'activated' || state === 'moving';
    const outline = {
      stroke: { ...PLAIN_STROKE, opacity: 0.5 },
      indicator: fill('contentPrimary'),
    };
    const builtIn: JoystickStyle = { knob: builtInKnob(theme), ...(isInUse && { outline }) };
    const { outline: _hidden, ...atRest } = spec.styles?.default ?? {};
    const origin = this.#origin();
    return {
      type: 'joystick',
      ...this.outline(spec.expand === false ? CONTROL_RADIUS : place.socket),
      state,
      style: theme.style(
        builtIn,
        isInUse ? spec.styles : { ...spec.styles, default: atRest },
        state,
      ),
      actions: listOf(spec.action),
      origin: { x: place.x + origin.x * place.scale, y: place.y + origin.y * place.scale },
      travel: this.#travel() * place.scale,
      deflection: this.#deflection(),
      outputs: outputsOf(spec.axis),
    };
  }

  #state(): JoystickView['state'] {
    if (this.spec.enabled === false) {
      return 'disabled';
    }
    const inUse = this.activeActions().length > 0 ? 'activated' : 'moving';
    return this.finger ? inUse : 'idle';
  }

  #travel(): number {
    const room = this.spec.expand === false ? 0 : this.place.socket - CONTROL_RADIUS;
    return Math.max(CONTROL_RADIUS, room);
  }

  #origin(): Point {
    return this.spec.relative === false ? CENTRE : (this.finger?.start ?? CENTRE);
  }

  /** Within the unit circle. A stick that uses one axis does not move along the other. */
  #deflection(): Point {
    const { finger } = this;
    if (!finger) {
      return CENTRE;
    }
    const inputs = [this.spec.axis]
      .flat()
      .map(({ input }) => input)
      .join();
    const origin = this.#origin();
    const x = /X|Left|Right/.test(inputs) ? finger.at.x - origin.x : 0;
    const y = /Y|Up|Down/.test(inputs) ? finger.at.y - origin.y : 0;
    const limit = Math.max(this.#travel(), Math.hypot(x, y));
    return { x: x / limit, y: y / limit };
  }
}
