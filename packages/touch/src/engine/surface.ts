import type { Layout } from '../format/layout.js';
import { valueAt } from '../format/pointer.js';
import type { Action, Control, Sensor, TurboAction } from '../format/types.js';
import { arrange } from './arrange.js';
import { LiveButton } from './controls/button.js';
import type { Finger, LiveControl, PointerId } from './controls/control.js';
import { createControl } from './controls/create.js';
import { CONTROL_RADIUS, distance, type Geometry, type Point } from './geometry.js';
import type { Output } from './output.js';

function isVisible(spec: Control): boolean {
  return spec.type === 'arcadeButtons' || spec.visible !== false;
}

function layersOf(control: LiveControl): string[] {
  return control
    .activeActions()
    .flatMap((one) => (typeof one !== 'string' && one.type === 'layer' ? [one.target] : []));
}

/** One layout on one screen: its controls, the fingers on them, and the layers that they open. */
export class Surface {
  /** What can be seen and touched. */
  shown: LiveControl[] = [];
  sensors: Sensor[] = [];
  /** In the order that they were opened. */
  layers: string[] = [];
  #layout: Layout;
  #geometry: Geometry;
  /** By pointer. It has those under a layer too, which keep their fingers and latches. */
  readonly #controls = new Map<string, LiveControl>();
  readonly #touches = new Map<PointerId, { control: LiveControl; finger: Finger }>();
  #turboStarts = new Map<TurboAction, number>();
  readonly #mouse: Output;

  constructor(layout: Layout, geometry: Geometry, mouse: Output) {
    this.#layout = layout;
    this.#geometry = geometry;
    this.#mouse = mouse;
    this.#arrange();
  }

  /** For the same layout under another state. Fingers stay on the controls that are still there. */
  restate(layout: Layout, now: number): void {
    this.#layout = layout;
    for (const [pointer, control] of this.#controls) {
      const spec = valueAt(layout, pointer) as Control | undefined;
      if (spec?.type === control.spec.type && isVisible(spec)) {
        control.spec = spec;
        control.onFingers(now, this.#mouse);
      } else {
        this.#liftAll(now, control);
        this.#controls.delete(pointer);
      }
    }
    this.#settle(now, true);
  }

  /** The controls move, so every finger is let go. */
  resize(geometry: Geometry, now: number): void {
    this.#geometry = geometry;
    this.#liftAll(now);
    // Layer by layer, so that a latched control which is covered gets its new place too.
    const { layers } = this;
    for (let count = 0; count <= layers.length; count++) {
      this.layers = layers.slice(0, count);
      this.#arrange();
    }
    this.#settle(now, true);
  }

  down(id: PointerId, point: Point, now: number): boolean {
    // An id that is still in use has lost its up event.
    this.up(id, now);
    const control = this.#controlAt(point);
    if (control?.hasRoom) {
      this.#grip(id, control, point, now);
      this.#settle(now);
    }
    return control !== undefined;
  }

  move(id: PointerId, point: Point, now: number): boolean {
    const touch = this.#touches.get(id);
    if (!touch) {
      return false;
    }
    const { control, finger } = touch;
    const isPlain = (one: LiveControl | undefined): one is LiveButton =>
      one instanceof LiveButton && one.isPlain;
    const next =
      isPlain(control) && this.shown.includes(control) ? this.#controlAt(point) : undefined;
    if (next !== control && isPlain(next)) {
      this.#lift(id, now);
      this.#grip(id, next, point, now);
    } else {
      finger.at = control.toLocal(point);
      control.onFingers(now, this.#mouse);
    }
    this.#settle(now);
    return true;
  }

  up(id: PointerId, now: number): boolean {
    const wasDown = this.#lift(id, now);
    this.#settle(now);
    return wasDown;
  }

  releaseAll(now: number): void {
    this.#liftAll(now);
    for (const control of this.#controls.values()) {
      control.unlatch();
    }
    this.#settle(now);
  }

  /** Adds what the controls give at this moment. */
  read(output: Output, now: number): void {
    for (const control of this.#inUse()) {
      control.deflect(output, now);
      for (const action of control.activeActions()) {
        if (typeof action === 'string') {
          output.press(action);
        } else if (action.type === 'turbo' && this.#isPulseOn(action, now)) {
          output.press(action.action);
        }
      }
    }
  }

  drift(elapsed: number): void {
    for (const control of this.#inUse()) {
      control.drift(this.#mouse, elapsed);
    }
  }

  #inUse(): LiveControl[] {
    return [...this.#controls.values()].filter(
      (control) => control.fingers.size > 0 || control.isLatched,
    );
  }

  /** It is on for the first half of each interval. */
  #isPulseOn(turbo: TurboAction, now: number): boolean {
    return (now - (this.#turboStarts.get(turbo) ?? now)) % turbo.interval < turbo.interval / 2;
  }

  #controlAt(point: Point): LiveControl | undefined {
    const near = this.shown.flatMap((control) => {
      const gap = control.gapTo(point);
      return gap === undefined ? [] : [{ control, gap, away: distance(point, control.place) }];
    });
    // Controls that share a wheel's middle have one gap, and so split it by their centres.
    return near.sort((a, b) => a.gap - b.gap || a.away - b.away)[0]?.control;
  }

  #grip(id: PointerId, control: LiveControl, point: Point, now: number): void {
    const start = control.toLocal(point);
    const finger = { start, at: start };
    this.#touches.set(id, { control, finger });
    control.fingers.add(finger);
    control.onFingers(now, this.#mouse);
  }

  #lift(id: PointerId, now: number): boolean {
    const touch = this.#touches.get(id);
    touch?.control.fingers.delete(touch.finger);
    touch?.control.onFingers(now, this.#mouse);
    return this.#touches.delete(id);
  }

  #liftAll(now: number, only?: LiveControl): void {
    for (const [id, { control }] of this.#touches) {
      if (!only || control === only) {
        this.#lift(id, now);
      }
    }
  }

  /** Follows up what the controls now do: turbos that began, and layers that opened or closed. */
  #settle(now: number, mustArrange = false): void {
    const inUse = this.#inUse();
    const isTurbo = (action: Action): action is TurboAction =>
      typeof action !== 'string' && action.type === 'turbo';
    const turbos = inUse.flatMap((control) => control.activeActions()).filter(isTurbo);
    this.#turboStarts = new Map(
      turbos.map((turbo) => [turbo, this.#turboStarts.get(turbo) ?? now]),
    );

    const open = inUse
      .flatMap(layersOf)
      .filter((name) => Object.hasOwn(this.#layout.content.layers ?? {}, name));
    const layers = [...new Set([...this.layers.filter((name) => open.includes(name)), ...open])];
    // Which controls hold a layer open can change while the layers stay the same.
    if (mustArrange || layers.length > 0 || this.layers.length > 0) {
      this.layers = layers;
      this.#arrange();
    }
  }

  #arrange(): void {
    const { content, version } = this.#layout;
    const { controls, sensors } = arrange(content, this.layers, this.#geometry);
    const placed = controls
      .filter(({ spec }) => isVisible(spec))
      .map(({ spec, pointer, place }) => {
        const control = this.#controls.get(pointer) ?? createControl(spec, pointer, place, version);
        this.#controls.set(pointer, Object.assign(control, { place }));
        return control;
      });
    // A layer must not cover what holds it open, or a toggle could never close it.
    const holders = this.#inUse().filter(
      (control) => !placed.includes(control) && layersOf(control).length > 0,
    );
    const isClear = ({ place }: LiveControl): boolean =>
      holders.every((holder) => distance(holder.place, place) >= CONTROL_RADIUS * place.scale);
    this.shown = [...holders, ...placed.filter(isClear)];
    this.sensors = sensors.map(({ spec }) => spec);
  }
}
