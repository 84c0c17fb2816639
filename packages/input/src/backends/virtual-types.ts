import type { Backend } from '../backend-type.js';
import type { ArcadeStickControl } from '../buttons.js';
import type { Recording } from '../hid/recording.js';
import type { BatteryReport, DeviceKind, GamepadReading, Vibration } from '../types.js';

/** The options of `connectGamepad` and `connectArcadeStick`. */
export interface VirtualDeviceOptions {
  name?: string;
  vendorId?: number;
  productId?: number;
  serialNumber?: string;
  port?: string;
  isWireless?: boolean;
}

/** The options of `connectHid`. */
export interface VirtualHidOptions extends VirtualDeviceOptions {
  /** May be left out for a device that has a built-in profile. */
  descriptor?: Uint8Array;
  /** Default: what kit would make of the real device. */
  kind?: DeviceKind;
  /** Gets the reports that set its motors. Without this it cannot vibrate. */
  onOutput?(report: Uint8Array): void;
}

/** A device that your code has plugged in. */
export interface VirtualDevice {
  disconnect(): void;
}

/** A virtual device whose reports are decoded as a real one's are. */
export interface VirtualHidDevice extends VirtualDevice {
  /** Takes effect at once. The report starts with its id only if the descriptor declares ids. */
  send(report: Uint8Array): void;
}

/** A virtual stick whose controls you press by name. */
export interface VirtualArcadeStick extends VirtualDevice {
  press(...controls: ArcadeStickControl[]): void;
  release(...controls: ArcadeStickControl[]): void;
}

/** Anything that gives a gamepad's reading, such as a controller of @kit/touch. */
export interface GamepadSource {
  getCurrentReading(): Partial<GamepadReading>;
  readonly hasHeadset?: boolean;
  getBatteryReport?(): BatteryReport | undefined;
  /** Called on each change, and with all four at 0 to stop. */
  vibrate?(vibration: Vibration): void;
}

/** The options of `replay`. */
export interface ReplayOptions {
  /** 2 is twice as fast, and `Infinity` does not wait. Default: 1. */
  speed?: number;
  signal?: AbortSignal;
  /** Called after each report has taken effect. */
  onProgress?(progress: { done: number; total: number }): void;
}

/** Devices may be connected before or after `createInput`. */
export interface VirtualBackend extends Backend {
  connectHid(options: VirtualHidOptions): VirtualHidDevice;
  connectGamepad(
    source: GamepadSource,
    options?: VirtualDeviceOptions & { kind?: DeviceKind },
  ): VirtualDevice;
  connectArcadeStick(options?: VirtualDeviceOptions): VirtualArcadeStick;
  /** Connects the recording's devices, sends their reports on time, and disconnects them. */
  replay(recording: Recording, options?: ReplayOptions): Promise<void>;
}
