import { describeValue } from '@kit/internal';
import { type Connection, describeDevice, type Host } from '../backend.js';
import type { ArcadeStickControl } from '../buttons.js';
import { STICK } from '../controls.js';
import { InputError } from '../errors.js';
import { standardBindings, standardState, writeStandardButtons } from '../mapping/standard.js';

/** For each control, the `KeyboardEvent.code` of its key or keys. */
export type KeyLayout = { readonly [Control in ArcadeStickControl]?: string | readonly string[] };

const DEFAULT_KEYS: KeyLayout = {
  StickUp: ['ArrowUp', 'KeyW'],
  StickDown: ['ArrowDown', 'KeyS'],
  StickLeft: ['ArrowLeft', 'KeyA'],
  StickRight: ['ArrowRight', 'KeyD'],
  Action1: ['KeyJ', 'Space'],
  Action2: ['KeyK', 'Escape'],
  Action6: 'KeyL',
  Special2: 'Semicolon',
  Action3: 'KeyU',
  Action4: 'KeyI',
  Action5: 'KeyO',
  Special1: 'KeyP',
  View: 'Backspace',
  Menu: 'Enter',
};

/** Pairs of a key's code and the bit that it presses. */
export function keyPairs(keys: KeyLayout = DEFAULT_KEYS): [string, number][] {
  return Object.entries(keys).flatMap(([control, codes = []]) =>
    [codes].flat().map((code): [string, number] => {
      if (!Object.hasOwn(STICK, control)) {
        const known = Object.keys(STICK).join(', ');
        const message = `keys: unknown control ${describeValue(control)}; the controls are ${known}`;
        throw new InputError('INVALID_ARGUMENT', message);
      }
      if (typeof code !== 'string' || !/^[A-Z][A-Za-z0-9]+$/.test(code)) {
        const message = `keys: ${control} needs a key's code such as "KeyZ" or "Space", got ${describeValue(code)}`;
        throw new InputError('INVALID_ARGUMENT', message);
      }
      return [code, STICK[control as ArcadeStickControl]];
    }),
  );
}

/** A stick whose controls are keys. */
export class KeyStick {
  readonly connection: Connection;
  readonly #pairs: [string, number][];
  readonly #held = new Set<string>();
  readonly #raw = standardState();

  constructor(host: Host, name: string, pairs: [string, number][]) {
    this.#pairs = pairs;
    const labels = new Map(
      pairs.toReversed().map(([code, bit]) => [bit, code.replace(/^(Key|Digit|Arrow)/, '')]),
    );
    this.connection = host.connect({
      info: describeDevice('keyboard', { name }),
      raw: this.#raw,
      mapping: { kind: 'arcadeStick', bindings: standardBindings(), labels },
    });
  }

  uses(code: string): boolean {
    return this.#pairs.some(([own]) => own === code);
  }

  set(code: string, isDown: boolean): void {
    if (isDown) {
      this.#held.add(code);
    } else {
      this.#held.delete(code);
    }
    this.#update();
  }

  releaseAll(): void {
    this.#held.clear();
    this.#update();
  }

  #update(): void {
    const down = this.#pairs.filter(([code]) => this.#held.has(code));
    writeStandardButtons(
      this.#raw,
      down.reduce((bits, [, bit]) => bits | bit, 0),
    );
    this.connection.update();
  }
}
