import type { UsageList } from './usage-list.js';

/** Collections are told apart by identity. */
export interface Collection {
  readonly usage: number;
}

export interface Field {
  readonly usage: number;
  /** From the start of the report, with its id. */
  readonly bitOffset: number;
  readonly bitSize: number;
  readonly minimum: number;
  readonly maximum: number;
  /** For a slot of an array item, whose value picks one of these. `usage` is then the first. */
  readonly choices: UsageList | undefined;
  readonly isRelative: boolean;
  /** A value out of range means "not touched". */
  readonly hasNull: boolean;
  /** Up is positive. No descriptor can say so, but a built-in profile can. */
  readonly isReversed: boolean;
  /** The outermost collection around it. */
  readonly application: Collection | undefined;
  /** The innermost that is a joystick or a gamepad. */
  readonly controller: Collection | undefined;
}

export interface InputReport {
  readonly id: number;
  /** In bytes, with its id. */
  readonly length: number;
  readonly fields: readonly Field[];
}

/** The input reports of a device. Without ids there is one at most, and its id is 0. */
export interface ReportSet {
  readonly usesReportIds: boolean;
  readonly reports: readonly InputReport[];
}

export function readField(report: Uint8Array, field: Field): number {
  const { bitOffset, bitSize } = field;
  const shift = bitOffset & 7;
  let at = bitOffset >>> 3;
  let value = report[at] >>> shift;
  for (let have = 8 - shift; have < bitSize; have += 8) {
    value |= report[++at] << have;
  }
  const spare = 32 - bitSize;
  return field.minimum < 0 && bitSize > 1 ? (value << spare) >> spare : (value << spare) >>> spare;
}

/** The usage that an array's slot holds, or -1 if it is empty. */
export function readChoice(report: Uint8Array, field: Field): number {
  const value = readField(report, field);
  const usage = value > field.maximum ? -1 : (field.choices?.at(value - field.minimum) ?? -1);
  return (usage & 0xffff) === 0 ? -1 : usage;
}
