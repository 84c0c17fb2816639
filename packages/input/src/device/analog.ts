import type { BitTable } from '../bits.js';
import {
  AXIS_COUNT,
  LEFT_TRIGGER,
  LEFT_X,
  PAD,
  PRESS_POINT,
  RELEASE_POINT,
  RIGHT_TRIGGER,
  RIGHT_X,
  TRIGGERS,
} from '../controls.js';
import { type Settings, THUMBSTICK_AXES } from './settings.js';

/** `bit` if the axis is pushed that way. `before` has the bits of the last time. */
function pushed(
  axes: Float64Array,
  axis: number,
  sign: number,
  bit: number,
  before: number,
): number {
  return axes[axis] * sign >= (before & bit ? RELEASE_POINT : PRESS_POINT) ? bit : 0;
}

/** A thumbstick as the D-pad's bits. `x` is the first of its two axes. */
export function directionsOf(axes: Float64Array, x: number, before: number): number {
  return (
    pushed(axes, x, 1, PAD.DPadRight, before) |
    pushed(axes, x, -1, PAD.DPadLeft, before) |
    pushed(axes, x + 1, 1, PAD.DPadUp, before) |
    pushed(axes, x + 1, -1, PAD.DPadDown, before)
  );
}

export function triggersOf(axes: Float64Array, before: number): number {
  return (
    pushed(axes, LEFT_TRIGGER, 1, PAD.LeftTrigger, before) |
    pushed(axes, RIGHT_TRIGGER, 1, PAD.RightTrigger, before)
  );
}

/** A gamepad's axes after its settings. */
export class AnalogShaper {
  readonly axes = new Float64Array(AXIS_COUNT);
  /** The physical axis that each thumbstick starts at. */
  readonly left: number;
  readonly right: number;
  readonly #signs: Float64Array;
  readonly #settings: Settings;
  readonly #remap: BitTable;

  constructor(settings: Settings, remap: BitTable) {
    this.left = settings.swapThumbsticks ? RIGHT_X : LEFT_X;
    this.right = settings.swapThumbsticks ? LEFT_X : RIGHT_X;
    this.#signs = Float64Array.from(THUMBSTICK_AXES, (axis) =>
      settings.invert.includes(axis) ? -1 : 1,
    );
    this.#settings = settings;
    this.#remap = remap;
  }

  update(physical: Float64Array, physicalButtons: number): void {
    this.#shapeThumbstick(physical, this.left, LEFT_X);
    this.#shapeThumbstick(physical, this.right, RIGHT_X);
    const byButtons = this.#remap.translate(physicalButtons & ~TRIGGERS);
    this.axes[LEFT_TRIGGER] = byButtons & PAD.LeftTrigger ? 1 : 0;
    this.axes[RIGHT_TRIGGER] = byButtons & PAD.RightTrigger ? 1 : 0;
    this.#shapeTrigger(physical, LEFT_TRIGGER, this.#remap.translate(PAD.LeftTrigger));
    this.#shapeTrigger(physical, RIGHT_TRIGGER, this.#remap.translate(PAD.RightTrigger));
  }

  /** The dead zone is round, so that it does not bend directions towards the axes. */
  #shapeThumbstick(physical: Float64Array, from: number, to: number): void {
    const { deadZone } = this.#settings;
    const x = physical[from];
    const y = physical[from + 1];
    const radius = Math.sqrt(x * x + y * y);
    let scale = 1;
    if (radius <= deadZone) {
      scale = 0;
    } else if (radius < 1) {
      scale = (radius - deadZone) / (1 - deadZone) / radius;
    }
    // Adding 0 turns -0 into 0.
    this.axes[to] = x * scale * this.#signs[to] + 0;
    this.axes[to + 1] = y * scale * this.#signs[to + 1] + 0;
  }

  #shapeTrigger(physical: Float64Array, from: number, targets: number): void {
    const { axes } = this;
    const { triggerDeadZone } = this.#settings;
    const value = Math.max(0, physical[from] - triggerDeadZone) / (1 - triggerDeadZone);
    if (targets & PAD.LeftTrigger) {
      axes[LEFT_TRIGGER] = Math.max(axes[LEFT_TRIGGER], value);
    }
    if (targets & PAD.RightTrigger) {
      axes[RIGHT_TRIGGER] = Math.max(axes[RIGHT_TRIGGER], value);
    }
  }
}
