import type { Field, InputReport } from '../report.js';
import { button, GAMEPAD, HAT } from '../usages.js';

/** A run of fields, to describe a report as it really is. A usage of 0 is padding. */
export interface Run {
  usages: number[];
  bitSize: number;
  minimum?: number;
  maximum?: number;
  isReversed?: boolean;
}

/** The collection of every field that a profile lays out. */
export const BUILT_IN = { usage: GAMEPAD };

export function padding(bitSize: number): Run {
  return { usages: [0], bitSize };
}

export function bits(...usages: number[]): Run {
  return { usages, bitSize: 1 };
}

export function bytes(...usages: number[]): Run {
  return { usages, bitSize: 8 };
}

/** Buttons 1 to `count`. */
export function buttons(count: number): Run {
  return bits(...Array.from({ length: count }, (_, index) => button(index + 1)));
}

export function hat(bitSize: number, minimum = 0): Run {
  return { usages: [HAT], bitSize, minimum, maximum: minimum + 7 };
}

/** With the id 0, the report has none. */
export function layOut(id: number, ...runs: Run[]): InputReport {
  const fields: Field[] = [];
  let bitOffset = id === 0 ? 0 : 8;
  for (const run of runs) {
    const { bitSize, minimum = 0, maximum = 2 ** bitSize - 1, isReversed = false } = run;
    for (const usage of run.usages) {
      if (usage !== 0) {
        fields.push({
          usage,
          bitOffset,
          bitSize,
          minimum,
          maximum,
          choices: undefined,
          isRelative: false,
          hasNull: false,
          isReversed,
          application: BUILT_IN,
          controller: BUILT_IN,
        });
      }
      bitOffset += bitSize;
    }
  }
  return { id, length: Math.ceil(bitOffset / 8), fields };
}
