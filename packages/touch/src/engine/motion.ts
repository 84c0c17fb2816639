import type { AxisMapping, Sensor } from '../format/types.js';
import type { Point } from './geometry.js';
import type { Output } from './output.js';

/** Along or about the picture's axes: X to the right, Y up, and Z towards the player. */
export interface Motion {
  x: number;
  y: number;
  z: number;
}

const GRAVITY = 9.80665;
/** The speed of turning, in degrees a second, that pushes a stick all the way. */
const FULL_TURN = 90;
/** A sensor that has said nothing for this many milliseconds is taken to be at rest. */
const SILENT_AFTER = 250;

/** The latest from the device's sensors. */
export class MotionState {
  readonly #samples = new Map<Sensor['type'], Motion & { time: number }>();
  /** How the player was holding the device at first, which is neither up nor down. */
  #restingY: number | undefined;

  set(type: Sensor['type'], motion: Motion, time: number): void {
    this.#samples.set(type, { ...motion, time });
    if (type === 'accelerometer') {
      this.#restingY ??= motion.y;
    }
  }

  reset(): void {
    this.#samples.clear();
    this.#restingY = undefined;
  }

  deflect({ type, axis }: Sensor, output: Output, now: number): void {
    const sample = this.#samples.get(type);
    if (sample && now - sample.time <= SILENT_AFTER) {
      const factor = type === 'gyroscope' ? 1 / FULL_TURN : 1;
      for (const mapping of [axis].flat()) {
        output.deflect(mapping, this.#directionOf(type, sample, mapping, factor));
      }
    }
  }

  /** A gyroscope moves the mouse one step for each degree. Tilt moves it as a joystick does. */
  drift({ type, axis }: Sensor, mouse: Output, from: number, to: number): void {
    const sample = this.#samples.get(type);
    if (sample) {
      const elapsed = Math.max(0, Math.min(to, sample.time + SILENT_AFTER) - from);
      const factor = type === 'gyroscope' ? elapsed / 1000 : elapsed;
      for (const mapping of [axis].flat()) {
        mouse.moveMouse(mapping, this.#directionOf(type, sample, mapping, factor));
      }
    }
  }

  /** On the screen, with down positive. */
  #directionOf(
    type: Sensor['type'],
    { x, y, z }: Motion,
    { input }: AxisMapping,
    factor: number,
  ): Point {
    const usesZ = input === 'axisZY';
    if (type === 'gyroscope') {
      // Turning to the right, or rolling clockwise, is negative about its axis. Looking up is positive.
      return { x: -(usesZ ? z : y) * factor, y: -x * factor };
    }
    // The sensor feels the push against gravity, which leans towards the edge that is higher.
    const perG = factor / GRAVITY;
    return { x: -(usesZ ? z : x) * perG, y: (y - (this.#restingY ?? y)) * perG };
  }
}
