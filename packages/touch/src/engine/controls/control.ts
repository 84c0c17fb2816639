import type { Action, Actions, AxisMapping, Control, KnobStyle } from '../../format/types.js';
import { type Circle, distance, type Place, type Point } from '../geometry.js';
import type { Output } from '../output.js';
import { fill, PLAIN_STROKE, type Theme } from '../theme.js';
import type { ControlView } from '../views.js';

/** Tells one finger from the others, for as long as it is down. */
export type PointerId = number | string;

/** A finger on a control. Its points are in dp from the control's centre. */
export interface Finger {
  readonly start: Point;
  at: Point;
}

export function listOf(actions: Actions | undefined): Action[] {
  return actions === undefined ? [] : [actions].flat();
}

export function outputsOf(mappings: AxisMapping | AxisMapping[]): string[] {
  return [mappings].flat().map(({ output }) => output);
}

/** In high contrast the fill is dark, so that a white face shows on it. */
export function builtInKnob({ isHighContrast }: Theme): KnobStyle {
  return {
    background: fill(isHighContrast ? 'contrastPrimary' : 'contentSecondary'),
    stroke: PLAIN_STROKE,
  };
}

/** One control of a layout, with what is being done to it. Its spec changes with the game's state. */
export abstract class LiveControl<Spec extends Control = Control> {
  readonly fingers = new Set<Finger>();

  constructor(
    public spec: Spec,
    readonly pointer: string,
    public place: Place,
  ) {}

  /** Whether it gives anything with no finger on it. */
  get isLatched(): boolean {
    return false;
  }

  get area(): Place['area'] {
    return this.place.area;
  }

  toLocal({ x, y }: Point): Point {
    const { place } = this;
    return { x: (x - place.x) / place.scale, y: (y - place.y) / place.scale };
  }

  /** How far outside it a touch is, in pixels, or `undefined` if the touch cannot mean it. */
  gapTo(point: Point): number | undefined {
    const { area } = this;
    const away = distance(point, area);
    return away <= area.radius ? away - area.core : undefined;
  }

  /** Whether another finger can take hold. */
  get hasRoom(): boolean {
    return this.fingers.size === 0;
  }

  /** Called when a finger has come, moved or gone. `mouse` takes movement. */
  onFingers(_now: number, _mouse: Output): void {}

  /** Lets go of what it holds with no finger. */
  unlatch(): void {}

  /** Its actions that are on now. */
  abstract activeActions(): Action[];

  /** Adds its axes. */
  deflect(_output: Output, _now: number): void {}

  /** Adds the mouse movement of so many milliseconds. */
  drift(_mouse: Output, _elapsed: number): void {}

  abstract view(theme: Theme): ControlView;

  protected get finger(): Finger | undefined {
    return [...this.fingers].at(-1);
  }

  /** `radius` is in dp. */
  protected outline(radius: number): Circle & { pointer: string; scale: number; area: Circle } {
    const { x, y, scale } = this.place;
    const { core: _core, ...area } = this.area;
    return { pointer: this.pointer, x, y, radius: radius * scale, scale, area };
  }
}
