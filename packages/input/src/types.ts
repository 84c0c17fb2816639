import type { ArcadeStickControl, GamepadControl, NavigationCommand } from './buttons.js';

/** Which reading a device gives. */
export type DeviceKind = 'arcadeStick' | 'gamepad';

/** How a device is read. A virtual or replayed HID device counts as `hid`. */
export type BackendName = 'hid' | 'joydev' | 'xinput' | 'browser' | 'keyboard' | 'virtual';

/** What a device is, and where it was found. */
export interface DeviceInfo {
  readonly name: string;
  readonly backend: BackendName;
  /** 0 where the system hides it. */
  readonly vendorId: number;
  readonly productId: number;
  readonly serialNumber: string | undefined;
  /** Where it is plugged in, in the system's own words. */
  readonly port: string | undefined;
  /** `undefined` where the system does not say. */
  readonly isWireless: boolean | undefined;
  /** Which player it is on a device that has several, from 0. */
  readonly part: number;
}

/** The player that a device belongs to. */
export interface User {
  readonly id: string;
  readonly name: string;
}

/** A stick's state at one moment. */
export interface ArcadeStickReading {
  /** When the reading was taken, in milliseconds on the clock of `performance.now()`. */
  timestamp: number;
  /** Bits of `ArcadeStickButtons`. */
  buttons: number;
}

/** Thumbsticks run from -1 to 1, with right and up positive. Triggers run from 0 to 1. */
export interface GamepadReading {
  timestamp: number;
  /** Bits of `GamepadButtons`. */
  buttons: number;
  leftThumbstickX: number;
  leftThumbstickY: number;
  rightThumbstickX: number;
  rightThumbstickY: number;
  leftTrigger: number;
  rightTrigger: number;
}

/** A device's state at one moment, as menu commands. */
export interface UINavigationReading {
  timestamp: number;
  /** Bits of `RequiredUINavigationButtons`. */
  requiredButtons: number;
  /** Bits of `OptionalUINavigationButtons`. */
  optionalButtons: number;
}

/** The device's own controls before any mapping, numbered as a profile's bindings name them. */
export interface RawReading {
  /** From 0 to 1. */
  buttons: number[];
  /** From -1 to 1, with down positive. */
  axes: number[];
  /** Bits: 1 up, 2 right, 4 down, 8 left. */
  hats: number[];
}

/** What opposite directions give when both are held. */
export type SocdMode = 'neutral' | 'upPriority' | 'lastWins' | 'firstWins' | 'off';

/** What each physical control gives instead of itself: another, several, or `null` for nothing. */
export type Remap<Control extends string> = {
  readonly [From in Control]?: Control | readonly Control[] | null;
};

/** The name of a thumbstick's axis in a gamepad's reading. */
export type ThumbstickAxis =
  'leftThumbstickX' | 'leftThumbstickY' | 'rightThumbstickX' | 'rightThumbstickY';

/** How a stick's raw controls become its reading. */
export interface ArcadeStickSettings {
  readonly socd: SocdMode;
  readonly remap: Remap<ArcadeStickControl>;
}

/** How a gamepad's raw controls become its reading. */
export interface GamepadSettings {
  readonly socd: SocdMode;
  readonly remap: Remap<GamepadControl>;
  /** The radius within which a thumbstick reads 0. The rest of its travel is spread over 0 to 1. */
  readonly deadZone: number;
  readonly triggerDeadZone: number;
  readonly swapThumbsticks: boolean;
  /** Axes of the reading that change sign. */
  readonly invert: readonly ThumbstickAxis[];
}

/** What changed between two calls of `update`, however briefly. */
export interface ButtonTracker {
  /** Call it once a frame. */
  update(): this;
  /** What was down at the last update. */
  readonly buttons: number;
  /** What went down since the update before that, even if it is up again. */
  readonly pressed: number;
  /** What came up since then, even if it is down again. */
  readonly released: number;
  /** Whether all of `buttons` were down during the frame, and one of them went down in it. */
  justPressed(buttons: number): boolean;
  /** Whether all of `buttons` were down during the frame, and one of them came up in it. */
  justReleased(buttons: number): boolean;
}

/** When a menu command that is held repeats. */
export interface RepeatOptions {
  /** Milliseconds until a held direction, page or scroll command repeats. Default: 400. */
  delay?: number;
  /** Milliseconds between repeats. Default: 80. */
  interval?: number;
}

/** Gives one device's menu commands, with repeats while they are held. */
export interface CommandTracker {
  /** The commands pressed or repeated since the last call, in order, and each at most once. */
  poll(): NavigationCommand[];
}

/** A device, seen as a way to move through menus. */
export interface UINavigationController {
  readonly device: Device;
  getCurrentReading(into?: UINavigationReading): UINavigationReading;
  getRequiredButtonLabel(button: number): string | undefined;
  getOptionalButtonLabel(button: number): string | undefined;
  trackCommands(options?: RepeatOptions): CommandTracker;
}

/** What a device last said of its battery. */
export interface BatteryReport {
  readonly status: 'discharging' | 'charging' | 'full' | 'unknown';
  /** From 0 to 1, in the device's own steps, which may be as few as four. */
  readonly level: number | undefined;
}

/** The strength of each motor, from 0 to 1. One that the gamepad lacks is ignored. */
export interface Vibration {
  /** The heavy one, for a low rumble. */
  leftMotor: number;
  rightMotor: number;
  leftTrigger: number;
  rightTrigger: number;
}

/** The options of `vibrate`. */
export interface VibrateOptions {
  /** Milliseconds until the motors stop. Default: until the next call. */
  duration?: number;
}

/** What sticks and gamepads have in common. */
export interface Controller<Reading, Settings> extends DeviceInfo {
  /** Once false it stays so, and every control reads as released. A reconnect is a new object. */
  readonly isConnected: boolean;
  /** The player's number, from 0. With the user and the settings, it survives a reconnect. */
  readonly slot: number;
  readonly user: User;
  readonly navigation: UINavigationController;
  /** Whether one is plugged into the device. `undefined` where that is not known. */
  readonly hasHeadset: boolean | undefined;
  /** Plain data, to save as JSON and give to `configure` later. */
  readonly settings: Settings;
  /** Replaces the settings that are given. */
  configure(settings: Partial<Settings>): void;
  /** Gives a new object, or fills `into` so that there is no garbage. */
  getCurrentReading(into?: Reading): Reading;
  getRawReading(): RawReading;
  /** What is printed on the control that gives this one button, if there is one. */
  getButtonLabel(button: number): string | undefined;
  trackButtons(): ButtonTracker;
  /** `undefined` if it has no battery, or has not said. It may ask the system: not every frame. */
  getBatteryReport(): BatteryReport | undefined;
}

/** A lever and buttons, with no analogue controls. */
export interface ArcadeStick extends Controller<ArcadeStickReading, ArcadeStickSettings> {
  readonly kind: 'arcadeStick';
}

/** Buttons, two thumbsticks and two triggers. */
export interface Gamepad extends Controller<GamepadReading, GamepadSettings> {
  readonly kind: 'gamepad';
  /** While this is false, `vibrate` does nothing. */
  readonly canVibrate: boolean;
  /** Sets every motor. One that is left out stops, so `vibrate({})` stops them all. */
  vibrate(vibration: Partial<Vibration>, options?: VibrateOptions): void;
}

/** Either kind of controller. Its `kind` tells which. */
export type Device = ArcadeStick | Gamepad;
