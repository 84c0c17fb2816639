import { XBOX_BATTERY_LEVELS } from '../battery-levels.js';
import type { Motors } from '../device/vibrator.js';
import type { BatteryReport } from '../types.js';
import { SUCCESS, type XInput } from './xinput-library.js';

// BATTERY_DEVTYPE_ and BATTERY_TYPE_, from Xinput.h.
const GAMEPAD = 0;
const HEADSET = 1;
const DISCONNECTED = 0;
const WIRED = 1;
const UNKNOWN = 0xff;

function batteryInformation(xinput: XInput, slot: number, part: number): Uint8Array | undefined {
  const information = new Uint8Array(2);
  const result = xinput.getBatteryInformation?.(slot, part, information);
  return result === SUCCESS ? information : undefined;
}

export function batteryOf(xinput: XInput, slot: number): BatteryReport | undefined {
  const [type, level] = batteryInformation(xinput, slot, GAMEPAD) ?? [DISCONNECTED];
  if (type === DISCONNECTED || type === WIRED) {
    return undefined;
  }
  return {
    status: type === UNKNOWN ? 'unknown' : 'discharging',
    level: XBOX_BATTERY_LEVELS[level],
  };
}

export function hasHeadset(xinput: XInput, slot: number): boolean | undefined {
  const information = batteryInformation(xinput, slot, HEADSET);
  return information && information[0] !== DISCONNECTED;
}

export function motorsOf(xinput: XInput, slot: number): Motors {
  return {
    set({ leftMotor, rightMotor }) {
      const speeds = Uint16Array.from([leftMotor, rightMotor], (one) => Math.round(one * 0xffff));
      // It fails only for a controller that has gone, which the next poll finds.
      xinput.setState(slot, speeds);
    },
  };
}
