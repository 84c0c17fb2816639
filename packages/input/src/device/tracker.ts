import type { ButtonTracker } from '../types.js';
import { type ButtonHistory, bitsSince } from './history.js';

export class Tracker implements ButtonTracker {
  buttons: number;
  pressed = 0;
  released = 0;
  readonly #history: ButtonHistory;
  readonly #poll: () => void;
  #seen: number;

  constructor(history: ButtonHistory, poll: () => void) {
    poll();
    this.#history = history;
    this.#poll = poll;
    this.#seen = history.step;
    this.buttons = history.buttons;
  }

  update(): this {
    this.#poll();
    const history = this.#history;
    this.buttons = history.buttons;
    this.pressed = bitsSince(history.pressedAt, this.#seen);
    this.released = bitsSince(history.releasedAt, this.#seen);
    this.#seen = history.step;
    return this;
  }

  justPressed(buttons: number): boolean {
    return (this.pressed & buttons) !== 0 && this.#wereDown(buttons);
  }

  justReleased(buttons: number): boolean {
    return (this.released & buttons) !== 0 && this.#wereDown(buttons);
  }

  #wereDown(buttons: number): boolean {
    return ((this.buttons | this.released) & buttons) === buttons;
  }
}
