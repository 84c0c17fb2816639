import type { RawReading } from '../types.js';

export const HAT_UP = 1;
export const HAT_RIGHT = 2;
export const HAT_DOWN = 4;
export const HAT_LEFT = 8;

/** A hat's eight positions: up, then clockwise. */
export const HAT_POSITIONS = Uint8Array.of(
  HAT_UP,
  HAT_UP | HAT_RIGHT,
  HAT_RIGHT,
  HAT_DOWN | HAT_RIGHT,
  HAT_DOWN,
  HAT_DOWN | HAT_LEFT,
  HAT_LEFT,
  HAT_UP | HAT_LEFT,
);

/** A device's numbered controls. A back end writes them, and bindings read them. */
export class RawState {
  readonly buttons: Float64Array;
  /** NaN until the device has said, since the middle of its range is not a trigger's rest. */
  readonly axes: Float64Array;
  readonly hats: Uint8Array;

  constructor(buttonCount: number, axisCount: number, hatCount: number) {
    this.buttons = new Float64Array(buttonCount);
    this.axes = new Float64Array(axisCount).fill(Number.NaN);
    this.hats = new Uint8Array(hatCount);
  }

  release(): void {
    this.buttons.fill(0);
    this.axes.fill(Number.NaN);
    this.hats.fill(0);
  }

  toReading(): RawReading {
    return {
      buttons: Array.from(this.buttons, (value) => value || 0),
      axes: Array.from(this.axes, (value) => value || 0),
      hats: Array.from(this.hats),
    };
  }
}
