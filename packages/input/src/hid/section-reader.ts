import { HAT_POSITIONS, type RawState } from '../mapping/raw.js';
import type { Controls, Place } from './controls.js';
import type { Section } from './players.js';
import { type Field, readChoice, readField } from './report.js';

interface Step {
  field: Field;
  index: number;
}

/** A descriptor that gives no usable range means all that the bits can hold. */
function withRange(field: Field): Field {
  if (field.minimum < field.maximum) {
    return field;
  }
  const span = 2 ** field.bitSize;
  const minimum = field.minimum < 0 ? -span / 2 : 0;
  return { ...field, minimum, maximum: minimum + span - 1 };
}

/** Copies one player's fields from a report to the raw state, and allocates nothing. */
export class SectionReader {
  readonly #raw: RawState;
  readonly #buttons: Step[];
  readonly #axes: Step[];
  readonly #hats: Step[];
  readonly #slots: Field[];
  /** From the usage that a slot names to its raw button. */
  readonly #listed = new Map<number, number>();
  /** The button that each slot named last time, or -1. */
  readonly #heldBySlots: Int32Array;

  constructor({ fields }: Section, { places, shape }: Controls, raw: RawState) {
    const stepsOf = (type: Place['type']): Step[] =>
      fields.flatMap((field) => {
        const place = places.get(field);
        return place?.type === type ? [{ field: withRange(field), index: place.index }] : [];
      });
    this.#raw = raw;
    this.#buttons = stepsOf('button');
    this.#axes = stepsOf('axis');
    this.#hats = stepsOf('hat');
    this.#slots = fields.filter(({ choices }) => choices);
    this.#heldBySlots = new Int32Array(this.#slots.length).fill(-1);
    if (this.#slots.length > 0) {
      this.#listed = new Map(shape.buttons.map((usage, index) => [usage, index]));
    }
  }

  read(report: Uint8Array): void {
    const { buttons } = this.#raw;
    const held = this.#heldBySlots;
    for (let at = 0; at < held.length; at++) {
      if (held[at] >= 0) {
        buttons[held[at]] = 0;
      }
    }
    for (let at = 0; at < this.#buttons.length; at++) {
      const { field, index } = this.#buttons[at];
      buttons[index] = readField(report, field) === 0 ? 0 : 1;
    }
    for (let at = 0; at < held.length; at++) {
      held[at] = this.#listed.get(readChoice(report, this.#slots[at])) ?? -1;
      if (held[at] >= 0) {
        buttons[held[at]] = 1;
      }
    }
    this.#readAxes(report);
    this.#readHats(report);
  }

  #readAxes(report: Uint8Array): void {
    const { axes } = this.#raw;
    for (let at = 0; at < this.#axes.length; at++) {
      const { field, index } = this.#axes[at];
      const span = field.maximum - field.minimum;
      // Twice the distance from the middle, so that it stays whole.
      const distance = 2 * readField(report, field) - field.minimum - field.maximum;
      if (field.hasNull && Math.abs(distance) > span) {
        axes[index] = Number.NaN;
      } else if (Math.abs(distance) === 1 && span > 1) {
        // From 0 to 255 there is no middle, and devices rest at 127 or 128.
        axes[index] = 0;
      } else {
        const value = Math.max(-1, Math.min(1, distance / span));
        axes[index] = field.isReversed ? 0 - value : value;
      }
    }
  }

  #readHats(report: Uint8Array): void {
    const { hats } = this.#raw;
    for (let at = 0; at < this.#hats.length; at++) {
      const { field, index } = this.#hats[at];
      const stride = field.maximum - field.minimum === 3 ? 2 : 1;
      const position = (readField(report, field) - field.minimum) * stride;
      // Out of range is centred, whether or not the descriptor says so.
      hats[index] = position >= 0 && position < 8 ? HAT_POSITIONS[position] : 0;
    }
  }
}
