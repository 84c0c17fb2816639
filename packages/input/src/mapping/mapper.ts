import {
  AXIS_COUNT,
  LEFT_TRIGGER,
  LEFT_Y,
  PRESS_POINT,
  RELEASE_POINT,
  RIGHT_Y,
} from '../controls.js';
import { AXIS_TARGETS, type Binding, BUTTON_TARGETS, isUsedTarget } from './bindings.js';
import type { RawState } from './raw.js';

/** `value * scale + offset`. */
type Line = readonly [scale: number, offset: number];

/** A binding as arithmetic. */
class Rule {
  /** Raw buttons or axes, or `undefined` for a hat. */
  readonly values: Float64Array | undefined;
  readonly index: number;
  readonly hatMask: number;
  /** The source counts only while its product with this is not negative. */
  readonly half: number;
  /** 0 if the target is an axis. */
  readonly button: number;
  readonly axis: number;
  readonly scale: number;
  readonly offset: number;

  constructor(binding: Binding, raw: RawState) {
    this.values = { button: raw.buttons, axis: raw.axes, hat: undefined }[binding.source];
    this.index = binding.index;
    this.hatMask = binding.hatMask;
    this.half = binding.sourceHalf;
    this.button = BUTTON_TARGETS.get(binding.target) ?? 0;
    this.axis = AXIS_TARGETS.get(binding.target) ?? 0;
    const [inScale, inOffset] = toTravel(binding);
    const [outScale, outOffset] = fromTravel(binding);
    // Bindings have down positive, and readings up.
    const sign = this.axis === LEFT_Y || this.axis === RIGHT_Y ? -1 : 1;
    this.scale = sign * inScale * outScale;
    this.offset = sign * (inOffset * outScale + outOffset);
  }
}

/** From the source's value to how far it is pressed, from 0 to 1. */
function toTravel({ source, sourceHalf, isInverted }: Binding): Line {
  if (source !== 'axis') {
    return [1, 0];
  }
  const [scale, offset] = sourceHalf === 0 ? [0.5, 0.5] : [sourceHalf, 0];
  return isInverted ? [-scale, 1 - offset] : [scale, offset];
}

function fromTravel({ source, target, targetHalf }: Binding): Line {
  const isThumbstick = (AXIS_TARGETS.get(target) ?? LEFT_TRIGGER) < LEFT_TRIGGER;
  if (!isThumbstick) {
    return [1, 0];
  }
  return targetHalf === 0 && source === 'axis' ? [2, -1] : [targetHalf || 1, 0];
}

export function isPresent({ source, index }: Binding, raw: RawState): boolean {
  return index < { button: raw.buttons, axis: raw.axes, hat: raw.hats }[source].length;
}

/** Reads a raw state as the standard pad. */
export class Mapper {
  /** Without the triggers' bits. */
  buttons = 0;
  readonly axes = new Float64Array(AXIS_COUNT);
  readonly #hats: Uint8Array;
  readonly #rules: Rule[];

  constructor(bindings: readonly Binding[], raw: RawState) {
    this.#hats = raw.hats;
    this.#rules = bindings
      .filter((binding) => isUsedTarget(binding.target) && isPresent(binding, raw))
      .map((binding) => new Rule(binding, raw));
  }

  update(): void {
    const { axes } = this;
    const rules = this.#rules;
    let buttons = 0;
    for (let axis = 0; axis < AXIS_COUNT; axis++) {
      axes[axis] = 0;
    }
    for (let at = 0; at < rules.length; at++) {
      const rule = rules[at];
      const source = rule.values
        ? rule.values[rule.index]
        : Math.sign(this.#hats[rule.index] & rule.hatMask);
      // NaN fails the second test.
      if ((source === 0 && rule.offset === 0) || !(source * rule.half >= 0)) {
        continue;
      }
      const value = source * rule.scale + rule.offset;
      if (rule.button !== 0) {
        const point = this.buttons & rule.button ? RELEASE_POINT : PRESS_POINT;
        buttons |= value > point ? rule.button : 0;
      } else if (rule.axis < LEFT_TRIGGER) {
        axes[rule.axis] = Math.max(-1, Math.min(1, axes[rule.axis] + value));
      } else if (axes[rule.axis] === 0) {
        // The first source wins, so that a trigger's click does not hide its travel.
        axes[rule.axis] = Math.max(0, Math.min(1, value));
      }
    }
    this.buttons = buttons;
  }
}
