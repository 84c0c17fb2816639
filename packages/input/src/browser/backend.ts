import { type Connection, defineBackend, describeDevice, type Host } from '../backend.js';
import type { Backend } from '../backend-type.js';
import { connectStandard } from '../backends/standard-source.js';
import { InputError } from '../errors.js';
import { guessFromShape } from '../mapping/guess.js';
import { RawState } from '../mapping/raw.js';
import { parseGamepadId } from './id.js';
import { motorsOf } from './motors.js';
import { UnmappedPad } from './unmapped.js';

/** Browsers miss their own events, so the list is also read this often. */
const SCAN_INTERVAL = 500;
const EVENTS = ['gamepadconnected', 'gamepaddisconnected'];

function currentPads(): readonly (Gamepad | null)[] {
  try {
    return navigator.getGamepads?.() ?? [];
  } catch {
    // A frame without the "gamepad" permission.
    return [];
  }
}

class BrowserPad {
  readonly connection: Connection;
  readonly #index: number;
  readonly #id: string;
  readonly #raw: RawState;
  readonly #unmapped: UnmappedPad | undefined;

  constructor(host: Host, pad: Gamepad, index: number, onGone: () => void) {
    this.#index = index;
    this.#id = pad.id;
    const info = describeDevice('browser', { ...parseGamepadId(pad.id), port: `${index}` });
    const poll = (): void => {
      if (!this.read(currentPads())) {
        onGone();
      }
    };
    const motors = motorsOf(pad);
    if (pad.mapping === 'standard') {
      this.#raw = new RawState(pad.buttons.length, pad.axes.length, 0);
      this.connection = connectStandard(host, { info, raw: this.#raw, poll, motors });
    } else {
      this.#unmapped = new UnmappedPad(pad);
      const { raw, shape } = this.#unmapped;
      const mapping = host.catalog.resolve(info, raw, { guess: guessFromShape(shape) });
      this.#raw = raw;
      this.connection = host.connect({ info, raw, mapping, poll, motors });
    }
  }

  /** Gives whether the pad is still there. */
  read(pads: readonly (Gamepad | null)[]): boolean {
    const pad = pads[this.#index];
    if (!pad || pad.connected === false || pad.id !== this.#id) {
      return false;
    }
    if (globalThis.document?.hidden) {
      // A hidden page gets no new values, so the last ones would stay held.
      this.#raw.release();
    } else {
      this.#copy(pad);
    }
    this.connection.update();
    return true;
  }

  #copy(pad: Gamepad): void {
    const { axes, buttons } = this.#raw;
    for (let index = 0; index < buttons.length; index++) {
      const button = pad.buttons[index];
      const isTrigger = !this.#unmapped && (index === 6 || index === 7);
      const pressed = button?.pressed ? 1 : 0;
      buttons[index] = isTrigger ? button?.value || pressed : pressed;
    }
    for (let index = 0; index < axes.length; index++) {
      axes[index] = pad.axes[index];
    }
    this.#unmapped?.findHat();
  }
}

/** The Gamepad API. A browser lists a pad only after one of its buttons has been pressed. */
export function browserBackend(): Backend {
  return defineBackend('browser', (host) => {
    if (typeof navigator === 'undefined' || !(navigator.getGamepads || globalThis.window)) {
      const message = 'browserBackend needs a browser: in Node, use those of @kit/input/node';
      throw new InputError('UNSUPPORTED', message);
    }
    const known = new Map<number, BrowserPad>();
    function scan(): void {
      const pads = currentPads();
      for (const [index, pad] of known) {
        if (!pad.read(pads)) {
          known.delete(index);
          pad.connection.disconnect();
        }
      }
      for (const [index, found] of Array.from(pads).entries()) {
        if (found && found.connected !== false && !known.has(index)) {
          const pad = new BrowserPad(host, found, index, scan);
          known.set(index, pad);
          pad.read(pads);
          pad.connection.announce();
        }
      }
    }
    scan();
    const timer = setInterval(scan, SCAN_INTERVAL);
    for (const type of EVENTS) {
      globalThis.addEventListener?.(type, scan);
    }
    return () => {
      clearInterval(timer);
      for (const type of EVENTS) {
        globalThis.removeEventListener?.(type, scan);
      }
    };
  });
}
