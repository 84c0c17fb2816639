import { closeSync, readSync } from 'node:fs';
import { endianness } from 'node:os';
import { codeOf } from '@kit/internal';
import { HAT_DOWN, HAT_LEFT, HAT_RIGHT, HAT_UP, RawState } from '../mapping/raw.js';
import { hatsOf, isHatAxis, type JoydevLayout } from './joydev-layout.js';

// struct js_event: a u32 of milliseconds, an s16 value, a type and a number.
const EVENT_SIZE = 8;
const BUTTON = 1;
const AXIS = 2;
const INITIAL = 0x80;
const AXIS_MAXIMUM = 32_767;
const IS_LITTLE_ENDIAN = endianness() === 'LE';

/** An open joystick. It is read without blocking, since a blocked read would tie up a thread. */
export class JoydevReader {
  readonly raw: RawState;
  readonly #descriptor: number;
  readonly #codes: number[];
  /** For each of joydev's axes, its raw axis or hat. */
  readonly #places: number[];
  readonly #events = new DataView(new ArrayBuffer(256 * EVENT_SIZE));

  constructor(descriptor: number, layout: JoydevLayout) {
    const axes = layout.axes.filter((code) => !isHatAxis(code));
    const hats = hatsOf(layout);
    this.#descriptor = descriptor;
    this.#codes = layout.axes;
    this.#places = layout.axes.map((code) =>
      isHatAxis(code) ? hats.indexOf(code >> 1) : axes.indexOf(code),
    );
    this.raw = new RawState(layout.buttons.length, axes.length, hats.length);
  }

  /** Calls `onChange` for each moment that has events. Gives whether the device is still there. */
  drain(onChange: () => void): boolean {
    for (;;) {
      let size: number;
      try {
        size = readSync(this.#descriptor, this.#events, 0, this.#events.byteLength, null);
      } catch (error) {
        return codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR';
      }
      this.#applyAll(size, onChange);
      if (size < this.#events.byteLength) {
        return size > 0;
      }
    }
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #applyAll(size: number, onChange: () => void): void {
    const events = this.#events;
    for (let at = 0; at + EVENT_SIZE <= size; at += EVENT_SIZE) {
      const value = events.getInt16(at + 4, IS_LITTLE_ENDIAN);
      this.#apply(events.getUint8(at + 6) & ~INITIAL, events.getUint8(at + 7), value);
      const next = at + EVENT_SIZE;
      // The events of one report share a time, and the states between them never existed.
      const isSameReport =
        next + EVENT_SIZE <= size &&
        events.getUint32(next) === events.getUint32(at) &&
        events.getUint16(next + 6) !== events.getUint16(at + 6);
      if (!isSameReport) {
        onChange();
      }
    }
  }

  #apply(type: number, number: number, value: number): void {
    const { buttons, axes, hats } = this.raw;
    const code = this.#codes[number];
    if (type === BUTTON) {
      buttons[number] = value === 0 ? 0 : 1;
    } else if (type === AXIS && isHatAxis(code)) {
      const [negative, positive] = code % 2 === 0 ? [HAT_LEFT, HAT_RIGHT] : [HAT_UP, HAT_DOWN];
      const others = hats[this.#places[number]] & ~(negative | positive);
      hats[this.#places[number]] = others | (value < 0 ? negative : 0) | (value > 0 ? positive : 0);
    } else if (type === AXIS && code !== undefined) {
      axes[this.#places[number]] = Math.max(-1, value / AXIS_MAXIMUM);
    }
  }
}
