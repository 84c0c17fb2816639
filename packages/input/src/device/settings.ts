import { aBoolean, anObject, describeValue, oneOf, type Rule } from '@kit/internal';
import { BitTable } from '../bits.js';
import { PAD, STICK } from '../controls.js';
import { checkOptions, InputError } from '../errors.js';
import type { DeviceKind, GamepadSettings, Remap, ThumbstickAxis } from '../types.js';
import { SOCD_MODES } from './socd.js';

/** A stick has only the first two. */
export type Settings = Omit<GamepadSettings, 'remap'> & { readonly remap: Remap<string> };

export type SharedSettings = Partial<Pick<Settings, 'socd' | 'deadZone' | 'triggerDeadZone'>>;

/** In the order of the pad's axes. */
export const THUMBSTICK_AXES: ThumbstickAxis[] = [
  'leftThumbstickX',
  'leftThumbstickY',
  'rightThumbstickX',
  'rightThumbstickY',
];

const aDeadZone: Rule = {
  expected: 'a number from 0 up to, but not including, 1',
  accepts: (value) => typeof value === 'number' && value >= 0 && value < 1,
};

export const SHARED_RULES = {
  socd: oneOf(SOCD_MODES),
  deadZone: aDeadZone,
  triggerDeadZone: aDeadZone,
};

const RULES: Record<DeviceKind, Record<string, Rule>> = {
  arcadeStick: { socd: SHARED_RULES.socd, remap: anObject },
  gamepad: {
    ...SHARED_RULES,
    remap: anObject,
    swapThumbsticks: aBoolean,
    invert: {
      expected: `an array of ${THUMBSTICK_AXES.join(', ')}`,
      accepts: (value) =>
        Array.isArray(value) && value.every((one) => THUMBSTICK_AXES.includes(one)),
    },
  },
};

const CONTROLS: Record<DeviceKind, Record<string, number>> = { arcadeStick: STICK, gamepad: PAD };

export function defaultSettings(kind: DeviceKind, shared: SharedSettings): Settings {
  const { socd = kind === 'arcadeStick' ? 'neutral' : 'off' } = shared;
  const { deadZone = 0, triggerDeadZone = 0 } = shared;
  return { socd, remap: {}, deadZone, triggerDeadZone, swapThumbsticks: false, invert: [] };
}

/** Checks all of `changes` before any takes effect. */
export function changeSettings(kind: DeviceKind, settings: Settings, changes: object): Settings {
  checkOptions('configure', changes, RULES[kind]);
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const changed = { ...settings, ...Object.fromEntries(given) };
  remapTable(kind, changed.remap);
  return copy(changed);
}

/** A copy of those that this kind of device has. */
export function settingsOf(kind: DeviceKind, settings: Settings): object {
  return Object.fromEntries(Object.entries(copy(settings)).filter(([name]) => name in RULES[kind]));
}

function copy(settings: Settings): Settings {
  return JSON.parse(JSON.stringify(settings));
}

/** Controls that this kind of device does not have give nothing. */
export function remapTable(kind: DeviceKind, remap: Remap<string>): BitTable {
  const controls = CONTROLS[kind];
  function bitOf(name: unknown): number {
    if (typeof name !== 'string' || !Object.hasOwn(controls, name)) {
      const known = Object.keys(controls).join(', ');
      const message = `remap: unknown control ${describeValue(name)}; the controls are ${known}`;
      throw new InputError('INVALID_ARGUMENT', message);
    }
    return controls[name];
  }
  const outputs = new Map(Object.values(controls).map((bit) => [bit, bit]));
  for (const [from, to] of Object.entries(remap).filter(([, value]) => value !== undefined)) {
    const bits = [to ?? []].flat().reduce((all, name) => all | bitOf(name), 0);
    outputs.set(bitOf(from), bits);
  }
  return new BitTable(outputs);
}
