import { aTimeout } from '@kit/internal';
import { topBit } from '../bits.js';
import type { NavigationCommand } from '../buttons.js';
import { anInterval, checkOptions } from '../errors.js';
import type { CommandTracker, RepeatOptions } from '../types.js';
import { COMMAND } from './commands.js';
import type { DeviceState } from './state.js';

const COMMANDS = Object.keys(COMMAND) as NavigationCommand[];
const REPEATING = /Up|Down|Left|Right/;

export function repeatOptions(options: RepeatOptions): Required<RepeatOptions> {
  checkOptions('trackCommands', options, { delay: aTimeout, interval: anInterval });
  const { delay = 400, interval = 80 } = options;
  return { delay, interval };
}

/** Turns held buttons into commands, as a keyboard does keys. */
export class Repeater implements CommandTracker {
  readonly #state: DeviceState;
  readonly #options: Required<RepeatOptions>;
  /** When each held command next repeats. One that was down before this began never does. */
  readonly #due = new Map<NavigationCommand, number>();
  #seen: number;

  /** `since` is a step of the device's history. Default: now. */
  constructor(state: DeviceState, options: Required<RepeatOptions>, since?: number) {
    state.poll();
    this.#state = state;
    this.#options = options;
    this.#seen = since ?? state.commands.step;
  }

  poll(): NavigationCommand[] {
    this.#state.poll();
    const history = this.#state.commands;
    const now = this.#state.clock();
    const stepOf = (name: NavigationCommand): number => history.pressedAt[topBit(COMMAND[name])];
    const pressed = COMMANDS.filter((name) => stepOf(name) > this.#seen);
    this.#seen = history.step;
    const repeated = this.#takeRepeats(now).filter((name) => !pressed.includes(name));
    for (const name of pressed.filter((one) => REPEATING.test(one))) {
      this.#due.set(name, now + this.#options.delay);
    }
    return [...repeated, ...pressed.sort((a, b) => stepOf(a) - stepOf(b))];
  }

  #takeRepeats(now: number): NavigationCommand[] {
    const { interval } = this.#options;
    const repeated: NavigationCommand[] = [];
    for (const [name, due] of this.#due) {
      if (!(this.#state.commands.buttons & COMMAND[name])) {
        this.#due.delete(name);
      } else if (now >= due) {
        repeated.push(name);
        // The rate does not depend on the frame rate, but a long frame causes no burst.
        this.#due.set(name, due + interval > now ? due + interval : now + interval);
      }
    }
    return repeated;
  }
}
