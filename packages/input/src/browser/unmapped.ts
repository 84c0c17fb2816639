import * as Usage from '../hid/usages.js';
import type { Shape } from '../mapping/guess.js';
import { HAT_DOWN, HAT_LEFT, HAT_POSITIONS, HAT_RIGHT, HAT_UP, RawState } from '../mapping/raw.js';

/** On Windows and macOS, axis n is the usage X + n, which makes the hat axis 9. */
const HAT_AXIS = Usage.HAT - Usage.X;
/** A hat at rest is out of its range, and browsers scale that to more than 1. */
const HAT_AT_REST = 1.1;
const LINUX_AXES = [Usage.X, Usage.Y, Usage.Z, Usage.RZ, Usage.RX, Usage.RY];

/** A hat that shows as one axis. 0 is between two positions: the browser has no value yet. */
function hatOfAxis(value: number): number {
  const position = (value + 1) * 3.5;
  const nearest = Math.round(position);
  return Math.abs(position - nearest) < 0.1 ? (HAT_POSITIONS[nearest] ?? 0) : 0;
}

/** A pad that the browser has no layout for. Its hat has to be found among its axes. */
export class UnmappedPad {
  readonly raw: RawState;
  readonly shape: Shape;
  #hatAxis: number | undefined;
  /** On Linux a hat is the last two axes. Any value that a hat cannot have rules that out. */
  #mayEndInHat: boolean;
  #hasSeenHatCentred = false;

  constructor({ axes, buttons }: Gamepad) {
    const isByUsage = axes.length > HAT_AXIS;
    this.#hatAxis = isByUsage ? HAT_AXIS : undefined;
    this.#mayEndInHat = !isByUsage && axes.length >= 4;
    const hatAxes = this.#mayEndInHat && axes.slice(-2).every(Number.isInteger) ? 2 : 0;
    this.raw = new RawState(buttons.length, axes.length, 1);
    this.shape = {
      buttons: buttons.map((_, index) => Usage.button(index + 1)),
      axes: isByUsage
        ? [Usage.X, Usage.Y, Usage.Z, 0, 0, Usage.RZ]
        : LINUX_AXES.slice(0, axes.length - hatAxes),
      hatCount: 1,
    };
  }

  /** Call it once the raw axes are up to date. */
  findHat(): void {
    const { axes, hats } = this.raw;
    for (let index = 0; index < axes.length; index++) {
      if (axes[index] > HAT_AT_REST) {
        this.#hatAxis = index;
      }
    }
    if (this.#hatAxis === undefined) {
      hats[0] = this.#hatOfLastAxes();
    } else {
      hats[0] = hatOfAxis(axes[this.#hatAxis]);
      axes[this.#hatAxis] = Number.NaN;
    }
  }

  #hatOfLastAxes(): number {
    const { axes } = this.raw;
    const x = axes[axes.length - 2];
    const y = axes[axes.length - 1];
    this.#mayEndInHat &&= Number.isInteger(x) && Number.isInteger(y);
    // Two triggers would rest at -1, which must not read as up and left.
    this.#hasSeenHatCentred ||= x === 0 || y === 0;
    if (!this.#mayEndInHat || !this.#hasSeenHatCentred) {
      return 0;
    }
    return (
      (x < 0 ? HAT_LEFT : 0) |
      (x > 0 ? HAT_RIGHT : 0) |
      (y < 0 ? HAT_UP : 0) |
      (y > 0 ? HAT_DOWN : 0)
    );
  }
}
