// The batteries, headset jacks and motors of console pads, which no descriptor explains.
import { crc32 } from '@kit/internal';
import { XBOX_BATTERY_LEVELS } from '../../battery-levels.js';
import type { BatteryReport, DeviceInfo, Vibration } from '../../types.js';

/** A status is the bits of a report that tell of the battery and the jack. */
export interface Extras {
  /** `undefined` for a report that has none. It runs on every report, so it allocates nothing. */
  statusIn(report: Uint8Array): number | undefined;
  battery(status: number, info: DeviceInfo): BatteryReport | undefined;
  hasHeadset?(status: number): boolean;
  /** The report that sets the motors. `count` is how many came before it. */
  vibration?(vibration: Vibration, info: DeviceInfo, count: number): Uint8Array;
}

const SONY_USB_LENGTH = 64;
const SONY_BLUETOOTH_LENGTH = 78;
/** Bluetooth's header for an output report, which Sony's checksum covers too. */
const OUTPUT_HEADER = 0xa2;
const DUALSHOCK4_ADAPTER = 0x0ba0;

function padded(length: number, start: number[]): Uint8Array {
  const report = new Uint8Array(length);
  report.set(start);
  return report;
}

function sonyBluetoothReport(start: number[]): Uint8Array {
  const report = padded(SONY_BLUETOOTH_LENGTH, start);
  const end = report.length - 4;
  const checksum = crc32(Uint8Array.of(OUTPUT_HEADER, ...report.subarray(0, end)));
  new DataView(report.buffer).setUint32(end, checksum, true);
  return report;
}

/** Over Bluetooth report 1 has no status, although Windows pads it to the longest length. */
function isSonyUsb(report: Uint8Array): boolean {
  return report[0] === 1 && report.length === SONY_USB_LENGTH;
}

function isSonyBluetooth(report: Uint8Array, id: number): boolean {
  return report[0] === id && report.length >= SONY_BLUETOOTH_LENGTH;
}

function sonyMotors({ leftMotor, rightMotor }: Vibration): number[] {
  return [Math.round(rightMotor * 255), Math.round(leftMotor * 255)];
}

/** Sony's pads give whole tenths, so the middle of the tenth is the best guess. */
function sonyLevel(tenths: number): number {
  return Math.min(100, tenths * 10 + 5) / 100;
}

export const dualShock3Extras: Extras = {
  statusIn: (report) => (report[0] === 1 && report.length > 30 ? report[30] : undefined),
  battery(status) {
    if (status === 0xef) {
      return { status: 'full', level: 1 };
    }
    return status === 0xee
      ? { status: 'charging', level: undefined }
      : { status: 'discharging', level: [0, 0.01, 0.25, 0.5, 0.75, 1][status] };
  },
};

export const dualShock4Extras: Extras = {
  statusIn(report) {
    if (isSonyUsb(report)) {
      return report[30];
    }
    return isSonyBluetooth(report, 0x11) ? report[32] : undefined;
  },
  battery(status, { isWireless, productId }) {
    const tenths = status & 0x0f;
    const hasCable = (status & 0x10) !== 0;
    if (!hasCable) {
      // Wired sticks borrow these ids, and leave the status blank.
      const isClone = isWireless === false && productId !== DUALSHOCK4_ADAPTER;
      return isClone ? undefined : { status: 'discharging', level: sonyLevel(tenths) };
    }
    if (tenths <= 10) {
      return { status: 'charging', level: sonyLevel(tenths) };
    }
    return tenths === 11 ? { status: 'full', level: 1 } : { status: 'unknown', level: undefined };
  },
  hasHeadset: (status) => (status & 0x60) !== 0,
  vibration(vibration, { isWireless }) {
    // The first flag alone, so that the light stays as it is.
    const motors = [0x01, 0, 0, ...sonyMotors(vibration)];
    // The header asks for reports with a checksum, every 4 ms.
    return isWireless
      ? sonyBluetoothReport([0x11, 0xc4, 0, ...motors])
      : padded(32, [0x05, ...motors]);
  },
};

export const dualSenseExtras: Extras = {
  statusIn(report) {
    if (isSonyUsb(report)) {
      return report[53] | (report[54] << 8);
    }
    return isSonyBluetooth(report, 0x31) ? report[54] | (report[55] << 8) : undefined;
  },
  battery(bits) {
    const status = (['discharging', 'charging', 'full'] as const)[(bits >> 4) & 0x0f];
    if (status === undefined) {
      return { status: 'unknown', level: undefined };
    }
    return { status, level: status === 'full' ? 1 : sonyLevel(bits & 0x0f) };
  },
  hasHeadset: (status) => (status & 0x0300) !== 0,
  vibration(vibration, { isWireless }, count) {
    // The two flags make its haptics act as plain motors.
    const motors = [0x03, 0, ...sonyMotors(vibration)];
    return isWireless
      ? sonyBluetoothReport([0x31, (count % 16) << 4, 0x10, ...motors])
      : padded(48, [0x02, ...motors]);
  },
};

export const switchProExtras: Extras = {
  statusIn: (report) => (report[0] === 0x30 && report.length > 2 ? report[2] : undefined),
  battery: (status) => ({
    status: status & 0x10 ? 'charging' : 'discharging',
    level: Math.min(1, (status >> 5) / 4),
  }),
};

export const xboxExtras: Extras = {
  statusIn: (report) => (report[0] === 4 && report.length > 1 ? report[1] : undefined),
  battery: (status) => ({
    status: (status & 0x0c) === 0 ? 'charging' : 'discharging',
    level: XBOX_BATTERY_LEVELS[status & 0x03],
  }),
  vibration({ leftTrigger, rightTrigger, leftMotor, rightMotor }) {
    const percents = [leftTrigger, rightTrigger, leftMotor, rightMotor].map((strength) =>
      Math.round(strength * 100),
    );
    // All four motors, for 2.55 seconds, at once, and 235 times more.
    return Uint8Array.of(0x03, 0x0f, ...percents, 0xff, 0, 0xeb);
  },
};
