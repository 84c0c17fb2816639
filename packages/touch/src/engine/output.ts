import type { AxisMapping, ControllerAction } from '../format/types.js';
import { clamp, type Point } from './geometry.js';

/** The same shape as a gamepad's reading in @kit/input. */
export interface TouchReading {
  timestamp: number;
  /** Bits of `GamepadButtons`. */
  buttons: number;
  /** From -1 to 1, with right and up positive. */
  leftThumbstickX: number;
  leftThumbstickY: number;
  rightThumbstickX: number;
  rightThumbstickY: number;
  /** From 0 to 1. */
  leftTrigger: number;
  rightTrigger: number;
}

/** In the order of their bits. */
const BUTTONS = `menu view gamepadA gamepadB gamepadX gamepadY dPadUp dPadDown dPadLeft dPadRight
  leftBumper rightBumper leftThumb rightThumb`.split(/\s+/);

/** Its bit in a reading's `buttons`, or 0 if it has none. */
export function bitOf(action: ControllerAction): number {
  return BUTTONS.includes(action) ? 1 << BUTTONS.indexOf(action) : 0;
}

/** Until the reading is made, down is positive, as on the screen. */
const DIRECTIONS: Record<string, Point> = {
  X: { x: 1, y: 0 },
  Y: { x: 0, y: 1 },
  Right: { x: 1, y: 0 },
  Left: { x: -1, y: 0 },
  Down: { x: 0, y: 1 },
  Up: { x: 0, y: -1 },
};
const OUTPUT = /^(leftJoystick|rightJoystick|relativeMouse|leftTrigger|rightTrigger)(.*)$/;

/** What a mapping takes from a direction. A single axis comes as `x`. */
function select(input: AxisMapping['input'], vector: Point): Point {
  const name = input.slice('axis'.length);
  const along = DIRECTIONS[name];
  if (!along) {
    return vector;
  }
  const value = vector.x * along.x + vector.y * along.y;
  return { x: name.length === 1 ? value : Math.max(0, value), y: 0 };
}

/** Of a size above 0. The dead zone is the least that it gives, and the rest is scaled above that. */
function shape(size: number, { deadzone, responseCurve, sensitivity = 1 }: AxisMapping): number {
  let curved = size;
  if (responseCurve) {
    const within = Math.min(size, 1);
    const round =
      responseCurve.type === 'circular'
        ? 1 - Math.sqrt(1 - within ** 2)
        : Math.sqrt(1 - (1 - within) ** 2);
    curved = Math.min(round, Math.max(...responseCurve.range.map(Math.abs)));
  }
  const least = clamp(deadzone?.threshold ?? 0, 0, 1);
  return Math.sign(sensitivity) * Math.min(1, least + curved * Math.abs(sensitivity) * (1 - least));
}

function shapeVector({ x, y }: Point, mapping: AxisMapping): Point {
  const size = Math.hypot(x, y);
  if (mapping.deadzone?.radial ?? !mapping.deadzone) {
    const factor = size && shape(size, mapping) / size;
    return { x: x * factor, y: y * factor };
  }
  const each = (value: number): number =>
    value && Math.sign(value) * shape(Math.abs(value), mapping);
  return { x: each(x), y: each(y) };
}

/** Adds up what all the controls give. */
export class Output {
  readonly pressed = new Set<ControllerAction>();
  readonly #sums = new Map<string, Point>();

  get mouse(): Point {
    return this.#sum('relativeMouse');
  }

  press(action: ControllerAction): void {
    this.pressed.add(action);
  }

  /** `output` is a trigger, or a stick or the mouse with any axis or direction. */
  add(output: string, value: Point): void {
    const [, device, suffix] = OUTPUT.exec(output) ?? [];
    const along = DIRECTIONS[suffix];
    const { x, y } = along ? { x: value.x * along.x, y: value.x * along.y } : value;
    const sum = this.#sum(device);
    this.#sums.set(device, { x: sum.x + x, y: sum.y + y });
  }

  /** Through the mappings that lead to the gamepad. */
  deflect(mappings: AxisMapping | AxisMapping[], vector: Point): void {
    for (const mapping of [mappings].flat().filter((one) => !isToMouse(one))) {
      this.add(mapping.output, shapeVector(select(mapping.input, vector), mapping));
    }
  }

  /** Through those that lead to the mouse. */
  moveMouse(mappings: AxisMapping | AxisMapping[], vector: Point): void {
    for (const { input, output, sensitivity = 1 } of [mappings].flat().filter(isToMouse)) {
      const { x, y } = select(input, vector);
      this.add(output, { x: x * sensitivity, y: y * sensitivity });
    }
  }

  toReading(timestamp: number): TouchReading {
    for (const action of [...this.pressed].filter((one) => OUTPUT.test(one))) {
      this.add(action, { x: 1, y: 0 });
    }
    // Adding 0 turns -0 into 0.
    const axis = (value: number): number => clamp(value, -1, 1) + 0;
    const trigger = (name: string): number => clamp(this.#sum(name).x, 0, 1);
    const [left, right] = [this.#sum('leftJoystick'), this.#sum('rightJoystick')];
    return {
      timestamp,
      buttons: [...this.pressed].reduce((bits, action) => bits | bitOf(action), 0),
      leftThumbstickX: axis(left.x),
      leftThumbstickY: axis(-left.y),
      rightThumbstickX: axis(right.x),
      rightThumbstickY: axis(-right.y),
      leftTrigger: trigger('leftTrigger'),
      rightTrigger: trigger('rightTrigger'),
    };
  }

  #sum(device: string): Point {
    return this.#sums.get(device) ?? { x: 0, y: 0 };
  }
}

function isToMouse({ output }: AxisMapping): boolean {
  return output.startsWith('relativeMouse');
}
