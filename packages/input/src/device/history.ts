import { topBit } from '../bits.js';

const BIT_COUNT = 20;

/**
 * A bit field that remembers at which step each bit last went down and last came up. A watcher
 * keeps only a step number, so any number of them can see a tap that fell between their polls.
 */
export class ButtonHistory {
  buttons = 0;
  step = 0;
  readonly pressedAt = new Float64Array(BIT_COUNT);
  readonly releasedAt = new Float64Array(BIT_COUNT);

  set(buttons: number): void {
    if (buttons === this.buttons) {
      return;
    }
    this.step++;
    for (let changed = buttons ^ this.buttons; changed !== 0; changed ^= 1 << topBit(changed)) {
      const bit = topBit(changed);
      const steps = buttons & (1 << bit) ? this.pressedAt : this.releasedAt;
      steps[bit] = this.step;
    }
    this.buttons = buttons;
  }
}

/** The bits whose entry in `steps` is after `step`. */
export function bitsSince(steps: Float64Array, step: number): number {
  let bits = 0;
  for (let bit = 0; bit < BIT_COUNT; bit++) {
    bits |= steps[bit] > step ? 1 << bit : 0;
  }
  return bits;
}
