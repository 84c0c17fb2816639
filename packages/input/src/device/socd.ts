import { PAD } from '../controls.js';
import type { SocdMode } from '../types.js';

export const SOCD_MODES: SocdMode[] = ['neutral', 'upPriority', 'lastWins', 'firstWins', 'off'];

/** Two opposite directions. It sees every report, so it knows which was pressed first. */
class Opposites {
  readonly #both: number;
  /** The one that was last held alone, or 0 if both went down together. */
  #first = 0;

  constructor(one: number, other: number) {
    this.#both = one | other;
  }

  clean(buttons: number, mode: SocdMode): number {
    const held = buttons & this.#both;
    if (held !== this.#both) {
      this.#first = held;
      return buttons;
    }
    return (buttons & ~held) | this.#winner(mode);
  }

  #winner(mode: SocdMode): number {
    switch (mode) {
      case 'neutral':
        return 0;
      case 'upPriority':
        return this.#both & PAD.DPadUp;
      case 'firstWins':
        return this.#first;
      case 'lastWins':
        return this.#first === 0 ? 0 : this.#both & ~this.#first;
      case 'off':
        return this.#both;
    }
  }
}

/** Resolves simultaneous opposite cardinal directions. */
export class SocdCleaner {
  mode: SocdMode = 'off';
  readonly #vertical = new Opposites(PAD.DPadUp, PAD.DPadDown);
  readonly #horizontal = new Opposites(PAD.DPadLeft, PAD.DPadRight);

  clean(buttons: number): number {
    return this.#horizontal.clean(this.#vertical.clean(buttons, this.mode), this.mode);
  }
}
